// The document's errors and warnings, as the screen lists and counts them.

import { plural } from '../print/words.ts';
import type { Diagnostic, View } from '../protocol/protocol.ts';
import type { Style } from './styles.ts';

const isError = ({ severity }: Diagnostic): boolean => severity === 'error';

export const styleOf = (problem: Diagnostic): Style => (isError(problem) ? 'error' : 'accent');

/** The errors, then the warnings. */
export function problemsOf(view: View | undefined): Diagnostic[] {
  const all = view?.diagnostics ?? [];
  return [...all.filter(isError), ...all.filter((problem) => !isError(problem))];
}

/** How many there are of each sort, as in `1 error` and `2 unfinished`. */
export function tally(problems: readonly Diagnostic[]): string[] {
  const errors = problems.filter(isError).length;
  const unfinished = problems.filter(({ code }) => code === 'unfinished').length;
  const warnings = problems.length - errors - unfinished;
  return [
    ...(errors > 0 ? [plural(errors, 'error')] : []),
    ...(unfinished > 0 ? [`${unfinished} unfinished`] : []),
    ...(warnings > 0 ? [plural(warnings, 'warning')] : []),
  ];
}

/** On one line, without its rows of `^` or its alignment. */
export function briefly({ message }: Diagnostic): string {
  return message
    .replace(/^[ ^]*$/gm, '')
    .replace(/\s+/g, ' ')
    .trim();
}
