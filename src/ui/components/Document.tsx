// The panes that show the document: the definition being worked on, and the errors and warnings.

import { type ReactNode, useMemo } from 'react';
import { goalName } from '../../protocol/plain.ts';
import type { Diagnostic, View } from '../../protocol/protocol.ts';
import { lineStart } from '../../syntax/lines.ts';
import { holds } from '../../syntax/tree.ts';
import { code, codeBlock, faultLines, prose } from '../format.ts';
import { highlightProse } from '../highlight.ts';
import { glyphs, shown } from '../look.ts';
import { briefly, problemsOf, styleOf, tally } from '../problems.ts';
import { span, wrap } from '../text.ts';
import { MOST_LISTED, Pane } from './Pane.tsx';
import { useFormat } from './Row.tsx';

export function DefinitionPane({ view }: { view: View }): ReactNode {
  const format = useFormat();
  const { name, source, holes, line, scaffolding = [] } = view.definition!;
  const content = useMemo(() => {
    const { open, close, ellipsis } = glyphs(format);
    let done = 0;
    const folded = scaffolding.filter((part) => !holes.some((hole) => holds(part, hole)));
    const spans = [...holes, ...folded.map((part) => ({ ...part, goal: undefined }))]
      .sort((a, b) => a.start - b.start)
      .flatMap(({ start, end, goal }) => {
        if (goal === undefined) {
          const lead = source.slice(done, start).replace(/\s+$/, ' ');
          done = end;
          return [...code(lead, format), span(ellipsis, 'quiet')];
        }
        const hole = view.goals[goal];
        const label = shown(hole ? goalName(hole) : source.slice(start, end), format);
        const mark =
          goal === view.focus ? span(open + label + close, 'focus') : span(label, 'hole');
        const before = code(source.slice(done, start), format);
        const isAtBrace = source[start] === '}';
        done = Math.max(done, isAtBrace ? start : end);
        if (hole?.failed)
          return [...before, mark, span(' '), span(shown(hole.failed.step, format), 'fault')];
        if (!isAtBrace) return [...before, mark];
        // The goals that a block leaves stand where its next steps will.
        const margin = /(?<=\n)[ \t]*$/.exec(
          source.slice(lineStart(source, start) - 1, start),
        )?.[0];
        if (margin === undefined) return [...before, mark, span(' ')];
        const note = span(hole?.case ? shown(` ${hole.case}`, format) : '', 'quiet');
        return [...before, span('  '), mark, note, span(`\n${margin}`)];
      });
    const lines = codeBlock([...spans, ...code(source.slice(done), format)], format);
    const at = lines.findIndex((row) => row.some(({ style }) => style === 'focus'));
    return { lines, anchor: { from: at, to: at + 1 } };
  }, [view, format]);
  const title = view.path === undefined ? name : `${name}, line ${line}`;
  const note = scaffolding.length > 0 ? ' (F2 shows it in full)' : '';
  return <Pane name="definition" title={title + note} {...content} />;
}

export function TermPane({ name, term }: { name: string; term: string }): ReactNode {
  const format = useFormat();
  const lines = useMemo(() => codeBlock(code(term, format), format), [term, format]);
  return <Pane name="definition" title={`${name} as a term (F2 goes back)`} lines={lines} />;
}

/** Only an error that quotes large terms is longer, and F8 shows that whole. */
const TOO_LONG = /^(.{600}).+/u;

export function ProblemsPane({ view }: { view: View }): ReactNode {
  const format = useFormat();
  const content = useMemo(() => {
    const problems = problemsOf(view);
    const lines = problems.slice(0, MOST_LISTED).flatMap((problem) => {
      const place = span(` ${problem.line}:${problem.column} `, styleOf(problem));
      const text = highlightProse(shown(briefly(problem).replace(TOO_LONG, '$1…'), format));
      const indent = span(' '.repeat(place.text.length));
      return wrap(text, format.width - place.text.length, 'prose').map((row, i) => [
        i === 0 ? place : indent,
        ...row,
      ]);
    });
    const title = `${tally(problems).join(', ')} (F8 or :errors)`;
    return problems[0] && { title, titleStyle: styleOf(problems[0]), lines };
  }, [view, format]);
  return content && <Pane name="problems" {...content} />;
}

/** One problem in full, under its line of `text`. */
export function ProblemPane({ problem, text }: { problem: Diagnostic; text: string }): ReactNode {
  const format = useFormat();
  const lines = useMemo(
    () => [...faultLines(text, problem, format), ...prose(problem.message, format)],
    [problem, text, format],
  );
  const title = `Line ${problem.line}: ${problem.code}`;
  return <Pane name="message" title={title} titleStyle={styleOf(problem)} lines={lines} />;
}
