// The edit that mends an error, where the checker has said enough to write one.

import type { Pattern } from '../core/case-tree.ts';
import { classifierOf } from '../core/quote.ts';
import { openTelescope } from '../core/telescope.ts';
import { displayPattern } from '../elaborate/display/clauses.ts';
import { Display } from '../elaborate/display/display.ts';
import type { Remedy } from '../elaborate/failure.ts';
import { lineEndOf } from '../io/encoding.ts';
import { withBudget } from '../kernel/budget.ts';
import { freshName, nameFor } from '../meta/names.ts';
import type { Module, Problem } from '../modules/module.ts';
import { printExpr } from '../print/print.ts';
import * as build from '../syntax/build.ts';
import { tokensIn } from '../syntax/lexer.ts';
import { lineStart } from '../syntax/lines.ts';
import type { Span } from '../syntax/tree.ts';
import type { TextEdit } from './document.ts';
import { importAtTop } from './edit.ts';
import { stepRemoval } from './steps.ts';

export interface Repair extends TextEdit {
  /** What it does, as an order, with no full stop. */
  readonly title: string;
}

type RemedyOf<K extends Remedy['kind']> = Extract<Remedy, { kind: K }>;

export function repairOf(module: Module, problem: Problem): Repair | undefined {
  const { remedy, start, end } = problem;
  const { text } = module;
  switch (remedy?.kind) {
    case 'respell':
      return {
        title: `Write ${remedy.name} for ${text.slice(start, end)}`,
        start,
        end,
        text: remedy.name,
      };
    case 'import':
      return {
        title: `Import ${remedy.module}`,
        ...importAtTop(module, `import ${remedy.module}.`),
      };
    case 'delete':
      return { title: 'Delete the step', ...stepRemoval(text, problem) };
    case 'clauses':
      return withBudget(Infinity, () => missingClauses(text, problem, remedy));
    case 'groups':
      return missingGroups(text, problem, remedy);
    case undefined:
      return undefined;
  }
}

const MOST_IN_TITLE = 4;

/** They come last, laid out as the clause before them is. */
function missingClauses(text: string, problem: Span, remedy: RemedyOf<'clauses'>): Repair {
  const { match, rows } = remedy;
  const written = rows.map((row) => printRow(remedy, row));
  const named = written.slice(0, MOST_IN_TITLE).map((row) => `\`${row}\``);
  if (written.length > MOST_IN_TITLE) named.push(`${written.length - MOST_IN_TITLE} more`);
  const title = `Add a clause for ${named.join(', ')}`;
  const clauses = (separator: string): string =>
    written.map((row) => `${separator}| ${row} ➔ ●`).join('');

  const last = (match.kind === 'cases' ? match.clauses : match.branches).at(-1);
  if (!last) {
    const start = text.slice(0, problem.end - 1).replace(/ +$/, '').length;
    const rest = start === problem.end - 1 ? ' ' : '';
    return { title, start, end: start, text: clauses(' ') + rest };
  }
  const [from, start] = [last.start, last.end].map((at) => at + problem.start - match.start) as [
    number,
    number,
  ];
  const margin = /^([ \t]*)(?:\{\s*)?\|?\s*$/.exec(text.slice(lineStart(text, from), from))?.[0];
  if (margin === undefined) return { title, start, end: start, text: clauses(' ') };
  // A comment stays with its clause, so a full stop or a brace before it moves down.
  const [tail = '', closing = '', comment = ''] =
    /^((?:[ \t]*[.})])*)([ \t]*--[^\r\n]*)/.exec(text.slice(start, start + 1000)) ?? [];
  const separator = lineEndOf(text) + margin.replace(/\|\s*$/, '').replace('{', ' ');
  return { title, start, end: start + tail.length, text: comment + clauses(separator) + closing };
}

/** A field is named after its declaration or its type, and a whole argument as in other clauses. */
function printRow({ context, match, names }: RemedyOf<'clauses'>, row: readonly Pattern[]): string {
  const display = new Display(context);
  const taken: string[] = [];
  const named = (pattern: Pattern, wanted: string): Pattern => {
    if (pattern.kind === 'variable') {
      if (wanted !== '_') taken.push(freshName(context, wanted, taken));
      return { ...pattern, name: wanted === '_' ? '_' : taken.at(-1)! };
    }
    const { head, modes } = pattern.variants.constructors[pattern.index]!;
    const declared = openTelescope(classifierOf(head)).variables;
    const fields = pattern.fields.map((field, i) => {
      const x = declared[declared.length - modes.length + i];
      return named(field, modes[i] !== 'plain' ? '_' : x ? nameFor(x.name, classifierOf(x)) : 'x');
    });
    return { ...pattern, fields };
  };
  const shown = row.map((each, i) => {
    const pattern = named(each, names[i] ?? 'x');
    if (match.kind === 'cases' || pattern.kind === 'variable')
      return displayPattern(display, pattern);
    // A branch of μ has no notation.
    const { head } = pattern.variants.constructors[pattern.index]!;
    const fields = pattern.fields.flatMap((x) =>
      x.kind === 'variable' && x.name !== '_' ? build.name(x.name) : [],
    );
    return build.call(build.name(display.labelOf(head)), fields);
  });
  return shown.map((pattern) => printExpr(pattern, { width: Infinity })).join(', ');
}

/** Each group keeps to the first case that it could have been written for. */
function missingGroups(
  text: string,
  problem: Span,
  { given, cases }: RemedyOf<'groups'>,
): Repair | undefined {
  const tokens = [...tokensIn(text, problem)];
  const at = tokens.findLastIndex(({ text }, i) => text === '[' && tokens[i - 1]?.text === 'as');
  const bounds = tokens.slice(at).filter(({ text }) => ['[', '|', ']'].includes(text));
  if (at < 0 || bounds.length <= given.length) return undefined;
  const groups: string[] = [];
  given.forEach((size, i) => {
    const open = cases.slice(groups.length, cases.length - (given.length - 1 - i));
    const exact = open.findIndex(({ fields, most }) => fields <= size && size <= most);
    const skipped =
      exact >= 0
        ? exact
        : Math.max(
            open.findIndex(({ most }) => size <= most),
            0,
          );
    groups.push(
      ...Array<string>(skipped).fill(' '),
      text.slice(bounds[i]!.end, bounds[i + 1]!.start),
    );
  });
  while (groups.length < cases.length) groups.push(' ');
  const written = groups
    .join('|')
    .replace(/\|(?=\S)/g, '| ')
    .replace(/(?<=\S)\|/g, ' |');
  const span = { start: bounds[0]!.end, end: bounds[given.length]!.start };
  return { title: `Write \`as [${written.replace(/\s+/g, ' ')}]\``, ...span, text: written };
}
