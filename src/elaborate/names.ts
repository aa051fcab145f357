// From names to what they mean, and from expressions to their sorts.

import { unbilled } from './scoped.ts';
import { distance } from 'fastest-levenshtein';
import { isGlobal } from '../kernel/definitions.ts';
import type { Term } from '../kernel/term.ts';
import type { Head } from '../kernel/value.ts';
import type { Argument, Expr, Name } from '../syntax/tree.ts';
import { nestChain } from './chains.ts';
import type { Context } from './context.ts';
import { erase } from '../core/erase.ts';
import { headsIn } from '../core/inspect.ts';
import { classifierOf, termOf, type Typed } from '../core/quote.ts';
import { Abandoned, fail, Failure } from './failure.ts';
import { stopAtKindHole } from './holes.ts';
import { Entry } from './scope.ts';
import { isKindExpr } from './shapes.ts';

export type Sort = 'term' | 'type' | 'kind';

export function resolve(context: Context, name: Name, advice = ''): Head | Entry {
  const found = context.lookupLocal(name.text) ?? context.lookupGlobal(name.text)?.meaning;
  if (found instanceof Entry && !found.definition.head && !found.definition.kind) {
    throw new Abandoned();
  }
  if (found) return found;
  if (context.scope.incomplete) throw new Abandoned(name.text);
  const joined = /^[λΛΠιβρφςδχθμ](?=.)/u.exec(name.text)?.[0];
  const near = joined
    ? [`${joined} ${name.text.slice(1)}, with a space`]
    : nearNames(context, name.text);
  const isTwin = near[0]?.normalize() === name.text.normalize();
  const cause = isTwin ? ' Only one of the two is written with a combining accent.' : '';
  const hint = near.length > 0 ? ` Did you mean ${near.join(' or ')}?${cause}` : advice;
  throw new Failure('unknown-name', name, `${name.text} is not in scope.${hint}`, name.text);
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

function sortOfMeaning(meaning: Head | Entry): Sort {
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
      stopAtKindHole(classifierOf(meaning));
    fail('wrong-sort', name, `${name.text} is a ${actual}, but a ${sort} is expected here.`);
  }
  if (!(meaning instanceof Entry)) {
    if (sort === 'term') context.use(meaning, name);
    return { term: meaning.term, type: meaning.classifier! };
  }
  if (sort === 'term' && meaning.args.length > 0) {
    for (const parameter of keptParameters(meaning)) context.use(parameter, name);
  }
  return meaning.typed;
}

const parametersKept = new WeakMap<Entry, Head[]>();

/** The importer's parameters that an imported term keeps in its erasure. */
function keptParameters(entry: Entry): Head[] {
  let kept = parametersKept.get(entry);
  if (!kept) {
    kept = unbilled(() => headsIn(erase(entry.typed.term))).filter((head) => !isGlobal(head));
    parametersKept.set(entry, kept);
  }
  return kept;
}

/** Read off the shape and the leftmost name. A hole could be of any sort. */
export function sortOf(
  context: Context,
  expr: Expr,
  outer: ReadonlyMap<string, Sort> = new Map(),
): Sort | undefined {
  if (isKindExpr(expr)) return 'kind';
  const bound = new Map(outer);
  for (;;) {
    if (expr.kind === 'apply') expr = expr.fn;
    else if (expr.kind === 'chain') {
      const isOpen = expr.operands.every(({ kind }) => kind === 'hole');
      if (isOpen && expr.operators.every(({ text }) => text === '+')) return undefined;
      expr = nestChain(context, expr, undefined, bound);
    } else if (expr.kind === 'let' || (expr.kind === 'binder' && expr.symbol === 'λ')) {
      bound.set(expr.name.text, expr.classifier && isKindExpr(expr.classifier) ? 'type' : 'term');
      expr = expr.body;
    } else break;
  }
  switch (expr.kind) {
    case 'name':
      return bound.get(expr.text) ?? sortOfMeaning(resolve(context, expr));
    case 'binder':
      return expr.symbol === 'Λ' ? 'term' : 'type';
    case 'infix':
    case 'star':
      return 'type';
    case 'hole':
      return undefined;
    default:
      return 'term';
  }
}

/** How many of `args` survive erasure. */
export const countKept = (context: Context, args: readonly Argument[]): number =>
  args.filter(({ mode, value }) => mode === 'plain' && sortOf(context, value) !== 'type').length;

export function wrongSort(context: Context, expr: Expr, expected: Sort): never {
  const actual = sortOf(context, expr);
  const found = actual && actual !== expected ? `This is a ${actual}, but a` : 'A';
  const isProduct = expected === 'term' && expr.kind === 'infix' && expr.operator === '×';
  const advice = isProduct ? ' × makes a type of pairs; multiplication is *.' : '';
  return fail('wrong-sort', expr, `${found} ${expected} is expected here.${advice}`);
}
