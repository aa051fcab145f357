// From names to what they mean.

import { distance } from 'fastest-levenshtein';
import { principlesOf } from '../core/case-tree.ts';
import { erase } from '../core/erase.ts';
import { headsIn } from '../core/inspect.ts';
import { memoized } from '../core/memo.ts';
import { classifierOf, termOf, type Typed } from '../core/quote.ts';
import { isGlobal } from '../kernel/definitions.ts';
import type { Term } from '../kernel/term.ts';
import type { Head } from '../kernel/value.ts';
import type { Name } from '../syntax/tree.ts';
import { connective, targetOf } from './connectives.ts';
import type { Context } from './context.ts';
import { Abandoned, fail, Failure } from './failure.ts';
import { stopAtKindHole } from './holes.ts';
import { Entry } from './scope.ts';
import { unbilled } from './scoped.ts';

export type Sort = 'term' | 'type' | 'kind';

export function resolve(context: Context, name: Name, advice = ''): Head | Entry {
  const found =
    context.lookupLocal(name.text) ??
    context.lookupGlobal(name.text)?.meaning ??
    principleNamed(context, name.text);
  if (found instanceof Entry && !found.definition.head && !found.definition.kind) {
    throw new Abandoned();
  }
  if (found) return found;
  if (name.text === '_')
    fail('cannot-infer', name, 'Only an argument can be left as _. A hole is written ?.');
  const target = targetOf(name.text);
  if (target) return connectiveFor(context, name, target);
  if (context.scope.incomplete) throw new Abandoned(name.text);
  const joined = /^[λΛΠιβρφςδχθμ](?=.)/u.exec(name.text)?.[0];
  const near = joined
    ? [`${joined} ${name.text.slice(1)}, with a space`]
    : nearNames(context, name.text);
  const isTwin = near[0]?.normalize() === name.text.normalize();
  const cause = isTwin ? ' Only one of the two is written with a combining accent.' : '';
  if (name.text === 'if') advice = ' A conditional has all three parts: if c then a else b.';
  const hint = near.length > 0 ? ` Did you mean ${near.join(' or ')}?${cause}` : advice;
  const meant = joined ? `${joined} ${name.text.slice(1)}` : near[0];
  const remedy = meant ? ({ kind: 'respell', name: meant } as const) : undefined;
  throw new Failure(
    'unknown-name',
    name,
    `${name.text} is not in scope.${hint}`,
    name.text,
    remedy,
  );
}

function connectiveFor(context: Context, name: Name, text: string): Entry {
  const meaning = resolve(context, { ...name, text });
  const found = meaning instanceof Entry && connective(name.text, meaning);
  if (found) return found;
  const message = `This stands for the ${text} in scope, which here is no definition that takes two types.`;
  return fail('wrong-sort', name, message);
}

/** `induct/f` and `cases/f` are in scope wherever `f` is. */
function principleNamed(context: Context, text: string): Entry | undefined {
  const [, kind, name] = /^(induct|cases)\/(.+)/.exec(text) ?? [];
  const entry = name === undefined ? undefined : context.lookupGlobal(name);
  const fn = entry?.definition.head;
  const head = fn && principlesOf.get(fn)?.(kind!)?.head;
  return head && new Entry({ ...entry.definition, name: head.name, head }, entry.args);
}

/** The variable that `value` is, if it has the name of the local definition that it is given to. */
const namesake = ({ name }: Head, value: Term): Head | undefined =>
  value.tag === 'ref' && !isGlobal(value.head) && value.head.name === name ? value.head : undefined;

/** Whether `head` could be any value: it is bound by a `λ`, or is such a one at another type. */
export function isVariable(head: Head): boolean {
  if (isGlobal(head)) return false;
  if (!head.definition) return head.classifier !== undefined;
  const original = namesake(head, erase(termOf(head.definition)));
  return original !== undefined && isVariable(original);
}

/** Whether `variable` is bound by `[x = x]`, which is how `clear` is written. */
export function isCleared(variable: Head): boolean {
  const original = variable.definition && namesake(variable, variable.definition.term);
  return !!original && (variable.isType || variable.classifier === original.classifier);
}

/** The variables that can be named and have not been cleared, the latest first. */
export const hypothesesOf = (context: Context): Head[] =>
  context
    .variables()
    .filter(
      (variable) =>
        variable.classifier &&
        context.lookupLocal(variable.name) === variable &&
        !isCleared(variable),
    )
    .reverse();

/** `name`, with as many primes as it takes to hide nothing. */
export function unusedName(context: Context, name: string): string {
  if (name === '_') name = 'x';
  while (context.lookupLocal(name) || context.scope.lookup(name)) name += "'";
  return name;
}

function nearNames(context: Context, name: string): string[] {
  const known = [...context.variables().reverse(), ...context.scope.entries()].map((x) => x.name);
  const reach = Math.min(Math.floor(name.length / 3), 3);
  const isCutShort = (other: string): boolean => name.length > 1 && other.slice(0, -1) === name;
  const plain = (text: string): string => text.normalize().toLowerCase();
  const farness = (other: string): number =>
    other.endsWith(`.${name}`) ? 0 : distance(plain(name), plain(other));
  return [...new Set(known)]
    .filter((other) => (farness(other) <= reach || isCutShort(other)) && other !== name)
    .sort((a, b) => farness(a) - farness(b))
    .slice(0, 3);
}

/** Nothing for a kind, which the kernel does not define. */
export const headMeant = (meaning: Head | Entry): Head | undefined =>
  meaning instanceof Entry ? meaning.definition.head : meaning;

export function sortOfMeaning(meaning: Head | Entry): Sort {
  const head = headMeant(meaning);
  if (!head) return 'kind';
  return head.isType ? 'type' : 'term';
}

/** A name that must be a term or must be a type, with its classifier. */
export function reference(context: Context, name: Name, sort: 'term' | 'type'): Typed {
  const meaning = resolve(context, name);
  const actual = sortOfMeaning(meaning);
  if (actual !== sort) {
    if (sort === 'type' && !(meaning instanceof Entry) && meaning.classifier)
      stopAtKindHole(context, classifierOf(meaning));
    fail('wrong-sort', name, `${name.text} is a ${actual}, but a ${sort} is expected here.`);
  }
  if (!(meaning instanceof Entry)) {
    if (sort === 'term') context.use(meaning, name);
    return { term: meaning.term, type: meaning.classifier! };
  }
  if (sort === 'term' && (meaning.args.length > 0 || !isGlobal(meaning.definition.head!))) {
    for (const parameter of keptParameters(meaning)) context.use(parameter, name);
  }
  return meaning.typed;
}

/** The importer's parameters that an imported term keeps in its erasure. */
const keptParameters = memoized((entry: Entry) =>
  unbilled(() => headsIn(erase(entry.typed.term))).filter((head) => !isGlobal(head)),
);
