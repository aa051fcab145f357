// The error for a recursion that is not seen to end, and the measure that it suggests.

import { closest } from 'fastest-levenshtein';
import { applicationOf, headOf } from '../../core/applications.ts';
import { erase } from '../../core/erase.ts';
import { sameTerm } from '../../core/inspect.ts';
import { classifierOf, quote } from '../../core/quote.ts';
import { openTelescope } from '../../core/telescope.ts';
import { star } from '../../kernel/term.ts';
import type { Head } from '../../kernel/value.ts';
import { printExpr } from '../../print/print.ts';
import type { Expr } from '../../syntax/tree.ts';
import { childrenOf, flatten } from '../../syntax/walk.ts';
import type { Context } from '../context.ts';
import { show } from '../display/display.ts';
import { fail } from '../failure.ts';
import { argumentAt } from './descent.ts';
import { constructed } from './no-confusion.ts';
import { type Call, measurable } from './recursion.ts';

export function blame(
  context: Context,
  calls: readonly Call[],
  isSmaller: (call: Call) => boolean,
): never {
  const hopeless = calls.find((call) => !isSmaller(call));
  const problem = hopeless
    ? 'The recursion might not end: no argument of this call is a part of the pattern in its place'
    : 'Each call makes some argument smaller, but no one order of the arguments suits them all, as in';
  const call = hopeless ?? calls.at(-1)!;
  return notDecreasing(context, call, problem, adviceOn(context, call));
}

/**
 * Of the numbers and lists that the call changes, suggests the sum of those that a pattern has taken
 * apart, or of all. If they only grow, it suggests the room that is left.
 */
function adviceOn(context: Context, call: Call): string {
  const { caller, values } = call.frame;
  const isOfType = (x: Head, name: string): boolean => {
    const domain = context.scope.lookup(name)?.definition.head?.classifier;
    const { variables } = openTelescope(domain ? quote(domain) : star);
    return (
      variables.length > 0 && headOf(classifierOf(variables.at(-1)!)) === headOf(classifierOf(x))
    );
  };
  const args = measurable(caller);
  const names = args.map(({ name }, i) => (name === '_' ? `x${args[1] ? i + 1 : ''}` : name));
  const sized = args.flatMap((x, i) => {
    const size = isOfType(x, 'suc') ? names[i]! : isOfType(x, 'length') ? `length ${names[i]}` : '';
    const [before, after] = [
      erase(values[i]!),
      call.callee === caller ? argumentAt(call, i) : undefined,
    ];
    const isSame = !!after && sameTerm(erase(after), before);
    const grows =
      !!after &&
      /^(?:suc|add)$/.test(headOf(after)?.name ?? '') &&
      applicationOf(erase(after)).args.includes(before);
    return size ? { size, isSame, grows, isMatched: !!constructed(context, before) } : [];
  });
  const [counter, bound] = [sized.find(({ grows }) => grows), sized.find(({ isSame }) => isSame)];
  const changed = sized.filter(({ isSame, grows }) => !isSame && !grows);
  const matched = changed.filter(({ isMatched }) => isMatched);
  const sum = (matched[0] ? matched : changed).map(({ size }) => size).join(' + ');
  const measure = sum || (counter && bound ? `${bound.size} ∸ ${counter.size}` : '…');
  if (args.length === 0) return '';
  return `\nIf each call makes some number smaller, put it before the definition, as in @[measure λ ${names.join(' ')}. ${measure}].`;
}

export function notDecreasing(
  context: Context,
  { callee, frame, term }: Call,
  problem: string,
  advice = '',
): never {
  const shown = show(context, erase(term));
  const written = (expr: Expr): Expr[] => {
    const { head, args } = flatten(expr);
    const isCall = head.kind === 'name' && head.text === callee.name.text;
    const parts = isCall ? args.map(({ value }) => value) : childrenOf(expr);
    return [...(isCall ? [expr] : []), ...parts.flatMap(written)];
  };
  const places = written(frame.site?.clause.body ?? frame.caller.written);
  const texts = places.map((each) => printExpr(each, { width: Infinity }));
  const nearest = texts.length > 0 ? closest(shown, texts) : shown;
  const at = places[texts.indexOf(nearest)] ?? frame.caller.name;
  return fail('not-decreasing', at, `${problem}:\n  ${nearest}${advice}`);
}
