// Case trees, and what the definitions that are compiled from them stand for.
//
// `match s { | p ➔ a | q ➔ b }` erases to `M s (λ variables of p. a) (λ variables of q. b)`, where
// the matcher `M` is a definition that depends on the patterns alone. So a clause is never copied,
// and display and computation can go by the patterns instead of by the encoding.

import type { Term, TermOf } from '../kernel/term.ts';
import type { Head } from '../kernel/value.ts';
import type { ArgumentMode, Name, Span } from '../syntax/tree.ts';
import { applicationOf } from './applications.ts';
import { apps, identity } from './build.ts';
import { mentions } from './inspect.ts';
import { asSuccessor, equalsNumeral, literalOf } from './numerals.ts';
import { instantiate, mapOpened, substitute } from './substitute.ts';

/** The constructors of one type, and how its values are taken apart at run time. */
export interface Variants {
  readonly constructors: readonly {
    readonly head: Head;
    readonly modes: readonly ArgumentMode[];
    /** The erased constructor, applied to the fields that survive erasure. */
    readonly build: (fields: readonly Term[]) => Term;
  }[];
  /** By their patterns, the matchers that begin with this type. */
  readonly matchers: Map<string, Head>;
  /** The erased case analysis of `value`. A branch is given the fields that survive erasure. */
  readonly analyse: (value: Term, branch: (index: number, fields: Term[]) => Term) => Term;
  /**
   * A Church encoding does not hold its parts, so `analyse` hands out `rebuild part` in their place,
   * which equals the part only by induction. `parts` says which of each constructor's kept fields.
   */
  readonly kleene?: {
    readonly rebuild: (part: Term) => Term;
    readonly parts: readonly (readonly boolean[])[];
  };
  /** For a large numeral, whose two constructors are itself and any other number. */
  readonly numeral?: {
    readonly term: Term;
    readonly test: (value: Term) => Term;
    /** The lemma `byNumeral`, and the types of the number and of the test. */
    readonly cases: Head;
    readonly type: Term;
    readonly bool: Term;
  };
}

/** A constructor has a pattern for every field, erased or not. A wildcard is the variable `_`. */
export type Pattern =
  | { readonly kind: 'variable'; readonly name: string; readonly at: Span }
  | {
      readonly kind: 'constructor';
      readonly variants: Variants;
      readonly index: number;
      readonly fields: readonly Pattern[];
      readonly at: Span;
    };

/** Whether a pattern for numbers matches one number alone, which is not this large numeral. */
export function isOtherNumeral(pattern: Pattern, { numeral }: Variants): boolean {
  let depth = 0n;
  for (; pattern.kind === 'constructor' && pattern.fields[0]; depth++) pattern = pattern.fields[0];
  if (pattern.kind === 'variable') return false;
  const rest = pattern.variants.numeral;
  return depth + (rest ? literalOf(rest.term)!.value : 0n) !== literalOf(numeral!.term)!.value;
}

/** A scrutinee, or a field of what another occurrence holds. */
export type Occurrence = string;

export const scrutineeAt = (position: number): Occurrence => `${position}`;

export const fieldAt = (whole: Occurrence, constructor: number, field: number): Occurrence =>
  `${whole}/${constructor}.${field}`;

/** The occurrences of the fields that survive erasure. */
export const keptFieldsAt = (whole: Occurrence, variants: Variants, index: number): Occurrence[] =>
  variants.constructors[index]!.modes.flatMap((mode, field) =>
    mode === 'plain' ? fieldAt(whole, index, field) : [],
  );

export interface Switch {
  readonly kind: 'switch';
  readonly occurrence: Occurrence;
  readonly variants: Variants;
  /** Cases that have the same tests left have the same subtree, as one object. */
  readonly branches: readonly CaseTree[];
  readonly subroutine?: Subroutine | undefined;
}

/** A large subtree is a definition, so it is never copied, and is compiled only if it is reached. */
export interface Subroutine {
  readonly head: Head;
  /** It takes the values of these, and then the alternatives of these clauses. */
  readonly occurrences: readonly Occurrence[];
  readonly clauses: readonly number[];
}

export type CaseTree =
  | Switch
  | { readonly kind: 'leaf'; readonly clause: number; readonly variables: readonly Occurrence[] }
  | { readonly kind: 'missing' };

export interface Matcher {
  readonly scrutineeCount: number;
  readonly clauses: readonly (readonly Pattern[])[];
  readonly tree: CaseTree;
}

/** A function that is defined by clauses, or by a `match` as its whole body. */
export interface Clauses {
  /** The arguments that survive erasure, those of the module first. */
  readonly parameters: readonly Head[];
  readonly body: Term;
  /** What a recursive body hands through its matches, and the calls that are made of it. */
  readonly knot?: {
    readonly variable: Head;
    readonly value: Term;
    readonly tie: (part: Term) => Term | undefined;
  };
  /** `equation/f : Π arguments. {f arguments ≃ body}`, if a test comes before a recursive call. */
  readonly equation?: Head;
  /** With `decreases1/f` and so on: that a call is smaller, for all that is known there. */
  readonly byMeasure?: { readonly decreases: readonly Head[] };
}

/**
 * `induct/f` or `cases/f`. It takes the module's parameters, the arguments that do not vary, a motive
 * for each function, the cases, and the arguments that vary.
 */
export interface Principle {
  readonly head: Head;
  /** Those of the group, and for each of their arguments, the module's first, whether it varies. */
  readonly functions: readonly { readonly fn: Head; readonly varies: readonly boolean[] }[];
  /** The name of each case. */
  readonly cases: readonly string[];
}

/** The kernel makes and freezes the head of a definition, so these cannot be fields. */
export const matchers = new WeakMap<Head, Matcher>();
export const functions = new WeakMap<Head, Clauses>();
/** By the function. Each is derived when it is first asked for. */
export const principlesOf = new WeakMap<Head, (kind: string) => Principle | undefined>();
export const principles = new WeakMap<Head, Principle>();

export const matcherOf = (term: Term): Matcher | undefined =>
  term.tag === 'ref' ? matchers.get(term.head) : undefined;

/** Whether a definition computes by clauses, so that its body is never to be shown. */
export const hasClauses = (head: Head): boolean => matchers.has(head) || functions.has(head);

/** The erased body of a function by clauses, with its recursive calls as they were written. */
export function writtenBodyOf(head: Head): Term | undefined {
  const clauses = functions.get(head);
  const visit = (term: Term): Term => clauses?.knot?.tie(term) ?? mapOpened(term, visit);
  return clauses && visit(withoutGuards(clauses.body, clauses.knot?.variable));
}

/** An erased term whose matches hand no `knot` to their clauses, which use it as it is. */
export function withoutGuards(term: Term, knot: Head | undefined): Term {
  if (!knot || !mentions(term, knot)) return term;
  const { fn, args } = applicationOf(term);
  const matcher = matcherOf(fn);
  const used = matcher ? matcher.scrutineeCount + matcher.clauses.length : -1;
  if (args[used] !== knot.term) return mapOpened(term, (part) => withoutGuards(part, knot));
  const given = (alternative: Term, count: number): Term =>
    count > 0
      ? mapOpened(alternative, (body) => given(body, count - 1))
      : instantiate((alternative as TermOf<'lam'>).body, knot.term);
  const parts = args.toSpliced(used, 1).map((part, i) => {
    const patterns = matcher!.clauses[i - matcher!.scrutineeCount];
    const kept = patterns && bindersOf(patterns).filter(({ mode }) => mode === 'plain');
    return withoutGuards(kept ? given(part, Math.max(kept.length, 1)) : part, knot);
  });
  return apps(fn, parts);
}

/** A clause with no variables still waits for an argument, so that it does not run by value. */
export const enter = (alternative: Term, values: readonly Term[]): Term =>
  apps(alternative, values.length > 0 ? values : [identity]);

/** What the tree does at run time, given the values of the occurrences that are known. */
export function erasureOfTree(
  tree: CaseTree,
  known: ReadonlyMap<Occurrence, Term>,
  alternatives: readonly Term[],
): Term {
  if (tree.kind === 'missing') return identity;
  if (tree.kind === 'leaf')
    return enter(
      alternatives[tree.clause]!,
      tree.variables.map((each) => known.get(each)!),
    );
  const { occurrence, variants, branches, subroutine } = tree;
  if (subroutine)
    return apps(subroutine.head.term, [
      ...subroutine.occurrences.map((each) => known.get(each)!),
      ...subroutine.clauses.map((clause) => alternatives[clause]!),
    ]);
  // A subtree that several constructors lead to uses the fields of none.
  const made = new Map<CaseTree, Term>();
  return variants.analyse(known.get(occurrence)!, (index, fields) => {
    const branch = branches[index]!;
    if (made.has(branch)) return made.get(branch)!;
    const inner = new Map(known);
    keptFieldsAt(occurrence, variants, index).forEach((each, i) => inner.set(each, fields[i]!));
    made.set(branch, erasureOfTree(branch, inner, alternatives));
    return made.get(branch)!;
  });
}

/** Which constructor an erased value is, with its kept fields; nothing if that is not known. */
export type Recognise = (value: Term, variants: Variants) => Constructed | undefined;

export interface Constructed {
  readonly index: number;
  readonly fields: readonly Term[];
}

/** For a value that is written with one of the constructors. */
export const asConstructed: Recognise = (value, { constructors, numeral }) => {
  if (numeral) {
    const isSame = equalsNumeral(value, numeral.term);
    return isSame === undefined ? undefined : { index: isSame ? 0 : 1, fields: [] };
  }
  const { fn, args } = applicationOf(asSuccessor(value));
  const index = constructors.findIndex(({ head }) => head.term === fn);
  const arity = constructors[index]?.modes.filter((mode) => mode === 'plain').length;
  if (arity === undefined || args.length < arity) return undefined;
  return { index, fields: args.slice(args.length - arity) };
};

/** A call that steps to `result`, or else one that is stuck, perhaps on the term `blocker`. */
export type Progress =
  { readonly result: Term; blocker?: never } | { result?: never; readonly blocker?: Term };

/** An erased application of a matcher, taken to the clause that applies. */
export function stepMatch(
  { scrutineeCount, clauses, tree }: Matcher,
  args: readonly Term[],
  recognise: Recognise,
): Progress {
  const used = scrutineeCount + clauses.length;
  if (args.length < used) return {};
  const known = new Map(args.slice(0, scrutineeCount).map((value, i) => [scrutineeAt(i), value]));
  while (tree.kind === 'switch') {
    const { occurrence, variants }: Switch = tree;
    const blocker = known.get(occurrence)!;
    const kept = (index: number): Occurrence[] => keptFieldsAt(occurrence, variants, index);
    const holdsNothing: boolean = variants.constructors.length === 1 && kept(0).length === 0;
    const found: Constructed | undefined = holdsNothing
      ? { index: 0, fields: [] }
      : recognise(blocker, variants);
    if (!found) return { blocker };
    if (variants.kleene?.parts[found.index]!.includes(true)) return {};
    kept(found.index).forEach((each, i) => known.set(each, found.fields[i]!));
    tree = tree.branches[found.index]!;
  }
  if (tree.kind === 'missing') return {};
  const values = tree.variables.map((each) => known.get(each)!);
  return { result: apps(enter(args[scrutineeCount + tree.clause]!, values), args.slice(used)) };
}

/**
 * An erased call of a function, taken to the body of the clause that applies. `contract` reduces
 * the redex at the head of a term.
 */
export function stepClauses(
  { parameters, body, knot, byMeasure }: Clauses,
  args: readonly Term[],
  recognise: Recognise,
  contract: (term: Term) => Term,
): Progress {
  if (args.length < parameters.length) return {};
  let stuck: Progress | undefined;
  // Any other match may stay, but one that guards a recursive call has no form that could be shown.
  const visit = (term: Term, isWhole = false): Term => {
    if (!isWhole && !(knot && mentions(term, knot.variable))) return term;
    const call = knot?.tie(term);
    if (call) return substitute(call, given);
    const { fn, args: parts } = applicationOf(term);
    const matcher = matcherOf(fn);
    const extra = matcher && parts[matcher.scrutineeCount + matcher.clauses.length];
    // By a measure, any match may be the one that ends the recursion.
    if (!matcher || !(isWhole || byMeasure || (knot && extra === knot.variable.term)))
      return mapOpened(term, (part) => visit(part));
    const tied = parts.map((part, i) => (i < matcher.scrutineeCount ? visit(part) : part));
    const progress = stepMatch(matcher, tied, recognise);
    if (progress.result) return visit(contract(progress.result));
    stuck ??= progress;
    return term;
  };
  const given = new Map(parameters.map((parameter, i) => [parameter, args[i]!]));
  const result = visit(substitute(body, given), true);
  return stuck ?? { result: apps(result, args.slice(parameters.length)) };
}

interface Binder extends Name {
  readonly occurrence: Occurrence;
  readonly mode: ArgumentMode;
}

/** The variables of a clause, from left to right. */
export function bindersOf(patterns: readonly Pattern[]): Binder[] {
  const within = (pattern: Pattern, occurrence: Occurrence, mode: ArgumentMode): Binder[] => {
    if (pattern.kind === 'variable') {
      const { name: text, at } = pattern;
      return text === '_' ? [] : [{ text, start: at.start, end: at.end, occurrence, mode }];
    }
    const { variants, index, fields } = pattern;
    const { modes } = variants.constructors[index]!;
    return fields.flatMap((field, i) => within(field, fieldAt(occurrence, index, i), modes[i]!));
  };
  return patterns.flatMap((pattern, i) => within(pattern, scrutineeAt(i), 'plain'));
}

/** The name of the variable that the clauses of an `if` ignore, by which display knows one. */
export const THEN = 'if_';
