import test from 'ava';
import { erase } from '../../src/core/erase.ts';
import { classifierOf } from '../../src/core/quote.ts';
import { withBudget } from '../../src/kernel/budget.ts';
import { hypothesesOf } from '../../src/elaborate/names.ts';
import { Completion } from '../../src/rewriting/completion.ts';
import { equationBy } from '../../src/rewriting/congruence.ts';
import { Effort, Exhausted } from '../../src/rewriting/effort.ts';
import { Chains, endOf } from '../../src/rewriting/chains.ts';
import { RuleSet } from '../../src/rewriting/ruleset.ts';
import * as build from '../../src/syntax/build.ts';
import { newDocument } from '../../src/document/document.ts';
import { Proof } from '../../src/document/proof.ts';
import { workOn } from '../../src/tactics/line.ts';
import { Goal } from '../../src/tactics/goal.ts';
import { cases, newWorkspace } from '../support/checking.ts';

const workspace = newWorkspace();
const HEADER = `import Prelude.
data T : ★ = | tip : T | fork : T ➔ T ➔ T.
it : Π a b c : Nat. Π s t : T. `;

/** Runs `work` on the equation `claim`, with `premises` as hypotheses. */
function on(premises, claim, work, effort = 100_000) {
  const names = premises.map((_, i) => `h${i}`).join(' ');
  const text = `${HEADER}${[...premises, claim].join(' ➔ ')} = λ a b c s t ${names}. ●.`;
  const proof = Proof.of({ workspace, directory: cases }, newDocument(text));
  const { state, id } = workOn(proof, proof.goals[0]);
  const goal = Goal.of(state, id);
  withBudget(10_000_000, () => {
    const { context, type } = goal;
    const facts = hypothesesOf(context).map((variable) => ({
      expr: build.name(variable.name),
      type: classifierOf(variable),
      variable,
    }));
    const set = new RuleSet(context, [type, ...facts.map((f) => f.type)], new Effort(effort));
    const [left, right] = set.terms.sidesOf(type);
    work({
      ...set,
      goal,
      left,
      right,
      rewriter: new Chains(set.terms, set.rules),
      complete: () => new Completion(set, context, facts),
      proves: (found) => goal.accepts(equationBy(context, left, right, found, build.beta())),
    });
  });
}

test('the bank makes terms that compute alike one object', (t) => {
  on([], 'add (suc a) b ≃ suc (add a b)', ({ goal, terms, left, right }) => {
    t.is(left, right);
    t.not(terms.share(erase(goal.type.left)), left);
    t.is(terms.share(erase(goal.type.right)), left);
  });
});

test('the order puts a function above those that define it, and a term above its parts', (t) => {
  on([], 'mul a (add b c) ≃ add (mul a b) (mul a c)', ({ terms, left, right }) => {
    t.true(terms.exceeds(left, right));
    t.false(terms.exceeds(right, left));
    for (const part of terms.argsOf(right)) t.true(terms.exceeds(right, part));
  });
});

test('ordered rewriting sorts the operands of a commutative operation', (t) => {
  on([], 'add (add c 0) (add a b) ≃ add b (add c a)', ({ rewriter, left, right, proves }) => {
    const chains = { left: rewriter.normalise(left), right: rewriter.normalise(right) };
    t.is(endOf(left, chains.left), endOf(right, chains.right));
    t.true(proves(chains));
  });
});

test('a chain is found between equal terms only', (t) => {
  on([], 'suc (mul a b) ≃ add 1 (mul b a)', ({ rewriter, left, right, proves }) =>
    t.true(proves(rewriter.connect(left, right, 30))),
  );
  on([], 'mul a b ≃ add b a', ({ rewriter, left, right }) =>
    t.is(rewriter.connect(left, right, 30), undefined),
  );
});

test('rewriting stops when its effort is spent', (t) => {
  const search = ({ rewriter, left, right }) => rewriter.connect(left, right, 1000);
  t.throws(() => on([], 'mul (add a b) (add b c) ≃ a', search, 200), { instanceOf: Exhausted });
});

for (const [what, premises, claim] of [
  ['congruence', ['a ≃ b', 'c ≃ b'], 'mul a a ≃ mul c b'],
  ['the injectivity of an encoded constructor', ['suc (suc a) ≃ suc (suc b)'], 'b ≃ a'],
  ['the injectivity of a declared constructor', ['fork s tip ≃ fork t t'], 's ≃ tip'],
]) {
  test(`completion reasons by ${what}`, (t) => {
    on(premises, claim, ({ complete, left, right, proves }) => {
      t.is(complete().absurdity, undefined);
      t.true(proves(complete().connect(left, right, 1)));
    });
  });
}

test('completion finds that distinct constructors are equated', (t) => {
  on(['a ≃ suc b', 'add a c ≃ 0'], 'b ≃ c', ({ complete, goal }) =>
    t.true(goal.accepts(build.delta(undefined, complete().absurdity.proof(goal.context)))),
  );
});
