// What an induction proves of each value: the goal, with all that depends on the value put back in.

import { applicationOf } from '../../core/applications.ts';
import * as core from '../../core/build.ts';
import { erase } from '../../core/erase.ts';
import { mentions, sameTerm, someHead, someSubterm } from '../../core/inspect.ts';
import { classifierOf, families, quantify, termOf } from '../../core/quote.ts';
import { declare, instantiate, replace, substitute } from '../../core/substitute.ts';
import type { Context } from '../../elaborate/context.ts';
import { inferMotive } from '../../elaborate/expect.ts';
import { variablesInPlay } from '../../elaborate/hypotheses.ts';
import { hypothesesOf, isVariable } from '../../elaborate/names.ts';
import { isGlobal } from '../../kernel/definitions.ts';
import { evaluate } from '../../kernel/evaluate.ts';
import type { Term, TermOf } from '../../kernel/term.ts';
import { Head } from '../../kernel/value.ts';
import { freshName, nameFor, namer } from '../../meta/names.ts';
import { refuse } from '../../meta/refusal.ts';
import { argumentFor, lambdasFor } from '../../meta/write.ts';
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
  /** Whether the cases get induction hypotheses. */
  readonly recursive: boolean;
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

/** What a case is told of one target, which the motive would otherwise forget. */
interface Recalled {
  readonly position: number;
  readonly name: string;
  readonly erased: boolean;
}

export function motiveFor(context: Context, goal: Term, abstraction: Abstraction): Motive {
  const { kind, targets, recursive, equation, equates } = abstraction;
  const erased = targets.map((target) => (core.isTypeTerm(target) ? target : erase(target)));
  const value = erase(abstraction.value);
  const isEquated = (target: Term): boolean => !!equates && !core.isTypeTerm(target);
  const subjects = erased.map((target, i) => {
    const isOwn = target.tag === 'ref' && !isEquated(target) && erased.indexOf(target) === i;
    return isOwn && isVariable(target.head) ? target.head : undefined;
  });
  const fixed = erased.filter((_, i) => !subjects[i]);
  const [generalized, claim] = generalizing(context, goal, abstraction, subjects, fixed);
  const isGeneralized = (target: Term): boolean => generalized.some((x) => mentions(target, x));
  if (equation && recursive && sameTerm(erased.at(-1)!, value) && !isGeneralized(value)) {
    const advice = subjects.at(-1) ? 'Leave out `eqn`' : 'Add `generalizing` with its variables';
    const message = `The induction hypothesis would need ${equation.text} to hold of a smaller value too.`;
    refuse('bad-motive', `${message} ${advice}, or use \`cases\`.`, equation);
  }

  const occursIn = (type: Term, target: Term): boolean =>
    someSubterm(erase(type), (part) => sameTerm(part, target));
  const isAssumed = (target: Term): boolean =>
    hypothesesOf(context).some((x) => !x.isType && occursIn(classifierOf(x), target));
  const isWanted = (target: Term, i: number): boolean => {
    if (isEquated(target))
      return !sameTerm(target, value) || occursIn(goal, target) || isAssumed(target);
    if (i < targets.length - 1) return !subjects[i];
    if (equation || subjects[i]) return !!equation;
    const leavesNoTrace = (): boolean =>
      kind.tag === 'pi' && applicationOf(kind.domain).args.length < 2 && !occursIn(goal, target);
    return abstraction.remembers ?? (isAssumed(target) || isGeneralized(target) || leavesNoTrace());
  };
  // A name may stand for more than the cases replace: a definition, a parameter, or another view.
  const outlives = (x: Head, i: number): boolean =>
    subjects[i] ? targets[i]!.tag === 'view' || mentions(kind, x) : mentions(goal, x);
  const recalled = erased.flatMap((target, position): Recalled[] => {
    if (core.isTypeTerm(target)) return [];
    if (isWanted(target, position)) return [{ position, name: 'eq', erased: false }];
    const x = target.tag === 'ref' && !isGlobal(target.head) && target.head;
    const isKept = x && !recursive && abstraction.remembers !== false && outlives(x, position);
    return isKept ? [{ position, name: `${x.name}Eq`, erased: true }] : [];
  });

  const abstracted = targets.map((target) => (isEquated(target) ? new Head('x').term : target));
  let body = inferMotive(context, evaluate(kind), abstracted, claim, nowhere);
  const variables: Head[] = [];
  for (; body.tag === 'family'; body = instantiate(body.body, variables.at(-1)!.term)) {
    const i = variables.length;
    const taken = variables.map(({ name }) => name);
    const isRecalled = recalled.some(({ position }) => position === i);
    const isOwn = core.isTypeTerm(erased[i]!) || (subjects[i] && !isRecalled);
    const name = isOwn ? body.name : freshName(context, nameFor('_', body.domain), taken);
    variables.push(declare(name, body.domain));
  }

  // The equations come as early as they can, which is after the variables that they speak of.
  const isSpokenOf = (x: Head): boolean =>
    recalled.some(({ position }) => mentions(erased[position]!, x));
  const leading = generalized.slice(0, generalized.findLastIndex(isSpokenOf) + 1);
  const trailing = generalized.slice(leading.length);
  const renaming = new Map(subjects.flatMap((x, i) => (x ? [[x, variables[i]!.term]] : [])));
  const copies = leading.map((x) => {
    const pi = body as TermOf<'pi'>;
    const copy = declare(pi.name, pi.domain, pi.erased);
    renaming.set(x, copy.term);
    body = instantiate(pi.body, copy.term);
    return copy;
  });
  const premised = recalled.reduceRight<Term>((inner, { position: i, erased: isErased }) => {
    const side = subjects[i] ? erased[i]! : substitute(erased[i]!, renaming);
    return core.arrow(core.equation(side, variables[i]!.term), inner, isErased);
  }, body);

  return {
    term: families(variables, quantify(copies, premised)),
    isPlain: claim === goal && recalled.length === 0,
    inCase(unavailable, own) {
      const fresh = namer(context, unavailable);
      const equations = recalled.map(({ position, name, erased }) => ({
        name: (position === targets.length - 1 && equation?.text) || fresh(name),
        erased,
      }));
      const again = ({ name, erased }: Head): Pick<Head, 'name' | 'erased'> => ({
        name: own.includes(name) || name === equation?.text ? fresh(name) : name,
        erased,
      });
      const bound = [...leading.map(again), ...equations, ...trailing.map(again)];
      return {
        body: lambdasFor(bound, build.hole()),
        equations: equations.map(({ name }) => name),
      };
    },
    args: [
      ...leading.map(argumentFor),
      ...recalled.map((x): Argument => ({
        mode: x.erased ? 'erased' : 'plain',
        value: build.beta(),
      })),
      ...trailing.map(argumentFor),
    ],
  };
}

/** The variables that move into the motive, and the goal for all their values. */
function generalizing(
  context: Context,
  goal: Term,
  { kind, generalizing = [], spent }: Abstraction,
  subjects: readonly (Head | undefined)[],
  fixed: readonly Term[],
): [Head[], Term] {
  const asked = generalizing.map((name) => {
    const variable =
      context.lookupLocal(name.text) ??
      refuse('unknown-name', `${name.text} is not a variable of this goal.`, name);
    if (!subjects.includes(variable) && !mentions(kind, variable)) return variable;
    const message = `${name.text} is part of what is taken apart, so it cannot be generalized.`;
    return refuse('bad-motive', message, name);
  });
  const generalized: Head[] = [];
  const definitions = new Map<Head, Term>();
  const varies = (term: Term): boolean =>
    [...subjects, ...generalized].some((x) => x && mentions(term, x));
  let found: Set<Head> | undefined;
  const inPlay = (): Set<Head> =>
    (found ??= variablesInPlay({ context, classifier: evaluate(goal) }));
  const isShadowed = (x: Head): boolean => !isGlobal(x) && context.lookupLocal(x.name) !== x;
  for (const x of hypothesesOf(context).reverse()) {
    if (subjects.includes(x) || spent?.(x)) continue;
    const type = substitute(classifierOf(x), definitions);
    // What an earlier case replaced may speak of a variable that no term can name any more.
    if (someHead(type, isShadowed) && !inPlay().has(x)) continue;
    if (!asked.includes(x) && fixed.some((target) => mentions(target, x))) continue;
    if (asked.includes(x) || varies(type)) generalized.push(x);
    else if (x.definition && !isVariable(x)) {
      // Left folded, a local definition would go on speaking of the whole value.
      const meaning = substitute(termOf(x.definition), definitions);
      if (varies(meaning) && !someHead(meaning, isShadowed)) definitions.set(x, meaning);
    }
  }
  const claim = quantify(generalized, goal);
  if (!someHead(claim, (x) => definitions.has(x))) return [generalized, claim];
  const copies = generalized.map((x) => {
    const copy = declare(x.name, substitute(classifierOf(x), definitions), x.erased);
    for (const [y, meaning] of definitions) definitions.set(y, replace(meaning, x, copy.term));
    definitions.set(x, copy.term);
    return copy;
  });
  return [generalized, quantify(copies, substitute(goal, definitions))];
}
