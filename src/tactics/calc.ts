// `calc`: a chain of relations, joined by rewriting and by the lemmas marked `@[trans]`.

import { applicationOf, headOf } from '../core/applications.ts';
import { classifierOf, quote } from '../core/quote.ts';
import { declare, typeApps } from '../core/substitute.ts';
import { openTelescope } from '../core/telescope.ts';
import type { Context } from '../elaborate/context.ts';
import { agree } from '../elaborate/infer/matcher.ts';
import { Unifier } from '../elaborate/infer/unify.ts';
import { checkClassifier } from '../elaborate/rules/classifiers.ts';
import { MARKED } from '../elaborate/scope.ts';
import { evaluate } from '../kernel/evaluate.ts';
import type { Head } from '../kernel/value.ts';
import { freshName } from '../meta/names.ts';
import { refuse } from '../meta/refusal.ts';
import { namesIn, reversed } from '../meta/trees.ts';
import { write, writeCall, writeGlobal } from '../meta/write.ts';
import * as build from '../syntax/build.ts';
import { type Expr, type Name, nowhere, type Span } from '../syntax/tree.ts';
import type { Goal } from './goal.ts';
import type { Call } from './script.ts';

/** That `relate(left, right)` holds. */
interface Related {
  readonly left: Expr;
  readonly right: Expr;
  readonly relation: Name;
  readonly relate: (left: Expr, right: Expr) => Expr;
  readonly proof: Expr;
}

const statementOf = ({ left, right, relate }: Related): Expr => relate(left, right);
const isEquation = ({ relation }: Related): boolean => relation.text === '≃';

export function calc(goal: Goal, call: Call): Expr {
  const links = linksOf(goal.context, call);
  // The links are arguments, so that they are goals in their own order, and none sees another.
  const taken = links.flatMap((link) => [...namesIn(statementOf(link))]);
  let context = goal.context.restart();
  const names = links.map((link) => {
    const name = freshName(context, 'link', taken);
    context = context.bind(declare(name, checkClassifier(context, statementOf(link))));
    return name;
  });
  const whole = links
    .map((link, i): Related => ({ ...link, proof: build.name(names[i]!) }))
    .reduce((a, b) => joined(context, a, b, freshName(context, 'x', taken)));
  const proved = checkClassifier(context, statementOf(whole));
  if (!agree(goal.context.restart(), evaluate(proved), evaluate(goal.type))) {
    const rows = `  goal   ${goal.show()}\n  chain  ${goal.show(proved)}`;
    refuse('type-mismatch', `This chain does not prove the goal.\n${rows}`, call);
  }
  const fn = links.reduceRight(
    (body, link, i) => build.binder('λ', names[i]!, statementOf(link), body),
    whole.proof,
  );
  return goal.first([links.reduce((applied, { proof }) => build.apply(applied, proof), fn)]);
}

/** Splits the chain at each operator that stands for a type. */
function linksOf(context: Context, call: Call): Related[] {
  const isRelation = ({ text }: Name): boolean =>
    text === '≃' || !!context.lookupGlobal(text)?.meaning.definition.head?.isType;
  const sides: { relation?: Name; operands: Expr[]; operators: Name[]; proof?: Expr }[] = [];
  for (const part of call.links!) {
    const side = sides.at(-1)!;
    if ('proof' in part) {
      if (!side.relation || side.proof) usage(part.proof);
      side.proof = part.proof;
    } else if (!part.operator || isRelation(part.operator)) {
      sides.push({
        ...(part.operator && { relation: part.operator }),
        operands: [part.operand],
        operators: [],
      });
    } else {
      if (side.proof) usage(part.operator);
      side.operands.push(part.operand);
      side.operators.push(part.operator);
    }
  }
  if (sides.length < 2) usage(call);
  const terms = sides.map(({ operands, operators }) => chain(operands, operators));
  return sides.slice(1).map(({ relation, proof = build.hole() }, i) => {
    const relate = (left: Expr, right: Expr): Expr =>
      relation!.text === '≃'
        ? { kind: 'infix', operator: '≃', left, right, braceless: true, ...nowhere }
        : chain([left, right], [relation!]);
    return { left: terms[i]!, right: terms[i + 1]!, relation: relation!, relate, proof };
  });
}

const usage = (at: Span): never =>
  refuse('usage', 'Write a chain of relations, as in `calc a ≃ b by { simp } ≤ c`.', at);

const chain = (operands: Expr[], operators: Name[]): Expr =>
  operators.length === 0
    ? operands[0]!
    : { kind: 'chain', operands, operators, start: operands[0]!.start, end: operands.at(-1)!.end };

/** `x` is a name that is free for a guide. */
function joined(context: Context, a: Related, b: Related, x: string): Related {
  const ends = { left: a.left, right: b.right };
  if (!isEquation(a) && !isEquation(b)) return { ...ends, ...byLemma(context, a, b) };
  const { relation, relate, proof: body } = isEquation(b) ? a : b;
  const [equation, guide] = isEquation(b)
    ? [reversed(b.proof), relate(a.left, build.name(x))]
    : [a.proof, relate(build.name(x), b.right)];
  const step = build.rho(equation, body, { guide: build.guide(x, guide) });
  return { ...ends, relation, relate, proof: build.chi(relate(a.left, b.right), step) };
}

/** By the latest lemma of the form `… ➔ R a b ➔ S b c ➔ T a c` that fits. */
function byLemma(context: Context, a: Related, b: Related): Omit<Related, 'left' | 'right'> {
  const facts = [a, b].map((each) => checkClassifier(context, statementOf(each)));
  const marked = context.scope.entries(MARKED, 'trans');
  for (const { name, entry } of marked.toReversed()) {
    const unifier = new Unifier(context);
    const { variables, result } = openTelescope(quote(entry.typed.type), { bind: unifier.bind });
    const premises = variables.slice(-2);
    const fits = (premise: Head, i: number): boolean =>
      headOf(classifierOf(premise)) === headOf(facts[i]!) &&
      unifier.unify(classifierOf(premise), facts[i]!);
    if (premises.length < 2 || !premises.every(fits)) continue;
    const { fn, args } = applicationOf(unifier.resolve(result));
    const relation = write(context, typeApps(fn, args.slice(0, -2)));
    const given = new Map(premises.map((premise, i) => [premise, [a, b][i]!.proof]));
    return {
      relation: build.identifier(
        context.scope.operatorFor(headOf(fn)!)?.origin.name ?? headOf(fn)!.name,
      ),
      relate: (left, right) => build.call(relation, [left, right]),
      proof: writeCall(context, unifier, writeGlobal(context, name), variables, 'types', (x) =>
        given.get(x),
      ),
    };
  }
  const wanted = `a ${a.relation.text} b ➔ b ${b.relation.text} c ➔ …`;
  return refuse('type-mismatch', `No lemma of the form ${wanted} is marked @[trans].`, b.relation);
}
