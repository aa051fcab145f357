// Ground completion of the equations among some hypotheses, modulo the lemmas, with injective and
// distinct constructors.

import { equation } from '../core/build.ts';
import { mentions, someSubterm } from '../core/inspect.ts';
import type { Context } from '../elaborate/context.ts';
import { isFalseEquation } from '../elaborate/patterns/no-confusion.ts';
import { shapeOf } from '../elaborate/unfolding.ts';
import { isGlobal } from '../kernel/definitions.ts';
import type { Term } from '../kernel/term.ts';
import { reversed } from '../meta/trees.ts';
import type { Expr } from '../syntax/tree.ts';
import { type Chains, endOf, type Join } from './chains.ts';
import { against } from './congruence.ts';
import type { Equality } from './injectivity.ts';
import type { Fact } from './lemmas.ts';
import type { Rewrite, Rule } from './rewriter.ts';
import { HYPOTHESIS_COST } from './rules.ts';
import type { RuleSet } from './ruleset.ts';

const MOST_CONSEQUENCES = 60;
const LONG_CHAIN = 10;
/** How many terms a chain of rewrites may be looked for among, by the depth that is left. */
const EXPANSIONS = [12, 30, 120, 400, 1000];
const QUICK_SEARCH = EXPANSIONS[0]!;

export class Completion {
  /** A proof of an equation between distinct values, if one follows. */
  readonly absurdity: Equality | undefined;
  readonly equalities: Equality[] = [];
  private readonly chains: Chains;
  /** For each pair of terms, the longest search that has failed to connect them. */
  private readonly failures = new Map<Term, Map<Term, number>>();

  constructor(
    private readonly lemmas: RuleSet,
    private readonly context: Context,
    facts: readonly Fact[],
  ) {
    const { terms } = lemmas;
    const given = facts.flatMap(({ expr, type }): Equality[] => {
      const shape = shapeOf(context, type);
      if (shape.tag !== 'equation') return [];
      const [left, right] = terms.sidesOf(shape);
      return [{ left, right, proof: () => expr }];
    });
    const general = [...facts.flatMap((fact) => lemmas.rulesOf(context, fact)), ...lemmas.rules];
    const consequences: Rule[] = [];
    const chains = (): Chains =>
      lemmas.chainsBy(context, [
        ...general,
        ...consequences,
        ...this.equalities.map(ruleForNormalising),
      ]);
    this.absurdity =
      given.find(({ left, right }) => this.clash(left, right)) ??
      this.complete(given, chains, consequences);
    this.chains = chains();
  }

  /** Tries a short search, then normal forms, then a longer search from either pair. */
  connect(left: Term, right: Term, depth: number | 'at once'): Join | undefined {
    const expansions =
      depth === 'at once' ? QUICK_SEARCH : (EXPANSIONS[depth] ?? EXPANSIONS.at(-1)!);
    const tried = this.failures.get(left) ?? new Map<Term, number>();
    this.failures.set(left, tried);
    if ((tried.get(right) ?? -1) >= expansions) return undefined;
    const { chains } = this;
    const quick = chains.connect(left, right, QUICK_SEARCH);
    if (depth === 'at once')
      return quick && quick.left.length + quick.right.length <= 2 ? quick : undefined;
    if (quick) return quick;

    const [ours, theirs] = [chains.normalise(left), chains.normalise(right)];
    const [a, b] = [endOf(left, ours), endOf(right, theirs)];
    const length = ours.length + theirs.length;
    // A long chain is a last resort: another kind of step may well make a shorter proof.
    if (a === b && length > LONG_CHAIN * (depth + 1) ** 2) return undefined;
    if (a === b)
      return (length > 3 && chains.connect(left, right, 10 * length)) || toFirstJoin(ours, theirs);
    if (expansions > QUICK_SEARCH && !this.clash(a, b)) {
      const direct = chains.connect(left, right, expansions);
      if (direct) return direct;
      const rest = length > 0 && chains.connect(a, b, expansions);
      if (rest) return { left: [...ours, ...rest.left], right: [...theirs, ...rest.right] };
    }
    tried.set(right, expansions);
    return undefined;
  }

  normalise(term: Term): Rewrite[] {
    return this.chains.normalise(term);
  }

  private clash(left: Term, right: Term): boolean {
    const { terms } = this.lemmas;
    const isRigid = (term: Term): boolean => term.tag === 'lam' || terms.unfolder.isValue(term);
    return (
      left !== right &&
      isRigid(left) &&
      isRigid(right) &&
      isFalseEquation(this.context, equation(left, right))
    );
  }

  /** Rewrites the equations with one another, and takes constructors off, until nothing changes. */
  private complete(
    pending: Equality[],
    chains: () => Chains,
    consequences: Rule[],
  ): Equality | undefined {
    const { terms, injectivity } = this.lemmas;
    const { equalities } = this;
    for (let count = 0; pending.length > 0 && count < MOST_CONSEQUENCES; count++) {
      const next = pending.shift()!;
      const isSplit = ({ left, right }: Equality): boolean =>
        left !== right &&
        terms.headOf(left) === terms.headOf(right) &&
        terms.unfolder.isValue(left);
      const current = isSplit(next) ? next : reduced(chains(), next);
      if (current.left === current.right) continue;
      if (this.clash(current.left, current.right)) return current;
      const fields = isSplit(current) ? injectivity.fieldsOf(current) : [];
      for (const field of fields)
        consequences.push(ruleForSearch(field), ruleForSearch(flipped(field)));
      pending.push(...fields);
      if (fields.length > 0) continue;

      const oriented = this.pointsRight(current) ? current : flipped(current);
      const reducible = (side: Term): boolean =>
        someSubterm(side, (part) => part === oriented.left);
      for (const other of equalities.splice(0)) {
        (reducible(other.left) || reducible(other.right) ? pending : equalities).push(other);
      }
      equalities.push(oriented);
    }
    return undefined;
  }

  /** A variable is replaced by what it equals; otherwise the greater side is. */
  private pointsRight({ left, right }: Equality): boolean {
    const isFree = (side: Term, other: Term): boolean =>
      side.tag === 'ref' && !isGlobal(side.head) && !mentions(other, side.head);
    const [ours, theirs] = [isFree(left, right), isFree(right, left)];
    return ours === theirs ? this.lemmas.terms.exceeds(left, right) : ours;
  }
}

const flipped = ({ left, right, proof }: Equality): Equality => ({
  left: right,
  right: left,
  proof: (context) => reversed(proof(context)),
});

const ruleForSearch = ({ left, right, proof }: Equality): Rule => ({
  variables: [],
  from: left,
  to: right,
  proof,
  use: 'never',
  cost: HYPOTHESIS_COST,
});

const ruleForNormalising = (equality: Equality): Rule => ({
  ...ruleForSearch(equality),
  use: 'always',
  earlyAbove: 0,
});

function reduced(chains: Chains, equality: Equality): Equality {
  const [ours, theirs] = [chains.normalise(equality.left), chains.normalise(equality.right)];
  const byLemma = [...ours, ...theirs].filter(({ rule }) => rule.cost > HYPOTHESIS_COST);
  if (byLemma.length > LONG_CHAIN / 2) return equality;
  const [left, right] = [endOf(equality.left, ours), endOf(equality.right, theirs)];
  const proof = (context: Context): Expr => {
    const given = equality.proof(context);
    const half = against(context, ours, (x) => equation(x, equality.right), given);
    return against(context, theirs, (x) => equation(left, x), half);
  };
  return { left, right, proof };
}

/** Two chains to one term need only run until they first meet. */
function toFirstJoin(left: Join['left'], right: Join['right']): Join {
  for (const [i, { before }] of left.entries()) {
    const j = right.findIndex((step) => step.before === before);
    if (j >= 0) return { left: left.slice(0, i), right: right.slice(0, j) };
  }
  return { left, right };
}
