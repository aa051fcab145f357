// Recognising datatypes. An encoding's eliminator is found by the shape of its type, so no name is
// special.

import { applicationOf, headOf } from '../../core/applications.ts';
import { erase } from '../../core/erase.ts';
import { mentions, subtermsOf } from '../../core/inspect.ts';
import { memo, memoized } from '../../core/memo.ts';
import { classifierOf, quote } from '../../core/quote.ts';
import { openTelescope, supportOf } from '../../core/telescope.ts';
import { perBudget, spend } from '../../kernel/budget.ts';
import { isGlobal } from '../../kernel/definitions.ts';
import { isKind, type Term } from '../../kernel/term.ts';
import { Closure, type Head } from '../../kernel/value.ts';
import type { Context } from '../context.ts';
import { Unifier } from '../infer/unify.ts';
import { type Entry, type Named, Search } from '../scope.ts';
import { scoped, unbilled } from '../scoped.ts';
import { PARAMETER } from '../summary.ts';
import { shapeOf, unfolded } from '../unfolding.ts';

/** A type of the form `∀ P. cases ➔ Π x. P x`, in any order and with any further arguments. */
export interface Scheme {
  readonly binders: readonly Head[];
  readonly motive: Head;
  /** What the conclusion applies the motive to. */
  readonly targets: readonly Term[];
  /** Absent where a value is its own eliminator. */
  readonly subject: Head | undefined;
  readonly cases: readonly Case[];
}

export interface Case {
  /** The argument of the eliminator that this case is. */
  readonly binder: Head;
  /** What the case takes: fields, and induction hypotheses, which mention the motive. */
  readonly variables: readonly Head[];
  readonly hypotheses: ReadonlySet<Head>;
  /** The value that it covers, and the indices of its type. */
  readonly value: Term | undefined;
  readonly indices: readonly Term[];
}

export interface Eliminator {
  readonly name: string;
  /** A hypothesis, or a definition, whose name a variable may hide. */
  readonly source: Head | Entry;
  readonly scheme: Scheme;
}

export function schemeOf(context: Context, type: Term): Scheme | undefined {
  const expose = (rest: Term): Term => shapeOf(context, rest);
  const opened = openTelescope(type, { expose });
  const binders = opened.variables;
  const conclusion = shapeOf(context, opened.result);
  const motive = binders.find((binder) => binder === headOf(conclusion));
  if (!motive) return undefined;
  const targets = applicationOf(conclusion).args;
  const last = targets.at(-1);
  const subject = last && binders.find(({ term }) => term === erase(last));
  const cases = binders.flatMap((binder): Case[] => {
    if (binder.isType || !mentions(classifierOf(binder), motive)) return [];
    const { variables, result } = openTelescope(classifierOf(binder), { expose });
    const covered = shapeOf(context, result);
    if (headOf(covered) !== motive) return [];
    const hypotheses = new Set(variables.filter((x) => mentions(classifierOf(x), motive)));
    const { args } = applicationOf(covered);
    return [{ binder, variables, hypotheses, value: args.at(-1), indices: args.slice(0, -1) }];
  });
  const users = binders.filter((binder) => mentions(classifierOf(binder), motive));
  return users.length === cases.length ? { binders, motive, targets, subject, cases } : undefined;
}

interface Candidate extends Eliminator {
  readonly formers: readonly Head[];
  readonly isStructural: boolean;
}

/** The head of a type, and the head of each of its unfoldings. */
function formersOf(context: Context, type: Term | undefined): Head[] {
  const former = type && headOf(type);
  return former ? [former, ...formersOf(context, unfolded(context, type))] : [];
}

/** A quick look, so that the thousands of definitions that cannot be eliminators cost little. */
function mayEliminate({ classifier, isType }: Head): boolean {
  if (isType || !classifier) return false;
  let type = classifier instanceof Closure ? (classifier.term as Term) : classifier.head.term;
  for (; type.tag === 'pi'; type = type.body) if (takesMotive(type)) return true;
  const alias = headOf(type)?.definition;
  if (!alias) return false;
  for (type = alias.term; type.tag === 'family' || type.tag === 'pi'; type = type.body) {
    if (takesMotive(type)) return true;
  }
  return false;
}

const takesMotive = (type: Term): boolean =>
  type.tag === 'pi' && type.domain.tag === 'pi' && isKind(type.domain);

type Analysis = Omit<Candidate, 'name' | 'source'> | undefined;

/** A scheme has variables, and what substituting for them costs depends on their age. */
const analysesByOpacity = perBudget(
  () => new WeakMap<Context['opacity'], WeakMap<Entry | Head, Analysis>>(),
);

function analysed(
  context: Context,
  name: string,
  key: Entry | Head,
  type: () => Term,
): Candidate[] {
  const analyses = memo(analysesByOpacity(), context.opacity, () => new WeakMap());
  const analyse = (): Analysis => {
    const scheme = schemeOf(context, type());
    const formers = formersOf(context, scheme?.subject && classifierOf(scheme.subject));
    const isSpecific = scheme && formers[0] && !scheme.binders.includes(formers[0]);
    if (!isSpecific) return undefined;
    return { scheme, formers, isStructural: isStructural(scheme) && !hasPremises(scheme) };
  };
  const analysis = memo(analyses, key, () => unbilled(analyse));
  return analysis ? [{ name, source: key, ...analysis }] : [];
}

/** The formers of the type that a definition eliminates. Nothing if it plainly is no eliminator. */
export function eliminatedBy(context: Context, named: Named): readonly Head[] | undefined {
  if (!mayEliminate(named.entry.definition.head!)) return undefined;
  return candidates(context, named)[0]?.formers ?? [];
}

const candidates = (context: Context, { name, entry }: Named): Candidate[] =>
  analysed(context, name, entry, () => quote(entry.typed.type));

export const ELIMINATORS = new Search(
  'eliminators',
  ({ statement }) => !!statement?.eliminates,
  ({ head }) => head && mayEliminate(head),
);

const possibleEliminators = scoped(({ scope }) => scope.entries(ELIMINATORS));

/** Of the library's, only those that are `wanted` by the names of their formers are checked. */
function globalEliminators(
  context: Context,
  wanted: (names: readonly string[]) => boolean,
): Candidate[] {
  const mayServe = ({ entry }: Named): boolean => {
    const names = entry.summary?.statement?.eliminates;
    return !names || names.includes(PARAMETER) || context.opacity.size > 0 || wanted(names);
  };
  return possibleEliminators(context)
    .filter(mayServe)
    .sort((a, b) => context.scope.earlierFirst(a.entry.definition, b.entry.definition))
    .flatMap((named) => candidates(context, named));
}

function localEliminators(context: Context): Candidate[] {
  return context
    .variables()
    .filter((x) => mayEliminate(x) && context.lookupLocal(x.name) === x && context.mayUse(x))
    .flatMap((x) => analysed(context, x.name, x, () => classifierOf(x)));
}

const MOST_ANSWERS = 2000;

/**
 * `ask`, remembered. It may depend on the type as written, the scope, the opacity and the
 * eliminators at hand, which a local variable can add to.
 */
export function rememberedByType<T>(
  ask: (context: Context, type: Term) => T,
): (context: Context, type: Term) => T {
  const answersIn = scoped(() => new Map<string, T>());
  const eliminatorKey = memoized((context: Context) =>
    localEliminators(context)
      .map(({ scheme }) => scheme.motive.order)
      .join(' '),
  );
  return (context, type) => {
    const eliminators = eliminatorKey(context);
    const answers = answersIn(context);
    const key = `${spellingOf(type)} by ${eliminators}`;
    if (!answers.has(key)) {
      const answer = ask(context, type);
      if (answers.size > MOST_ANSWERS) answers.clear();
      answers.set(key, answer);
    }
    return answers.get(key) as T;
  };
}

/** With annotations and bound names, which an answer passes on to the terms that are written. */
function spellingOf(type: Term): string {
  const parts: (string | number)[] = [];
  for (const part of subtermsOf(type)) {
    if (part.tag === 'ref') parts.push(part.head.order);
    else parts.push(Object.values(part).filter(isSpelling).join(':'));
  }
  spend(4 * parts.length);
  return parts.join(' ');
}

const isSpelling = (field: unknown): boolean => field !== undefined && typeof field !== 'object';

/** Solves the scheme's parameters so that its subject has `type`. */
export function fitScheme(context: Context, scheme: Scheme, type: Term): Unifier | undefined {
  const unifier = new Unifier(context);
  for (const binder of scheme.binders) unifier.open(binder);
  return !scheme.subject || unifier.unify(classifierOf(scheme.subject), type) ? unifier : undefined;
}

/** Whether each case is one function applied to distinct variables, as a constructor's is. */
export function isStructural({ cases }: Scheme): boolean {
  return cases.every(({ value, variables }) => {
    const { fn, args } = applicationOf(erase(value!));
    const own = args.filter((argument) => variables.some((x) => mentions(argument, x)));
    return fn.tag === 'ref' && isGlobal(fn.head) && own.every((argument) => argument.tag === 'ref');
  });
}

/** Whether it takes an argument that neither is a case nor follows from the type of the subject. */
function hasPremises({ binders, motive, subject, cases }: Scheme): boolean {
  const needed = [motive, subject!, ...cases.map(({ binder }) => binder)];
  const determined = supportOf([subject!], binders);
  return binders.some((x) => !needed.includes(x) && !determined.includes(x));
}

export const isRecursive = ({ cases }: Scheme): boolean =>
  cases.some(({ hypotheses }) => hypotheses.size > 0);

/**
 * The eliminator that is stated for the type most nearly as it is written. Among those, one with
 * plain constructors comes first, then one with or without hypotheses as asked, then the earliest.
 */
export function findEliminator(
  context: Context,
  type: Term,
  recursive = true,
): Eliminator | undefined {
  const formers = formersOf(context, type);
  if (formers.length === 0) return undefined;
  const rank = ({ scheme, formers: own, isStructural }: Candidate): number => {
    const steps = own.findIndex((former) => formers.includes(former));
    if (steps < 0) return Infinity;
    const nearness = formers.indexOf(own[steps]!) + steps * formers.length;
    return nearness * 4 + (isStructural ? 0 : 2) + Number(isRecursive(scheme) !== recursive);
  };
  const best = (
    wanted: (names: readonly string[]) => boolean,
    below: number,
  ): Eliminator | undefined =>
    [...globalEliminators(context, wanted), ...localEliminators(context)]
      .map((eliminator) => ({ eliminator, rank: rank(eliminator) }))
      .filter(({ rank }) => rank < below)
      .sort((a, b) => a.rank - b.rank)
      .find(({ eliminator }) => fitScheme(context, eliminator.scheme, type))?.eliminator;
  // One that is stated for the very type beats the others, which then need not be checked.
  return (
    best(([first]) => first === formers[0]!.name, 4) ??
    best((names) => formers.some(({ name }) => names.includes(name)), Infinity)
  );
}

/** For a scheme that ends `∀ n. Even n ➔ P n`: the same, with the evidence for its subject. */
export function asRuleInduction(scheme: Scheme): Scheme | undefined {
  const evidence = scheme.binders.at(-1)!;
  if (evidence === scheme.subject || scheme.cases.some(({ binder }) => binder === evidence))
    return undefined;
  const indices = applicationOf(classifierOf(evidence)).args.map(erase);
  const isAboutIndices = scheme.targets.every((target) => indices.includes(erase(target)));
  return scheme.subject && isAboutIndices ? { ...scheme, subject: evidence } : undefined;
}

/** The earliest such principle for a family, unless an eliminator is stated for it as nearly. */
export function findRuleInduction(context: Context, type: Term): Eliminator | undefined {
  const formerOf = ({ subject }: Scheme): Head | undefined => headOf(classifierOf(subject!));
  const usual = findEliminator(context, type);
  for (const former of formersOf(context, type)) {
    if (usual && formerOf(usual.scheme) === former) break;
    for (const each of [...globalEliminators(context, () => true), ...localEliminators(context)]) {
      const scheme = asRuleInduction(each.scheme);
      if (scheme && formerOf(scheme) === former && fitScheme(context, scheme, type))
        return { ...each, scheme };
    }
  }
  return undefined;
}

/** The scheme of a type whose values are their own eliminators, as in `∀ X. (A ➔ X) ➔ X ➔ X`. */
export function churchScheme(context: Context, type: Term): Scheme | undefined {
  const shape = shapeOf(context, type);
  if (shape.tag !== 'pi' || shape.domain.tag !== 'star') return undefined;
  const scheme = schemeOf(context, shape);
  const fits =
    scheme &&
    scheme.motive === scheme.binders[0] &&
    scheme.cases.length === scheme.binders.length - 1;
  return fits ? scheme : undefined;
}
