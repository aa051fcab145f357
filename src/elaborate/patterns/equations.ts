// Holding what was compiled to the clauses as they were written, so that a fault in the compiler
// is a refusal and not another function. The equation of a clause is checked in three parts, which
// substitution joins, so that no body is run:
//
//   M instance k₁ … kₙ ≃ kᵢ variables    by the kernel, on each instance that reaches clause i
//   the match is M scrutinees (λ variables. body₁) …    as written
//   f arguments ≃ its body, and each call in that is of f    by the kernel, if f is recursive
//
// This file is trusted to state them. It uses no code of the compiler, on purpose.

import { applicationOf } from '../../core/applications.ts';
import { app, apps, identity, termsOf } from '../../core/build.ts';
import {
  type CaseTree,
  fieldAt,
  matcherOf,
  type Occurrence,
  type Pattern,
  scrutineeAt,
  type Variants,
} from '../../core/case-tree.ts';
import { erase } from '../../core/erase.ts';
import { sameTerm } from '../../core/inspect.ts';
import { instantiate, substitute } from '../../core/substitute.ts';
import { stepsLeft, withBudget } from '../../kernel/budget.ts';
import { demand } from '../../kernel/context.ts';
import { convertible } from '../../kernel/convert.ts';
import { evaluate } from '../../kernel/evaluate.ts';
import type { Term } from '../../kernel/term.ts';
import { Head } from '../../kernel/value.ts';
import type { Context } from '../context.ts';

type Row = readonly Pattern[];
type Test = Extract<Pattern, { kind: 'constructor' }>;

export interface WrittenClause {
  readonly patterns: Row;
  readonly body: Term;
  /** Where the body was elaborated, which says what each name in it means. */
  readonly context: Context;
}

const LEAST_STEPS = 1_000_000;

/** The check has steps of its own, so that it takes none from the declaration. */
const apart = (work: () => void): void => withBudget(Math.max(stepsLeft(), LEAST_STEPS), work);

const astray = (what: string): string => `${what} was not compiled as it is written`;

/** The kernel's rule for `β`, on open terms. Throws `Rejection`. */
export function checkEquation(what: string, left: Term, right: Term): void {
  apart(() => demand(convertible(evaluate(left), evaluate(right), null), astray(what), left));
}

const keptFields = ({ variants, index, fields }: Test): Pattern[] =>
  fields.filter((_, i) => variants.constructors[index]!.modes[i] === 'plain');

const namesIn = (pattern: Pattern): string[] =>
  pattern.kind === 'constructor'
    ? keptFields(pattern).flatMap(namesIn)
    : [pattern.name].filter((name) => name !== '_');

/** That `term` runs the first of `clauses` that matches. `selves` is how recursive calls run. */
export function checkMatch(
  outer: Context,
  term: Term,
  scrutinees: readonly Term[],
  clauses: readonly WrittenClause[],
  selves: ReadonlyMap<Head, Term> = new Map(),
): void {
  apart(() => {
    const same = (what: string, a: Term, b: Term): void =>
      demand(sameTerm(substitute(a, selves), substitute(b, selves)), astray(what), term);
    const { fn, args } = applicationOf(erase(term));
    const rows = clauses.map(({ patterns }) => patterns);
    checkMatcher(fn, scrutinees.length, rows);
    scrutinees.forEach((each, i) => same('what is matched', args[i]!, erase(each)));
    const handed = args.slice(scrutinees.length + clauses.length);
    const outside = new Set(outer.variables());
    clauses.forEach(({ patterns, body, context }, i) => {
      const own = patterns.flatMap(namesIn).map((name) => context.lookupLocal(name)!);
      // A variable that the match has bound again, at a finer type, is the one of its name outside.
      const rebound = context.variables().filter((x) => !outside.has(x) && !own.includes(x));
      const meanings = new Map(rebound.map((x) => [x, (outer.lookupLocal(x.name) ?? x).term]));
      const entered = [...(own.length > 0 ? termsOf(own) : [identity]), ...handed].reduce(
        (fn, x) => (fn.tag === 'lam' ? instantiate(fn.body, x) : app(fn, x)),
        args[scrutinees.length + i]!,
      );
      same(`clause ${i + 1}`, entered, substitute(erase(body), meanings));
    });
  });
}

/** Any value, or while a case is being looked at, any that one constructor makes. */
interface Instance {
  readonly occurrence: Occurrence;
  readonly variable: Term;
  made?: { readonly variants: Variants; readonly index: number; readonly fields: Instance[] };
}

const anyAt = (occurrence: Occurrence): Instance => ({ occurrence, variable: new Head('x').term });

const valueOf = ({ variable, made }: Instance): Term =>
  made ? made.variants.constructors[made.index]!.build(made.fields.map(valueOf)) : variable;

/** What matching has found: the values of the variables, and the tests that are still open. */
interface Found {
  readonly values: (() => Term)[];
  readonly open: { readonly instance: Instance; readonly variants: Variants }[];
}

/** False if no value of the instance matches. A Church encoding hands its parts out `rebuilt`. */
function mayMatch(
  pattern: Pattern,
  instance: Instance,
  found: Found,
  rebuilt = (value: Term): Term => value,
): boolean {
  if (pattern.kind === 'variable') {
    if (pattern.name !== '_') found.values.push(() => rebuilt(valueOf(instance)));
    return true;
  }
  const { variants, index } = pattern;
  const { made } = instance;
  if (!made) return (found.open.push({ instance, variants }), true);
  if (made.variants !== variants || made.index !== index) return false;
  const { kleene } = variants;
  return keptFields(pattern).every((field, i) => {
    const again = (part: Term): Term => kleene!.rebuild(rebuilt(part));
    return mayMatch(field, made.fields[i]!, found, kleene?.parts[index]![i] ? again : undefined);
  });
}

/** By induction, rebuilding changes no value that the constructors make. */
function checkRebuilding({ constructors, kleene }: Variants): void {
  kleene?.parts.forEach((parts, index) => {
    const { head, build } = constructors[index]!;
    const fields = parts.map(() => new Head('x').term);
    const rebuilt = fields.map((field, i) => (parts[i] ? kleene.rebuild(field) : field));
    checkEquation(`the pattern ${head.name}`, kleene.rebuild(build(fields)), build(rebuilt));
  });
}

const isAlike = (ours: Row, theirs: Row): boolean =>
  ours.length === theirs.length &&
  ours.every((a, i) => {
    const b = theirs[i]!;
    if (a.kind === 'variable')
      return b.kind === 'variable' && (a.name === '_') === (b.name === '_');
    const isSame = b.kind === 'constructor' && a.variants === b.variants && a.index === b.index;
    return isSame && isAlike(a.fields, b.fields);
  });

/** The patterns that each matcher has been checked against, since matches share matchers. */
const checked = new WeakMap<Term, readonly Row[]>();

function checkMatcher(matcher: Term, scrutineeCount: number, rows: readonly Row[]): void {
  const known = checked.get(matcher);
  if (known?.length === rows.length && known.every((row, i) => isAlike(row, rows[i]!))) return;
  const scrutinees = Array.from({ length: scrutineeCount }, (_, i) => anyAt(scrutineeAt(i)));
  const alternatives = rows.map(() => new Head('k').term);
  const sorts = new Set<Variants>();

  // The tree only says which open test to take first. Every constructor is tried, whatever it says.
  const visit = (clauses: readonly number[], hint: CaseTree | undefined): void => {
    const live = clauses.flatMap((clause) => {
      const found: Found = { values: [], open: [] };
      const isLive = rows[clause]!.every((each, i) => mayMatch(each, scrutinees[i]!, found));
      return isLive ? { clause, ...found } : [];
    });
    if (!live[0]) return;
    const { clause, values, open } = live[0];
    if (!open[0]) {
      const given = values.length > 0 ? values.map((value) => value()) : [identity];
      const call = apps(matcher, [...scrutinees.map(valueOf), ...alternatives]);
      return checkEquation(`clause ${clause + 1}`, call, apps(alternatives[clause]!, given));
    }
    const node = hint?.kind === 'switch' ? hint : undefined;
    const { instance, variants } =
      open.find(({ instance }) => instance.occurrence === node?.occurrence) ?? open[0];
    sorts.add(variants);
    const remaining = live.map(({ clause }) => clause);
    variants.constructors.forEach(({ modes }, index) => {
      const fields = modes.flatMap((mode, i) =>
        mode === 'plain' ? anyAt(fieldAt(instance.occurrence, index, i)) : [],
      );
      instance.made = { variants, index, fields };
      visit(remaining, node?.branches[index]);
    });
    delete instance.made;
  };
  visit([...rows.keys()], matcherOf(matcher)?.tree);
  sorts.forEach(checkRebuilding);
  checked.set(matcher, rows);
}
