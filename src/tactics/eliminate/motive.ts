// What an induction proves of each value: the goal, with all that depends on the value put back in.

import { applicationOf } from '../../core/applications.ts';
import * as core from '../../core/build.ts';
import { erase } from '../../core/erase.ts';
import { mentions, sameTerm, someHead, someSubterm } from '../../core/inspect.ts';
import { classifierOf, families, quantify } from '../../core/quote.ts';
import { modeOf } from '../../core/roles.ts';
import { declare, instantiate } from '../../core/substitute.ts';
import type { Context } from '../../elaborate/context.ts';
import { inferMotive } from '../../elaborate/expect.ts';
import { variablesInPlay } from '../../elaborate/hypotheses.ts';
import { hypothesesOf, isVariable as isUnconstrained } from '../../elaborate/names.ts';
import { isGlobal } from '../../kernel/definitions.ts';
import { evaluate } from '../../kernel/evaluate.ts';
import type { Term } from '../../kernel/term.ts';
import { Head } from '../../kernel/value.ts';
import { freshName, nameFor } from '../../meta/names.ts';
import { refuse } from '../../meta/refusal.ts';
import { lambdaFor } from '../../meta/write.ts';
import * as build from '../../syntax/build.ts';
import { type Argument, type Expr, type Name, nowhere } from '../../syntax/tree.ts';

export interface Motive {
  readonly term: Term;
  /** Whether it is just what the elaborator would infer. */
  readonly isPlain: boolean;
  /** Binds again, in a case, what was put into the motive. `own` are the case's own names. */
  readonly inCase: (
    unavailable: readonly string[],
    own: readonly string[],
  ) => { body: Expr; equations: string[] };
  /** What the whole elimination must then be applied to. */
  readonly args: readonly Argument[];
}

export interface Abstraction {
  readonly kind: Term;
  /** The indices, then the value. */
  readonly targets: readonly Term[];
  /** What is taken apart. An eliminator may have only its indices for targets. */
  readonly value: Term;
  readonly generalizing?: readonly Name[] | undefined;
  /** Whether each case is told which value it is, if that is no variable. */
  readonly remembers?: boolean | undefined;
  /** The name of that equation, which even a variable then gets. */
  readonly equation?: Name | undefined;
  /** Whether the goal stays as it is, and each case gets an equation for every term instead. */
  readonly equates?: boolean;
  /** Hypotheses that the cases will not need, although they depend on the value. */
  readonly spent?: ((variable: Head) => boolean) | undefined;
}

export function motiveFor(context: Context, goal: Term, abstraction: Abstraction): Motive {
  const { kind, targets, generalizing = [], equation, equates } = abstraction;
  const erased = targets.map((target) => (core.isTypeTerm(target) ? target : erase(target)));
  const isEquated = (target: Term): boolean => !!equates && !core.isTypeTerm(target);
  const isVariable = (target: Term, i: number): boolean =>
    target.tag === 'ref' &&
    isUnconstrained(target.head) &&
    !isEquated(target) &&
    erased.indexOf(target) === i;
  const subjects = erased
    .filter(isVariable)
    .map((target) => (target as Term & { head: Head }).head);

  const asked = generalizing.map((name) => {
    const variable = context.lookupLocal(name.text);
    if (!variable)
      return refuse('unknown-name', `${name.text} is not a variable of this goal.`, name);
    const isFixed = subjects.some((x) => x === variable || mentions(classifierOf(x), variable));
    if (isFixed)
      refuse(
        'bad-motive',
        `${name.text} is part of what is taken apart, so it cannot be generalized.`,
        name,
      );
    return variable;
  });
  const generalized: Head[] = [];
  const inPlay = variablesInPlay({ context, classifier: evaluate(goal) });
  const isShadowed = (x: Head): boolean => !isGlobal(x) && context.lookupLocal(x.name) !== x;
  for (const variable of hypothesesOf(context).reverse()) {
    if (subjects.includes(variable) || abstraction.spent?.(variable)) continue;
    const type = classifierOf(variable);
    // What an earlier case replaced may speak of a variable that no term can name any more.
    if (!inPlay.has(variable) && someHead(type, isShadowed)) continue;
    const depends = [...subjects, ...generalized].some((x) => mentions(type, x));
    const isNeeded = erased.some(
      (target, i) => !isVariable(target, i) && mentions(target, variable),
    );
    if (asked.includes(variable) || (depends && !isNeeded)) generalized.push(variable);
  }

  // An index that is no variable would be forgotten, so each case gets an equation for it.
  const occursIn = (type: Term, target: Term): boolean =>
    someSubterm(erase(type), (part) => sameTerm(part, target));
  // The same goes for a value that a hypothesis speaks of, or that would leave no trace at all.
  const isWorthKeeping = (target: Term): boolean =>
    hypothesesOf(context).some((x) => !x.isType && occursIn(classifierOf(x), target)) ||
    (kind.tag === 'pi' && applicationOf(kind.domain).args.length < 2 && !occursIn(goal, target));
  const value = erase(abstraction.value);
  const isSpokenOf = (target: Term): boolean =>
    occursIn(goal, target) || hypothesesOf(context).some((x) => occursIn(classifierOf(x), target));
  const remembered = erased.flatMap((target, i) => {
    const isLast = i === targets.length - 1;
    if (isEquated(target)) return !sameTerm(target, value) || isSpokenOf(target) ? [i] : [];
    if (isLast && equation) return [i];
    if (isVariable(target, i) || core.isTypeTerm(target)) return [];
    return !isLast || (abstraction.remembers ?? isWorthKeeping(target)) ? [i] : [];
  });

  const abstracted = targets.map((target) => (isEquated(target) ? new Head('x').term : target));
  let body = inferMotive(context, evaluate(kind), abstracted, quantify(generalized, goal), nowhere);
  const variables: Head[] = [];
  for (; body.tag === 'family'; body = instantiate(body.body, variables.at(-1)!.term)) {
    const i = variables.length;
    const taken = variables.map(({ name }) => name);
    const isOwn =
      core.isTypeTerm(erased[i]!) || (isVariable(erased[i]!, i) && !remembered.includes(i));
    const name = isOwn ? body.name : freshName(context, nameFor('_', body.domain), taken);
    variables.push(declare(name, body.domain));
  }
  const equations = remembered.map((i) => core.equation(erased[i]!, variables[i]!.term));
  return {
    term: families(
      variables,
      equations.reduceRight<Term>((inner, equation) => core.arrow(equation, inner), body),
    ),
    isPlain: generalized.length + equations.length === 0,
    inCase(unavailable, own) {
      const names = [...unavailable];
      const taken = [...own, equation?.text];
      const fresh = (wanted: string): string => {
        names.push(freshName(context, wanted, names));
        return names.at(-1)!;
      };
      const named = remembered.map(
        (i) => (i === targets.length - 1 && equation?.text) || fresh('eq'),
      );
      const bound = [
        ...named.map((name) => ({ name, erased: false })),
        ...generalized.map((x) => ({
          name: taken.includes(x.name) ? fresh(x.name) : x.name,
          erased: x.erased,
        })),
      ];
      const body = bound.reduceRight<Expr>((inner, x) => lambdaFor(x, x.name, inner), build.hole());
      return { body, equations: named };
    },
    args: [
      ...equations.map(() => ({ mode: 'plain', value: build.beta() }) as const),
      ...generalized.map((x) => ({ mode: modeOf(x), value: build.name(x.name) })),
    ],
  };
}
