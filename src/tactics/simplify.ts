// `simpl` and `unfold`: the goal is restated with `χ`, which only asks that it convert.

import { applicationOf, headOf } from '../core/applications.ts';
import * as core from '../core/build.ts';
import { functions } from '../core/case-tree.ts';
import { erase } from '../core/erase.ts';
import { headsIn, mentions, replaced, sameTerm, someSubterm, subtermsOf } from '../core/inspect.ts';
import { classifierOf, termOf } from '../core/quote.ts';
import { betaNormal, erasureOf } from '../core/reduce.ts';
import { roleOf } from '../core/roles.ts';
import { mapOpened, substitute, typeApps } from '../core/substitute.ts';
import { headMeant, resolve } from '../elaborate/names.ts';
import { isFolded } from '../kernel/convert.ts';
import { isKind, type Term } from '../kernel/term.ts';
import { Head } from '../kernel/value.ts';
import { notInScope } from '../meta/names.ts';
import { refuse } from '../meta/refusal.ts';
import { scaffold } from '../meta/scaffold.ts';
import { Unfolder } from '../meta/unfolding/unfolder.ts';
import { write, writeType } from '../meta/write.ts';
import { against, along } from '../rewriting/congruence.ts';
import { hasEquation, opening } from '../rewriting/opening.ts';
import type { Link } from '../rewriting/rewriter.ts';
import * as build from '../syntax/build.ts';
import type { Expr, Name } from '../syntax/tree.ts';
import type { Goal } from './goal.ts';
import { restatement } from './restate.ts';
import type { Call } from './script.ts';

/** Ways to have `type` for the goal around `body`, plainest first. */
export function* restatements(goal: Goal, type: Term, body: Expr = build.hole()): Generator<Expr> {
  const { context } = goal;
  yield scaffold(build.chi(writeType(context, type), body));
  yield scaffold(build.chi(write(context, type, true), body));
  // A guide is not kinded, so its terms need no annotations.
  const same = { ...build.beta(), subject: build.lambda('x', build.name('x')) };
  yield scaffold(build.rho(same, body, { guide: build.guide('_', write(context, erase(type))) }));
}

export function simpl(goal: Goal): Expr {
  const { type } = goal;
  const simpler = new Unfolder(goal.context).type(type);
  return simpler === type ? build.hole() : goal.first(restatements(goal, simpler));
}

function restated(goal: Goal, hypothesis: Head, type: Term, links: readonly Link[] = []): Expr {
  const { context } = goal;
  function* candidates(): Generator<Expr> {
    const value = against(context, links, (x) => x, build.name(hypothesis.name));
    yield restatement(hypothesis, writeType(context, type), value);
    yield restatement(hypothesis, write(context, type, true), value);
  }
  return goal.first(candidates());
}

export function simplIn(goal: Goal, hypothesis: Head): Expr {
  const type = classifierOf(hypothesis);
  const simpler = new Unfolder(goal.context).type(type);
  return simpler === type ? build.hole() : restated(goal, hypothesis, simpler);
}

export function unfoldIn(goal: Goal, hypothesis: Head, { names }: Pick<Call, 'names'>): Expr {
  const { type, links } = unfolded(goal, classifierOf(hypothesis), names!, hypothesis);
  return restated(goal, hypothesis, type, links);
}

export function unfold(goal: Goal, { names }: Pick<Call, 'names'>): Expr {
  const { type, links } = unfolded(goal, goal.type, names!);
  const inner = links.length > 0 ? goal.within(goal.context, type) : goal;
  return along(goal.context, links, (x) => x, inner.first(restatements(goal, type)));
}

/** Calls are opened by their equation only if none computes, and those with a clause first. */
function unfolded(
  goal: Goal,
  type: Term,
  names: readonly Name[],
  hypothesis?: Head,
): { type: Term; links: Link[] } {
  const { context } = goal;
  const [unfolder, links] = [new Unfolder(context), [] as Link[]];
  for (const name of names) {
    const head = headMeant(resolve(context, name));
    const parts = head && hasEquation(head) ? [...subtermsOf(erase(type))] : [];
    const all = parts.flatMap(
      (part) => (headOf(part) === head && opening(context, unfolder, part)) || [],
    );
    if (
      all.length === 0 ||
      all.some(({ before }) => unfolder.step(head!.term, applicationOf(before).args))
    ) {
      type = withUnfolded(goal, type, name, hypothesis);
      continue;
    }
    const chosen = all.some(({ isChosen }) => isChosen)
      ? all.filter(({ isChosen }) => isChosen)
      : all;
    const slots = new Map(chosen.map((step) => [new Head('call'), step]));
    const skeleton = [...slots].reduce(
      (rest, [slot, { before }]) => replaced(rest, before, slot.term),
      erase(type),
    );
    const values = new Map([...slots].map(([slot, { before }]) => [slot, before]));
    for (const [slot, { after, proof }] of slots) {
      const others = new Map(values);
      if (mentions(skeleton, slot))
        links.push({ proof, frame: (x) => substitute(skeleton, others.set(slot, x)) });
      values.set(slot, after);
    }
    type = substitute(skeleton, values);
  }
  return { type, links };
}

/** The functions in `type` that only their equations may open. */
export const openableIn = ({ context }: Goal, type: Term): Name[] =>
  headsIn(type)
    .filter(hasEquation)
    .flatMap((head) =>
      context.scope
        .namesOf(head)
        .slice(0, 1)
        .map(({ name }) => build.identifier(name)),
    );

export function withUnfolded(goal: Goal, type: Term, name: Name, hypothesis?: Head): Term {
  const { context } = goal;
  const head = headMeant(resolve(context, name));
  if (!head || roleOf(head.term) || !isFolded(head.value, context.opacity)) {
    refuse('not-a-definition', `${name.text} has no definition that can be unfolded here.`, name);
  }
  if (!mentions(type, head)) {
    const where = hypothesis?.name ?? 'the goal';
    refuse('no-progress', `${name.text} does not occur in ${where}:\n  ${goal.show(type)}`, name);
  }
  const unfolder = new Unfolder(context);
  let unwritable: Term | undefined;

  /**
   * Where the body would show a `λ` or run an encoding, the step that it makes is shown instead.
   */
  const expand = (args: Term[]): Term => {
    const clauses = functions.get(head);
    const reached = clauses && unfolder.step(head.term, args);
    if (reached && unfolder.canWrite(reached)) return reached;
    // A recursion that is stuck is no match that could be written out.
    if (clauses?.knot) return core.apps(head.term, args);
    const body = head.isType
      ? typeApps(termOf(head.definition!), args)
      : betaNormal(core.apps(erasureOf(head), args));
    const runsArgument = args.some(
      (part) => headOf(part) === headOf(body) && unfolder.isValue(erase(part)),
    );
    const isPlain =
      unfolder.canWrite(body) && !runsArgument && !someSubterm(body, ({ tag }) => tag === 'lam');
    const step =
      isPlain || head.isType
        ? undefined
        : unfolder.step(
            head.term,
            args.map((part) => unfolder.term(part)),
          );
    if (step) return betaNormal(step);
    if (unfolder.canWrite(body)) return body;
    unwritable = body;
    return head.isType ? typeApps(head.term, args) : core.apps(head.term, args);
  };

  const visit = (term: Term): Term => {
    if (!mentions(term, head)) return term;
    const isType = core.isTypeTerm(term) || isKind(term);
    const plain = isType ? term : erase(term);
    const { fn, args } = applicationOf(plain);
    return fn === head.term ? expand(args.map(visit)) : mapOpened(plain, visit);
  };

  const result = visit(type);
  if (functions.has(head) && !unwritable && sameTerm(erase(result), erase(type))) {
    const advice = 'Use `cases` on the argument that it matches.';
    refuse('no-progress', `No clause of ${name.text} applies yet. ${advice}`, name);
  }
  if (unwritable && sameTerm(erase(result), erase(type))) {
    const missing = headOf(
      [...subtermsOf(unwritable)].find((part) => part.tag === 'ref' && !unfolder.canWrite(part))!,
    )!;
    notInScope(context, missing, `${name.text} is defined with`, name);
  }
  return result;
}
