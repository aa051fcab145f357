// The source view: the file around the cursor, and what is known of that place.

import { basename } from 'node:path';
import { Box, Spacer } from 'ink';
import { type ReactNode, useMemo } from 'react';
import type { TokenClass } from '../../protocol/reading.ts';
import { oneLine } from '../../protocol/replies.ts';
import type { Span } from '../../syntax/tree.ts';
import { wordFrom } from '../cursor.ts';
import { type Format, code, hanging, prose } from '../format.ts';
import { WIDE, clamp, goalWidth } from '../layout.ts';
import { glyphs, shown } from '../look.ts';
import type { Reading, State } from '../state.ts';
import type { Style } from '../styles.ts';
import { type Line, span, wrap } from '../text.ts';
import { Column } from './Column.tsx';
import { GoalPane, OthersPane, OutcomePane } from './Goals.tsx';
import { Menu } from './Menu.tsx';
import { MessagePane } from './Messages.tsx';
import { Frame, Pane, ProsePane } from './Pane.tsx';
import { useFormat } from './Row.tsx';

const COLOURS: Partial<Record<TokenClass, Style>> = {
  comment: 'quiet',
  keyword: 'binder',
  operator: 'operator',
  number: 'literal',
  hole: 'hole',
  tactic: 'accent',
  type: 'type',
  constructor: 'literal',
  variable: undefined,
};
const MARKS = ['error', 'goal', 'warning'] as const;

export function SourceView({ state, height }: { state: State; height: number }): ReactNode {
  const { mode, columns, chosenPane, message } = state;
  const reading = state.reading!;
  const isWide = columns >= WIDE;
  const least = Math.min(height, Math.max(2, Math.floor(height * (chosenPane ? 0.2 : 0.4))));
  const needsRoom = reading.page?.goals ?? (chosenPane || message || mode.kind === 'places');
  const upper = isWide ? height : needsRoom ? least : Math.ceil(height * 0.65);
  const side = isWide
    ? { width: goalWidth(columns), height }
    : { width: columns, height: height - upper };
  return (
    <Box flexWrap="wrap" height={height}>
      <Column width={isWide ? columns - side.width - 1 : columns} height={upper}>
        {upper > 1 && (
          <SourcePane
            reading={reading}
            height={upper - 1}
            lead={((isWide ? height : least) - 1) >> 1}
          />
        )}
      </Column>
      <Column {...side} divided={isWide}>
        {mode.kind === 'places' ? <Menu mode={mode} /> : <FactPanes state={state} />}
      </Column>
    </Box>
  );
}

/** The cursor keeps `lead` rows above it, so that the text stays still when the pane is resized. */
function SourcePane(props: { reading: Reading; height: number; lead: number }): ReactNode {
  const { reading, height, lead } = props;
  const { lines, offset, path } = reading;
  const format = useFormat();
  const { line, column } = lines.locate(offset);
  const last = lines.locate(reading.text.length - 1).line;
  const reach = height * format.width;
  const rowsOf = (number: number): { number: number; row: Line }[] =>
    lineRows(reading, number, reach, format).map((row) => ({ number, row }));
  const rows = rowsOf(line);
  let at = Math.max(
    0,
    rows.findIndex(({ row }) => row.some(({ style }) => style === 'focus')),
  );
  for (let above = line - 1; above > 0 && at < lead; above--) {
    const more = rowsOf(above);
    rows.unshift(...more);
    at += more.length;
  }
  const top = Math.max(0, at - lead);
  for (let below = line + 1; below <= last && rows.length < top + height; below++)
    rows.push(...rowsOf(below));
  const inSight = rows.slice(top, top + height);
  const [above, bottom] = [(inSight[0]?.number ?? 1) - 1, inSight.at(-1)?.number ?? last];
  const share = { offset: above, height: bottom - above, length: last };
  const title = `${basename(path)} ${line}:${column}`;
  return (
    <Frame name="definition" title={title} share={share} lines={inSight.map(({ row }) => row)} />
  );
}

/** One line of the file, wrapped beside its number and mark. Of a huge one, the part within `reach`. */
function lineRows(reading: Reading, number: number, reach: number, format: Format): Line[] {
  const { text, lines, offset, marks, page, level } = reading;
  const whole = lines.spanOf(number);
  const start = whole.start + clamp(offset - reach - whole.start, whole.end - reach - whole.start);
  const end = Math.min(whole.end, start + 2 * reach);
  const styles = Array<Style | undefined>(end - start);
  const paint = (part: Span | undefined, style: Style | undefined): void => {
    if (part && part.start < end && part.end > start)
      styles.fill(style, Math.max(0, part.start - start), part.end - start);
  };
  for (const token of page?.tokens ?? []) paint(token, COLOURS[token.class]);
  const own = marks.filter(
    (mark) => mark.start <= whole.end && Math.max(mark.end, mark.start + 1) > whole.start,
  );
  for (const mark of own) if (mark.kind === 'error') paint(mark, 'fault');
  const chosen = page?.enclosing[level];
  const isShort = page?.expression && chosen && chosen.start >= start && chosen.end <= end;
  if (level > 0 || (isShort && chosen.start <= offset && offset < chosen.end))
    paint(chosen, 'changed');
  const word = wordFrom(text, offset);
  if (word?.start === offset) paint(word, 'focus');
  const spans = [];
  for (let from = 0, to = 1; from < styles.length; to++) {
    if (to < styles.length && styles[to] === styles[from]) continue;
    spans.push(span(shown(text.slice(start + from, start + to), format), styles[from]));
    from = to;
  }
  const { pointer, marks: signs } = glyphs(format);
  const kind = MARKS.find((each) => own.some((mark) => mark.kind === each));
  const isHere = whole.start <= offset && offset <= whole.end;
  const label = `${number}`.padStart(`${lines.length}`.length);
  const gutter = [
    span(kind ? signs[kind] : ' ', kind === 'warning' ? 'accent' : 'error'),
    span(label, isHere ? 'strong' : 'quiet'),
    span(isHere ? pointer : ' ', 'accent'),
  ];
  const margin = label.length + 2;
  return wrap(spans, format.width - margin, 'code').map((row, i) => [
    ...(i === 0 ? gutter : [span(' '.repeat(margin))]),
    ...row,
  ]);
}

function FactPanes({ state }: { state: State }): ReactNode {
  const reading = state.reading!;
  const { page, marks, offset } = reading;
  const { goals, after, tactic } = page ?? {};
  const view = useMemo(() => goals?.[0] && { goals, focus: 0 }, [goals]);
  const holding = ({ start, end }: Span): boolean => start <= offset && offset <= end;
  // A step's error may lie in one of its arguments, and its goal is at the whole step.
  const around = marks.find((mark) => mark.kind === 'goal' && holding(mark));
  const problem = marks.find(
    (mark) =>
      mark.message &&
      (holding(mark) || (around && around.start <= mark.start && mark.end <= around.end)),
  );
  const note = goals
    ? 'No goals are left.'
    : 'No goal reaches this step. It waits if one above it has failed.';
  return (
    <>
      {page && <ExpressionPane reading={reading} />}
      {view ? (
        <>
          <GoalPane view={view} />
          {state.columns >= WIDE && <OthersPane view={view} />}
          {after && <OutcomePane goals={after} before={view.goals[0]} />}
        </>
      ) : (
        (goals ?? tactic) && <ProsePane name="goal" title="Goals" text={note} />
      )}
      <Spacer />
      {state.message ? (
        <MessagePane state={state} />
      ) : (
        problem && (
          <ProsePane
            name="message"
            title={problem.kind === 'error' ? 'Error' : 'Warning'}
            titleStyle={problem.kind === 'error' ? 'error' : 'accent'}
            text={problem.message!}
          />
        )
      )}
    </>
  );
}

function ExpressionPane({ reading: { page, text, path } }: { reading: Reading }): ReactNode {
  const format = useFormat();
  const { expression, meaning } = page!;
  const lines = useMemo(() => {
    const { start = 0, end = 0, type, erasure } = expression ?? {};
    const written = oneLine(text.slice(start, Math.min(end, start + 10 * format.width)));
    const subject = written.length > format.width / 2 ? '' : shown(written, format);
    const labelled = (label: string, style: Style, term: string | undefined): Line[] =>
      term ? hanging([span(label, style)], code(oneLine(term), format), format) : [];
    const isErased = erasure && oneLine(erasure) !== written;
    return [
      ...labelled(` ${subject} : `, 'strong', type),
      ...labelled(' erases to ', 'accent', isErased ? erasure : undefined),
      ...(meaning?.doc ? prose(meaning.doc, format) : []),
    ];
  }, [expression, meaning, text, format]);
  const { kind, name, location } = meaning ?? {};
  const file = location?.path === path ? 'line ' : `${basename(location?.path ?? '')}:`;
  const verb = kind === 'variable' || kind === 'invented' ? 'bound' : 'defined';
  const title = location ? `${name}, ${verb} at ${file}${location.line}` : 'Type';
  return (location ?? lines.length > 0) && <Pane name="description" title={title} lines={lines} />;
}
