// The leading type arguments that a type may leave out, as `Member x xs` leaves out `A`.

import { isKind, type Term } from '../../kernel/term.ts';
import { is, type Value } from '../../kernel/value.ts';
import type { Argument, Span } from '../../syntax/tree.ts';
import type { Context } from '../context.ts';
import { sortOf } from '../sorts.ts';

/** `args` with a `_` for each that is left out. Those of kind ★ go first, as terms can tell them. */
export function withTypeArguments(
  context: Context,
  kind: Value,
  args: readonly Argument[],
  { start, end }: Span,
): readonly Argument[] {
  const domains: Term[] = [];
  if (is(kind, 'pi'))
    for (let rest: Term = kind.term; rest.tag === 'pi'; rest = rest.body) domains.push(rest.domain);
  const leading = domains.findIndex((domain) => !isKind(domain));
  if (leading <= 0 || args.length >= domains.length) return args;
  const sorts = args.map(({ mode, value }) => (mode === 'type' ? mode : sortOf(context, value)));
  const written = sorts.findIndex((sort) => sort !== 'type');
  if (written < 0 || written >= leading || !sorts.includes('term')) return args;
  const families = leading - domains.findIndex(({ tag }) => tag !== 'star');
  const wildcard: Argument = { mode: 'type', value: { kind: 'name', start, end, text: '_' } };
  const wildcards = Array.from({ length: leading - written }, () => wildcard);
  return args.toSpliced(written < families ? written : written - families, 0, ...wildcards);
}
