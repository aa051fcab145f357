// Opening a call by its function's equation. That takes a proof where the body tests something
// before it recurses, since the call does not convert with the body until the test is decided.

import { applicationOf, headOf } from '../core/applications.ts';
import { apps, looseOf } from '../core/build.ts';
import { functions, matcherOf } from '../core/case-tree.ts';
import { erase } from '../core/erase.ts';
import { childrenOf, replaced, someHead, someSubterm, subtermsOf } from '../core/inspect.ts';
import { quote } from '../core/quote.ts';
import { betaNormal } from '../core/reduce.ts';
import { mapLoose, substitute } from '../core/substitute.ts';
import type { Context } from '../elaborate/context.ts';
import type { Term } from '../kernel/term.ts';
import { Head } from '../kernel/value.ts';
import { computesAlike } from '../meta/unfolding/calls.ts';
import type { Unfolder } from '../meta/unfolding/unfolder.ts';
import { writeGlobal } from '../meta/write.ts';
import type { Expr } from '../syntax/tree.ts';
import { statementOf } from './lemmas.ts';
import { lengthOf, type Reduction, type Rewrite } from './rewriter.ts';
import { instanceOf } from './rules.ts';

export const hasEquation = (head: Head): boolean => !!functions.get(head)?.equation;

/** From an erased call to the body, with its first match taken if that can be. */
export function opening(
  context: Context,
  unfolder: Unfolder,
  call: Term,
): (Rewrite & { isChosen: boolean }) | undefined {
  const equation =
    call.tag === 'app' && looseOf(call) === 0 && functions.get(headOf(call)!)?.equation;
  const { args: given } = applicationOf(call);
  const instances = (equation ? context.scope.namesOf(equation) : []).flatMap(({ name, entry }) => {
    const fact = { expr: writeGlobal(context, name), type: quote(entry.typed.type) };
    const { variables, conclusion } = statementOf(context, fact);
    const [from, to] = childrenOf(conclusion).map(erase) as [Term, Term];
    const { args } = applicationOf(from);
    const bindings = new Map<Head, Term>();
    // A module's arguments may have been computed since it was imported.
    const fits = (part: Term, i: number): boolean =>
      variables.includes(headOf(part)!)
        ? !!bindings.set(headOf(part)!, given[i]!)
        : computesAlike(part, given[i]!, context.opacity);
    return args.length === given.length && args.every(fits)
      ? { fact, variables, from, to, bindings }
      : [];
  });
  if (!instances[0] || !unfolder.isVisible(headOf(call)!) || !unfolder.canWrite(instances[0].to))
    return undefined;
  const { fact, variables, from, to, bindings } = instances[0];
  const body = substitute(to, bindings);
  const { fn, args } = applicationOf(body);
  const chosen = matcherOf(fn) && unfolder.step(fn, args);
  const proof = (at: Context): Expr => instanceOf(at, fact, bindings);
  const rule = { variables, from, to, proof, fact, use: 'never', cost: 0 } as const;
  return { before: call, after: chosen ?? body, frame: (x) => x, proof, rule, isChosen: !!chosen };
}

/**
 * Opens a call if `normalise` decides each test that a recursive call lies under. If it `mayWait`,
 * it is enough that a clause applies, and none to the calls in it; so opening always ends.
 */
export function decidedOpening(
  context: Context,
  unfolder: Unfolder,
  call: Term,
  normalise: (term: Term) => Reduction,
  mayWait: boolean,
): Reduction | undefined {
  const first = opening(context, unfolder, call);
  if (!first) return undefined;
  const { variable } = functions.get(headOf(call)!)!.knot!;
  const isOwn = (head: Head | undefined): boolean =>
    !!head && functions.get(head)?.knot?.variable === variable;
  const isTest = (term: Term): boolean => {
    const { fn, args } = applicationOf(term);
    const matcher = matcherOf(fn);
    return !!matcher && args.slice(matcher.scrutineeCount).some((each) => someHead(each, isOwn));
  };
  const path: NonNullable<Reduction['path']>[number][] = [first];
  for (let right = betaNormal(first.after); ;) {
    const [whole, test] = [right, [...subtermsOf(right)].find(isTest)];
    if (!test) return { left: call, right, path };
    if (looseOf(test) > 0) return undefined;
    const { fn, args } = applicationOf(test);
    for (let i = 0; i < matcherOf(fn)!.scrutineeCount; i++) {
      const [part, others] = [normalise(args[i]!), [...args]];
      const frame = (x: Term): Term => replaced(whole, test, apps(fn, others.with(i, x)));
      path.push({ frame, part, length: lengthOf(part) });
      args[i] = part.right;
    }
    const next = unfolder.step(fn, args);
    right = replaced(whole, test, next ? betaNormal(next) : apps(fn, args));
    if (next) continue;
    const bound = new Head('x').term;
    const goesOn = (term: Term): boolean =>
      isOwn(headOf(term)) &&
      !!opening(
        context,
        unfolder,
        mapLoose(term, () => bound),
      )?.isChosen;
    const isLast = mayWait && first.isChosen && !someSubterm(right, goesOn);
    return isLast ? { left: call, right, path } : undefined;
  }
}
