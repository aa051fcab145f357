// Following a case tree with types: which clauses are reached, which cases are missing, and the
// proof that in every case the matcher comes to its clause.

import { delta, identity, letIn } from '../../core/build.ts';
import {
  type CaseTree,
  erasureOfTree,
  fieldAt,
  keptFieldsAt,
  type Matcher,
  type Occurrence,
  type Pattern,
  scrutineeAt,
  type Switch,
} from '../../core/case-tree.ts';
import { erase } from '../../core/erase.ts';
import { memo } from '../../core/memo.ts';
import { asSuccessor } from '../../core/numerals.ts';
import { bindAll } from '../../core/quote.ts';
import { abstractAll, declare, replace } from '../../core/substitute.ts';
import { convertible } from '../../kernel/convert.ts';
import { evaluate } from '../../kernel/evaluate.ts';
import { isKind, type Term } from '../../kernel/term.ts';
import { Head } from '../../kernel/value.ts';
import { nowhere, type Span } from '../../syntax/tree.ts';
import type { Context } from '../context.ts';
import { datatypeOf } from '../datatypes/view.ts';
import { show } from '../display/display.ts';
import { Abandoned, fail } from '../failure.ts';
import { restsOnPendingType } from '../holes.ts';
import { ChurchSplit } from './church.ts';
import { Elimination, rebuildsSame, rewriting } from './elimination.ts';
import { type Judgement, statementOf } from './lemmas.ts';
import { isFalseEquation } from './no-confusion.ts';
import { refuteCycle } from './no-cycle.ts';
import { eliminationByNumeral, selecting } from './numerals.ts';
import { forAll, generalised, instantiated, type Refinement } from './refinement.ts';
import { warnOfNamesake, wrongFields } from './resolve.ts';
import { type Goal, Split } from './specialise.ts';
import { variantsOfType } from './variants.ts';

/** What the proof needs once the clauses have been elaborated. */
export interface Conclusion {
  /** Of the whole match, or of `run` in its place, over the alternatives as they read there. */
  readonly goal: (refinement: Refinement, run?: (alternatives: Term[]) => Term) => Judgement;
  readonly leaf: (clause: number, refinement: Refinement) => Term;
  /** What a recursion hands through the match, as its last argument. */
  readonly handed: Term | undefined;
}

export type Proof = (conclusion: Conclusion) => Term;

export function splitAt(
  context: Context,
  refinement: Refinement,
  occurrence: Occurrence,
  at: Span,
): Split {
  const { type } = refinement.known.get(occurrence)!;
  const elimination = Elimination.of(context, type, false);
  if (elimination) return new Split(context, refinement, occurrence, elimination);
  if (restsOnPendingType(type)) throw new Abandoned();
  const message =
    'Only a datatype can be matched, or an encoding whose induction principle is in scope. This has type';
  return fail('not-a-datatype', at, `${message}\n  ${show(context, type)}`);
}

/** What is known once a clause's patterns have matched; nothing if they cannot. */
export function narrow(
  context: Context,
  start: Refinement,
  patterns: readonly Pattern[],
): Refinement | undefined {
  const within = (
    refinement: Refinement | undefined,
    pattern: Pattern,
    occurrence: Occurrence,
  ): Refinement | undefined => {
    if (!refinement) return undefined;
    const { type } = refinement.known.get(occurrence)!;
    if (pattern.kind === 'variable') {
      // A constructor that lacks its fields would otherwise match everything.
      const head = context.scope.lookup(pattern.name)?.definition.head;
      const own = head && variantsOfType(context, type)?.constructors.find((c) => c.head === head);
      if (own) wrongFields(pattern.name, own.modes, pattern.at);
      if (pattern.name !== '_')
        warnOfNamesake(context, pattern.name, pattern.at, datatypeOf(context, type)?.constructors);
      return refinement;
    }
    const { variants, index, fields, at } = pattern;
    if (variants.numeral) {
      if (!convertible(evaluate(type), evaluate(variants.numeral.type), context.opacity))
        fail('bad-pattern', at, `This numeral is not of the type ${show(context, type)}.`);
      const elimination = eliminationByNumeral(variants, () => new Head('b'));
      return new Split(context, refinement, occurrence, elimination).branch(0, 0).refinement;
    }
    const { head } = variants.constructors[index]!;
    const split =
      ChurchSplit.of(context, refinement, occurrence) ??
      splitAt(context, refinement, occurrence, at);
    const position = split.constructors.indexOf(head);
    if (position < 0)
      fail('bad-pattern', at, `${head.name} is not a constructor of ${show(context, type)}.`);
    return fields.reduce(
      (inner, field, i) => within(inner, field, fieldAt(occurrence, index, i)),
      split.branch(position, index).refinement,
    );
  };
  return patterns.reduce<Refinement | undefined>(
    (refinement, pattern, i) => within(refinement, pattern, scrutineeAt(i)),
    start,
  );
}

/** With more cases missing than this, the rest are not looked for. */
export const MOST_MISSING = 1000;

type Choices = ReadonlyMap<Occurrence, readonly [Switch, index: number]>;

/** The proof for a subroutine, in a case that is as general as its clauses allow. */
interface Lemma {
  readonly variable: Head;
  readonly tree: Switch;
  readonly refinement: Refinement;
  readonly copies: readonly Head[];
  readonly prove: Proof;
}

export class Coverage {
  /** For each clause that is reached, what is known at each of its leaves. */
  readonly reached = new Map<number, Refinement[]>();
  /** The variables from outside that some case gives a value or another type. */
  readonly refined = new Set<Head>();
  readonly missing: Pattern[][] = [];
  /** The splits of Church encodings. */
  readonly unrefined = new Set<Switch>();
  /** Each after those that it uses. */
  private readonly lemmas: Lemma[] = [];
  /** For each subroutine that has been met, its lemma, by how many variables were `refined` then. */
  private readonly met = new Map<Switch, Map<number, Lemma | undefined>>();
  private mostMissing = MOST_MISSING;

  constructor(
    private readonly context: Context,
    private readonly matcher: Matcher,
    private readonly start: Refinement,
    private readonly at: Span,
    private readonly keepsAll = !!context.recursion?.unfolding,
  ) {}

  note({ known }: Refinement): void {
    for (const origin of known.keys()) if (typeof origin !== 'string') this.refined.add(origin);
  }

  cover(): Proof {
    const prove = this.explore(this.matcher.tree, this.start, new Map());
    const { lemmas } = this;
    const variables = lemmas.map(({ variable }) => variable);
    return (conclusion) =>
      bindAll(variables, prove(conclusion), ({ name }, body, _, i) => {
        const { tree, refinement, copies, prove } = lemmas[i]!;
        const claim = statementOf(conclusion.goal(refinement, runOf(tree, refinement)));
        const proof = abstractAll(generalised(copies, prove(conclusion)), variables, i);
        return letIn(true, name, forAll(copies, claim), proof, body);
      });
  }

  private explore(tree: CaseTree, refinement: Refinement, choices: Choices): Proof {
    this.note(refinement);
    const lemma = tree.kind === 'switch' && this.lemmaFor(tree, choices);
    if (!lemma) return this.exploreHere(tree, refinement, choices);
    const { variable, copies } = lemma;
    return () => instantiated(variable.term, copies, lemma.refinement.valuesIn(refinement, copies));
  }

  /**
   * From the second case that comes to a subroutine, it is proved once for all. A measure's goals and
   * a function's principle may need all that led to a clause, so there nothing is forgotten.
   */
  private lemmaFor(tree: Switch, choices: Choices): Lemma | undefined {
    if (!tree.subroutine || this.keepsAll) return undefined;
    const lemmas = this.met.get(tree);
    if (!lemmas) return void this.met.set(tree, new Map());
    return memo(lemmas, this.refined.size, () => this.proveInGeneral(tree, choices));
  }

  /** Nothing if the choices that no clause below asks for are needed to rule out a case. */
  private proveInGeneral(tree: Switch, all: Choices): Lemma | undefined {
    const asked = new Set(
      tree.subroutine!.clauses.flatMap((clause) =>
        this.matcher.clauses[clause]!.flatMap((pattern, i) => testedBy(pattern, scrutineeAt(i))),
      ),
    );
    const choices = new Map([...all].filter(([occurrence]) => asked.has(occurrence)));
    const narrowed = narrow(this.context, this.start, this.patternsFor(choices));
    if (!narrowed) return undefined;
    const { refinement, copies } = narrowed.substituted(new Map(), narrowed.local(this.refined));
    const [{ length }, { mostMissing }] = [this.missing, this];
    this.mostMissing = length + 1;
    const prove = this.exploreHere(tree, refinement, choices);
    this.mostMissing = mostMissing;
    if (this.missing.splice(length).length > 0) return undefined;
    this.lemmas.push({ variable: new Head('covered'), tree, refinement, copies, prove });
    return this.lemmas.at(-1);
  }

  private exploreHere(tree: CaseTree, refinement: Refinement, choices: Choices): Proof {
    if (tree.kind === 'leaf') {
      if (!this.reached.get(tree.clause)?.push(refinement))
        this.reached.set(tree.clause, [refinement]);
      return ({ leaf }) => leaf(tree.clause, refinement);
    }
    if (this.missing.length >= this.mostMissing) return () => identity;
    // Below a split of a Church encoding, the matcher no longer computes to what is left of it. Nor
    // need it in the lemma for a subroutine.
    const isApart =
      (tree.kind === 'switch' && tree.subroutine) ||
      [...choices.values()].some(
        ([x]) => x.subroutine ?? x.variants.kleene ?? x.variants.numeral ?? this.unrefined.has(x),
      );
    const goalIn = (conclusion: Conclusion): Goal => {
      return (here) => conclusion.goal(here, isApart ? runOf(tree, here) : undefined);
    };
    if (tree.kind === 'missing') {
      const refute = this.refutation(refinement);
      if (!refute) this.missing.push(this.patternsFor(choices));
      return (conclusion) => refute!(goalIn(conclusion));
    }
    if (tree.variants.numeral) return this.exploreNumeral(tree, refinement, choices);
    const known = choices.get(tree.occurrence)?.[0].variants.numeral?.term;
    if (known && asSuccessor(known) === known) {
      const message = `One clause matches ${show(this.context, known)} where another takes the number apart, and that is too large to count through. Match on this number in a match of its own.`;
      fail('limit', this.at, message);
    }
    const church = ChurchSplit.of(this.context, refinement, tree.occurrence);
    if (church) return this.exploreChurch(tree, church, refinement, choices);
    const split = splitAt(this.context, refinement, tree.occurrence, this.at);
    const branches = split.constructors.map((constructor, position): Proof => {
      const index = tree.variants.constructors.findIndex(({ head }) => head === constructor);
      const { refinement: inner, prove } = split.branch(position, index);
      const rest =
        inner &&
        this.explore(
          tree.branches[index]!,
          inner,
          new Map(choices).set(tree.occurrence, [tree, index]),
        );
      return (conclusion) =>
        prove(goalIn(conclusion), rest && this.withParts(tree, index, inner, conclusion, rest));
    });
    return (conclusion) =>
      split.prove(
        goalIn(conclusion),
        branches.map((branch) => branch(conclusion)),
      );
  }

  /** The goal is stated with a variable for the test, which would be slow to run. */
  private exploreNumeral(tree: Switch, before: Refinement, choices: Choices): Proof {
    const { occurrence, variants } = tree;
    let outcome: Head;
    const elimination = eliminationByNumeral(variants, () => outcome);
    const split = new Split(this.context, before, occurrence, elimination);
    const branches = tree.branches.map((branch, index): Proof => {
      const { refinement, prove } = split.branch(index, index);
      // To be another number is no pattern, so that choice has a place of its own.
      const chosen = new Map(choices).set(`${occurrence}≠`, [tree, index]);
      if (index === 0) chosen.set(occurrence, [tree, index]);
      const rest = refinement && this.explore(branch, refinement, chosen);
      return (conclusion) =>
        prove((here) => conclusion.goal(here, runOf(branch, here)), rest?.(conclusion));
    });
    return (conclusion) => {
      const proved = branches.map((branch) => branch(conclusion));
      const { test, bool } = variants.numeral!;
      outcome = declare('b', bool);
      const goal: Goal = (here) =>
        conclusion.goal(here, (alternatives) =>
          selecting(
            outcome.term,
            tree.branches.map((branch) => runOf(branch, here)(alternatives)),
          ),
        );
      return replace(split.prove(goal, proved), outcome, test(erase(before.valueOf(occurrence)!)));
    };
  }

  private exploreChurch(
    tree: Switch,
    split: ChurchSplit,
    before: Refinement,
    choices: Choices,
  ): Proof {
    this.unrefined.add(tree);
    const branches = split.constructors.map((constructor, position) => {
      const index = tree.variants.constructors.findIndex(({ head }) => head === constructor);
      const { refinement } = split.branch(position, index);
      const chosen = new Map(choices).set(tree.occurrence, [tree, index]);
      const run = runOf(tree.branches[index]!, refinement);
      return { refinement, run, prove: this.explore(tree.branches[index]!, refinement, chosen) };
    });
    return (conclusion) => {
      const { goal, handed } = conclusion;
      const proved = branches.map(({ refinement, run, prove }) => {
        const { erasure } = goal(refinement, run);
        return {
          erasure: handed && erasure.tag === 'app' ? erasure.fn : erasure,
          proof: prove(conclusion),
        };
      });
      return split.prove(tree.variants, goal(before).type, proved, handed);
    };
  }

  /** Puts back the parts that Kleene's destructor has rebuilt. */
  private withParts(
    { occurrence, variants, branches }: Switch,
    index: number,
    refinement: Refinement,
    conclusion: Conclusion,
    rest: Proof,
  ): Term {
    const { kleene } = variants;
    const parts = keptFieldsAt(occurrence, variants, index).filter(
      (_, i) => kleene?.parts[index]![i],
    );
    return parts.reduceRight((proof, part, i) => {
      const { term, type } = refinement.known.get(part)!;
      const later = parts
        .slice(i + 1)
        .map((at) => [at, kleene!.rebuild(erase(refinement.valueOf(at)!))] as const);
      const guide = (place: Term): Term =>
        statementOf(
          conclusion.goal(
            refinement,
            runOf(branches[index]!, refinement, [[part, place], ...later]),
          ),
        );
      return rewriting(rebuildsSame(this.context, variants, term, type), guide, proof);
    }, rest(conclusion));
  }

  /** A case needs no clause if one of its variables has a false equation or no case for a type. */
  private refutation(refinement: Refinement): ((goal: Goal) => Term) | undefined {
    const { context } = this;
    const absurd = absurdity(context, refinement);
    if (absurd) return () => absurd;
    for (const [occurrence, { term, type }] of refinement.known) {
      if (typeof occurrence !== 'string' || !refinement.flexible(term)) continue;
      const view = datatypeOf(context, type);
      const elimination =
        (view?.isIndexed || view?.constructors.length === 0) &&
        Elimination.of(context, type, false);
      if (!elimination) continue;
      const split = new Split(context, refinement, occurrence, elimination);
      const branches = elimination.constructors.map((_, i) => split.branch(i, i));
      const ends = branches.map(({ refinement }) => refinement && absurdity(context, refinement));
      if (branches.every((branch, i) => !branch.refinement || ends[i]))
        return (goal) =>
          split.prove(
            goal,
            branches.map(({ prove }, i) => prove(goal, ends[i])),
          );
    }
    return undefined;
  }

  private patternsFor(choices: Choices): Pattern[] {
    const patternAt = (occurrence: Occurrence): Pattern => {
      const choice = choices.get(occurrence);
      if (!choice) return { kind: 'variable', name: '_', at: nowhere };
      const [{ variants }, index] = choice;
      const { modes } = variants.constructors[index]!;
      const fields = modes.map((_, i) => patternAt(fieldAt(occurrence, index, i)));
      return { kind: 'constructor', variants, index, fields, at: nowhere };
    };
    return Array.from({ length: this.matcher.scrutineeCount }, (_, i) => patternAt(scrutineeAt(i)));
  }
}

const testedBy = (pattern: Pattern, at: Occurrence): Occurrence[] =>
  pattern.kind === 'variable'
    ? []
    : [at, ...pattern.fields.flatMap((field, i) => testedBy(field, fieldAt(at, pattern.index, i)))];

function runOf(
  tree: CaseTree,
  { known }: Refinement,
  instead: readonly (readonly [Occurrence, Term])[] = [],
): (alternatives: Term[]) => Term {
  const values = [...known].flatMap(([at, { term, type }]) =>
    typeof at === 'string' && !isKind(type) ? [[at, erase(term)] as const] : [],
  );
  return (alternatives) => erasureOfTree(tree, new Map([...values, ...instead]), alternatives);
}

/** A proof of anything, from an equation of the case that is false or cyclic. */
function absurdity(context: Context, { known }: Refinement): Term | undefined {
  for (const [occurrence, { term, type }] of known) {
    if (typeof occurrence !== 'string' || term.tag === 'beta') continue;
    const proof = isFalseEquation(context, type) ? delta(term) : refuteCycle(context, term, type);
    if (proof) return proof;
  }
  return undefined;
}
