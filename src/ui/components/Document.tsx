// The panes that show the document: the definition being worked on, and the errors and warnings.

import { type ReactNode, useMemo } from 'react';
import { goalName } from '../../protocol/plain.ts';
import type { Diagnostic, View } from '../../protocol/protocol.ts';
import { lineStart } from '../../syntax/lines.ts';
import { code, codeBlock, faultLines, prose } from '../format.ts';
import { glyphs, shown } from '../look.ts';
import { briefly, problemsOf, styleOf, tally } from '../problems.ts';
import { span } from '../text.ts';
import { MOST_LISTED, Pane } from './Pane.tsx';
import { useFormat } from './Row.tsx';

export function DefinitionPane({ view }: { view: View }): ReactNode {
  const format = useFormat();
  const { name, source, holes, line } = view.definition!;
  const content = useMemo(() => {
    const { open, close } = glyphs(format);
    let done = 0;
    const spans = holes
      .toSorted((a, b) => a.start - b.start)
      .flatMap(({ start, end, goal }) => {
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
  return <Pane name="definition" title={title} {...content} />;
}

export function TermPane({ name, term }: { name: string; term: string }): ReactNode {
  const format = useFormat();
  const lines = useMemo(() => codeBlock(code(term, format), format), [term, format]);
  return <Pane name="definition" title={`${name} as a term (F2 goes back)`} lines={lines} />;
}

export function ProblemsPane({ view }: { view: View }): ReactNode {
  const format = useFormat();
  const content = useMemo(() => {
    const problems = problemsOf(view);
    const lines = problems
      .slice(0, MOST_LISTED)
      .map((problem) => [
        span(` ${problem.line}:${problem.column} `, styleOf(problem)),
        span(shown(briefly(problem).slice(0, 2 * format.width), format)),
      ]);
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
