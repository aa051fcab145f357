// The names of hypotheses, old and new.

import { spineOf } from '../core/applications.ts';
import { codomainOf } from '../core/inspect.ts';
import { isGeneratedName } from '../core/roles.ts';
import { connectiveOf, endsNegation } from '../elaborate/connectives.ts';
import type { Context } from '../elaborate/context.ts';
import { Failure } from '../elaborate/failure.ts';
import { isCleared } from '../elaborate/names.ts';
import { isGlobal } from '../kernel/definitions.ts';
import { isKind, type Term, type TermOf } from '../kernel/term.ts';
import type { Head } from '../kernel/value.ts';
import type { Span } from '../syntax/tree.ts';

/** The names to try, in turn, for one more variable of a sort. */
const SERIES = [
  'n m k j',
  'x y z w',
  'a b c d',
  'f g',
  'xs ys zs',
  'X Y Z',
  'A B C',
  'P Q R',
  't u v',
].map((row) => row.split(' '));

/** `wanted`, or a name like it, that hides nothing. */
export function freshName(context: Context, wanted: string, taken: readonly string[] = []): string {
  const isFree = (name: string): boolean => {
    const holder = context.lookupLocal(name);
    return !taken.includes(name) && (!holder || isCleared(holder)) && !context.scope.lookup(name);
  };
  if (isFree(wanted)) return wanted;
  const stem = wanted.replace(/[\d']+$/, '');
  const like = SERIES.find((row) => row.includes(stem))?.find(isFree);
  if (like) return like;
  let suffix = 2;
  while (!isFree(`${stem}${suffix}`)) suffix++;
  return `${stem}${suffix}`;
}

/** Gives fresh names, each unlike those before it and those that are `reserved`. */
export function namer(
  context: Context,
  reserved: Iterable<string> = [],
): (wanted: string) => string {
  const taken = [...reserved];
  return (wanted) => {
    taken.push(freshName(context, wanted, taken));
    return taken.at(-1)!;
  };
}

/** A fresh name for what `binder` binds. */
export const freshNameFor = (
  context: Context,
  binder: TermOf<'pi'>,
  taken?: readonly string[],
): string => freshName(context, nameFor(binder.name, binder.domain), taken);

/** The binder's own name if it has one, else one that suits its type. */
export function nameFor(written: string, type: Term): string {
  if (written !== '_' && !isGeneratedName(written)) return written;
  if (isKind(type)) return type.tag === 'star' ? 'X' : 'P';
  const result = codomainOf(type);
  const { fn, args } = spineOf(result);
  const isClaim = result.tag === 'equation' || args.some(({ argument }) => !isTypeLike(argument));
  if (type.tag === 'pi')
    return isClaim || endsNegation(result) || type.domain.tag === 'equation' ? 'h' : 'f';
  if (fn.tag !== 'ref' || isClaim || connectiveOf(fn.head)) return 'h';
  if (args.length > 0 && namesFunctions(fn.head)) return 'h';
  if (args.length > 1) return 'p';
  if (args.length === 1 && isGlobal(fn.head)) return 'xs';
  return (
    /\p{Lu}/u
      .exec(fn.head.name)?.[0]
      .toLowerCase()
      .replace(/[^a-z]/, 'x') ?? 'x'
  );
}

function namesFunctions({ definition }: Head): boolean {
  let body = definition?.term;
  while (body?.tag === 'family') body = body.body;
  return body?.tag === 'pi' && !isKind(body.domain);
}

function isTypeLike(term: Term): boolean {
  const { fn, args } = spineOf(term);
  if (fn.tag === 'ref') return fn.head.isType && args.every(({ argument }) => isTypeLike(argument));
  return fn.tag === 'pi' || fn.tag === 'iota';
}

/** Refuses a step that needs the definition `head`, and says which import would bring it in. */
export function notInScope({ scope }: Context, head: Head, lead: string, at: Span): never {
  const { module, importPath } = scope.homeOf(head) ?? {};
  const isPrivate = module && !scope.lookup(`${module}.${head.name}`);
  const remedy = isPrivate ? `It is private to ${module}` : `To bring it in: import ${importPath}`;
  const advice = importPath ? `\n${remedy}.` : '';
  throw new Failure('unknown-name', at, `${lead} ${head.name}, which is not in scope.${advice}`);
}
