// The status line, the input line and the footer.

import { basename } from 'node:path';
import type { View } from '../../protocol/protocol.ts';
import { count, oneLine } from '../../protocol/replies.ts';
import { highlight } from '../highlight.ts';
import { glyphs, shown } from '../look.ts';
import type { State } from '../state.ts';
import type { Cursor } from '../terminal.ts';
import {
  type Line,
  type Span,
  characterWidth,
  fitting,
  lineWidth,
  pad,
  span,
  textWidth,
  truncate,
} from '../text.ts';
import { tally } from './proof.ts';

export interface FooterKey {
  key: string;
  label: string;
}

export function statusLine(
  { busy, mode, tutorial, recording, columns, look }: State,
  view: View | undefined,
): Line {
  const { divider, spinner, ellipsis } = glyphs(look);
  const file = view?.path === undefined ? (tutorial ? 'tutorial' : 'no file') : basename(view.path);
  const name = mode.kind === 'replay' ? `replay ${mode.name}` : file;
  const facts = [
    view && (view.goals.length === 0 ? 'no goals' : count(view.goals.length, 'goal')),
    ...tally(view?.diagnostics ?? []),
    mode.kind === 'replay'
      ? `step ${mode.index + 1} of ${mode.frames.length}`
      : view?.unsaved && !tutorial && 'unsaved',
    recording && 'recording',
  ];
  const label = truncate([span(shown(oneLine(name), look))], Math.max(12, columns - 50), ellipsis);
  const parts = ['ogonek', view && label.map(({ text }) => text).join(''), ...facts];
  const left = ` ${parts.filter(Boolean).join(` ${divider} `)} `;
  const work = busy
    ? `${spinner[busy.ticks % spinner.length]} ${shown(oneLine(busy.activity), look)} `
    : '';
  const right = fitting(work, Math.max(0, columns - textWidth(left)));
  return truncate(
    [...pad([span(left, 'bar')], columns - textWidth(right), 'bar'), span(right, 'bar')],
    columns,
  );
}

/** As many keys as fit, the first ones first. */
export function footerLine(keys: readonly FooterKey[], columns: number): Line {
  const line: Span[] = [];
  for (const { key, label } of keys) {
    const entry = [span(` ${key}`, 'accent'), span(` ${label} `, 'quiet')];
    if (lineWidth(line) + lineWidth(entry) <= columns + 1) line.push(...entry);
  }
  return truncate(line, columns);
}

/** At most `height` rows, around the cursor. */
export function inputLines(state: State, height: number): { lines: Line[]; cursor?: Cursor } {
  const { mode, editor, columns } = state;
  // What the user typed stays as typed, even under `--ascii`.
  const look = { ...state.look, ascii: false };
  const prompt = `${glyphs(state.look).prompt} `;
  if (mode.kind === 'replay') {
    const input = mode.frames[mode.index]?.step.input ?? '';
    return {
      lines: [
        truncate(
          [
            span(prompt, 'quiet'),
            ...highlight(shown(oneLine(input).slice(0, columns), state.look)),
          ],
          columns,
        ),
      ],
    };
  }
  const isQuery = mode.kind === 'browser' || mode.kind === 'search';
  const label = isQuery
    ? `${mode.kind === 'browser' ? 'filter' : 'search history'} ${prompt}`
    : prompt;
  const { text, cursor } = isQuery ? { text: mode.query, cursor: mode.query.length } : editor;
  const from = Math.max(0, cursor - columns * height);
  const visible = (part: string): string => shown(part, look);
  const offset = visible(text.slice(from, cursor)).length;
  const spans = highlight(visible(text.slice(from, cursor + columns * height)));
  const { lines, at } = fold([span(label, 'accent'), ...spans], label.length + offset, columns);
  const top = Math.max(0, at.row - height + 1);
  return {
    lines: lines.slice(top, top + height),
    cursor: { row: at.row - top, column: at.column },
  };
}

/** Breaks at the margin, not at spaces, so that text does not jump about while it is typed. */
function fold(spans: Line, cursor: number, columns: number): { lines: Line[]; at: Cursor } {
  const lines: Span[][] = [[]];
  let [offset, column] = [0, 0];
  let at: Cursor | undefined;
  for (const { text, style } of spans) {
    let run = '';
    for (const character of text) {
      const size = character === '\n' ? 0 : characterWidth(character);
      const overflows = column + size >= columns;
      if (offset === cursor)
        at = overflows ? { row: lines.length, column: 2 } : { row: lines.length - 1, column };
      if (character === '\n' || overflows) {
        lines.at(-1)!.push(span(run, style));
        lines.push([span('  ')]);
        [run, column] = ['', 2];
      }
      if (character !== '\n') run += character;
      column += size;
      offset += character.length;
    }
    lines.at(-1)!.push(span(run, style));
  }
  return { lines, at: at ?? { row: lines.length - 1, column } };
}
