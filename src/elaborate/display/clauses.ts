// An application of a matcher, shown as the match that it stands for.

import type { Applied } from '../../core/applications.ts';
import { app, identity } from '../../core/build.ts';
import { bindersOf, type Matcher, type Pattern, THEN } from '../../core/case-tree.ts';
import { implicitFields } from '../../core/implicit.ts';
import { instantiate } from '../../core/substitute.ts';
import type { Term } from '../../kernel/term.ts';
import * as build from '../../syntax/build.ts';
import { NOTATION } from '../../syntax/notation.ts';
import { type Clause, type Expr, nowhere } from '../../syntax/tree.ts';
import { isWildcard } from '../../syntax/walk.ts';
import type { Display } from './display.ts';
import { asLambda } from './matches.ts';

/** Without its erased fields. `rename` gives each variable its name, from left to right. */
export function displayPattern(
  display: Display,
  pattern: Pattern,
  rename: (name: string) => string = (name) => name,
): Expr {
  if (pattern.kind === 'variable')
    return build.name(pattern.name === '_' ? '_' : rename(pattern.name));
  if (pattern.variants.numeral) return display.expr(pattern.variants.numeral.term);
  const { head, modes } = pattern.variants.constructors[pattern.index]!;
  const label = display.labelOf(head);
  const implicits = implicitFields(head, modes);
  const fields = pattern.fields.flatMap((field, i) => {
    if (modes[i] !== 'plain') return [];
    const shown = displayPattern(display, field, rename);
    return implicits[i] ? (isWildcard(shown) ? [] : build.given(shown)) : shown;
  });
  const [first] = fields;
  if (label === NOTATION.zero && !first) return build.numeral(0);
  if (label === NOTATION.successor && first?.kind === 'numeral' && fields.length === 1)
    return build.numeral(BigInt(first.digits) + 1n);
  const call = build.call(build.name(label), fields);
  return display.withNotation(head, [], call);
}

/** The match, and how many arguments it takes up; nothing if some are missing. */
export function displayCases(
  display: Display,
  { scrutineeCount, clauses }: Matcher,
  args: readonly Applied[],
): [Expr, number] | undefined {
  const used = scrutineeCount + clauses.length;
  if (args.length < used) return undefined;
  const terms = args.map(({ argument }) => argument);
  const scrutinees = terms.slice(0, scrutineeCount).map((term) => display.expr(term));
  const shown = clauses.map((patterns, i) =>
    displayClause(display, patterns, terms[scrutineeCount + i]!),
  );
  const first = terms[scrutineeCount];
  const labels = shown.map(({ patterns: [only] }) => only!.kind === 'name' && only!.text);
  if (
    first?.tag === 'lam' &&
    first.name === THEN &&
    labels[0] === NOTATION.true &&
    labels[1] === NOTATION.false
  )
    return [build.conditional(scrutinees[0]!, shown[0]!.body, shown[1]!.body), used];
  return [{ kind: 'cases', scrutinees, clauses: shown, ...nowhere }, used];
}

function displayClause(display: Display, patterns: readonly Pattern[], alternative: Term): Clause {
  const count = bindersOf(patterns).filter(({ mode }) => mode === 'plain').length;
  const names: string[] = [];
  const peel = (term: Term): Expr => {
    if (names.length === count) return display.expr(term);
    const { name, body } = asLambda(term, false);
    return display.under(name === '_' ? 'x' : name, false, body, ({ text }) => {
      names.push(text);
      return peel(body);
    });
  };
  const entered = (): Term =>
    alternative.tag === 'lam'
      ? instantiate(alternative.body, identity)
      : app(alternative, identity);
  const body = peel(count === 0 ? entered() : alternative);
  const shown = patterns.map((pattern) => displayPattern(display, pattern, () => names.shift()!));
  return { patterns: shown, body, ...nowhere };
}
