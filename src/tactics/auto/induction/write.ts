// From a recorded proof to a surface term. Nothing here is trusted, or checked until it is whole.

import { arrow, equation } from '../../../core/build.ts';
import { sameTerm } from '../../../core/inspect.ts';
import { conjunction, families } from '../../../core/quote.ts';
import { fitScheme } from '../../../elaborate/datatypes/eliminators.ts';
import { datatypeOf } from '../../../elaborate/datatypes/view.ts';
import { legibleTerm } from '../../../elaborate/display/legible.ts';
import type { Term } from '../../../kernel/term.ts';
import type { Head } from '../../../kernel/value.ts';
import { scaffold } from '../../../meta/scaffold.ts';
import { reversed } from '../../../meta/trees.ts';
import { write, writeCall } from '../../../meta/write.ts';
import { guided, stated } from '../../../rewriting/congruence.ts';
import type { Injectivity } from '../../../rewriting/injectivity.ts';
import * as build from '../../../syntax/build.ts';
import type { Expr } from '../../../syntax/tree.ts';
import { fromEmpty } from '../../contradiction.ts';
import { writeCases, writeEliminator, writeMatch } from '../../eliminate/write.ts';
import type { Goal } from '../../goal.ts';
import { successorOf } from './attempt.ts';
import {
  type Clause,
  type Equation,
  type Fact,
  type Induction,
  type Instance,
  instantiated,
  type Lemma,
  mapSides,
  type Path,
  type Proof,
  type Source,
  type Split,
  variablesOf,
} from './clauses.ts';
import type { Naming } from './naming.ts';
import { giveUp } from './sorts.ts';
import { atom, type Node, replace, subtermsIn } from './terms.ts';

/** One rewrite, in a frame. */
interface Rewrite {
  readonly frame: (part: Node) => Node;
  readonly by: Extract<Path, Equation>;
  readonly isBackwards: boolean;
}

function rewritesOf(path: Path, frame = (x: Node): Node => x, isBackwards = false): Rewrite[] {
  if (!path) return [];
  if (path.kind === 'back') return rewritesOf(path.path, frame, !isBackwards);
  if (path.kind === 'within')
    return rewritesOf(path.path, (x) => frame(path.frame(x)), isBackwards);
  if (path.kind !== 'then') return [{ frame, by: path, isBackwards }];
  const parts = isBackwards ? [path.second, path.first] : [path.first, path.second];
  return parts.flatMap((part) => rewritesOf(part, frame, isBackwards));
}

const lambdas = (names: readonly string[], body: Expr): Expr =>
  names.reduceRight((inner, name) => build.lambda(name, inner), body);
const namesOf = (heads: readonly Head[]): string[] => heads.map(({ name }) => name);

export class Writer {
  /** What the terms written so far cite. */
  readonly cited = new Set<Source>();

  constructor(
    private readonly goal: Goal,
    private readonly injectivity: Injectivity,
    /** The type that a goal without a conclusion has. */
    private readonly falsehood: Term,
    /** Whether type arguments are written, as they must be where they cannot be inferred. */
    private readonly isExplicit: boolean,
  ) {}

  lemma(place: Naming, lemma: Lemma): { statement: Expr; proof: Expr } {
    const variables = variablesOf(lemma);
    const [under, heads] = place.bind(variables);
    const [inner, names] = under.name('h', lemma.assumptions);
    return {
      statement: write(place.context, place.statement(lemma, variables, this.falsehood)),
      proof: lambdas(
        [...namesOf(heads), ...names],
        this.proof(inner, lemma.conclusion, lemma.proof),
      ),
    };
  }

  proof(place: Naming, goal: Equation | undefined, proof: Proof): Expr {
    switch (proof.kind) {
      case 'computed':
        return build.beta();
      case 'rewritten': {
        const next = { left: proof.left.right, right: proof.right.right };
        const [ours, theirs] = [rewritesOf(proof.left.path), rewritesOf(proof.right.path)];
        return this.rewriting(place, goal!, ours, theirs, this.proof(place, next, proof.rest));
      }
      case 'clash':
        return build.delta(undefined, this.inferable(place, proof.fact));
      case 'refuted': {
        const goalHere = this.goal.within(place.context, place.claim(goal, this.falsehood));
        const type = proof.instance.source.given?.conclusion ?? this.falsehood;
        return [...fromEmpty(goalHere, this.instance(place, proof.instance), type)][0]!;
      }
      case 'split':
        return this.split(place, goal, proof);
      case 'induction':
        return this.induction(place, goal, proof);
    }
  }

  private value(place: Naming, node: Node): Expr {
    const hasMatch = [...subtermsIn([node])].some(({ fn }) => fn.kind === 'match');
    const restored = hasMatch
      ? legibleTerm(place.context, place.term(node), node.sort.type)
      : undefined;
    return write(place.context, restored ?? place.term(node, true), this.isExplicit);
  }

  private instance(place: Naming, { source, terms, premises }: Instance): Expr {
    this.cited.add(source);
    const values = terms.map((term) => this.value(place, term));
    const proofs = premises.map((premise) => this.checkable(place, premise));
    return (
      source.given?.cite(place.context, values, proofs) ??
      build.call(place.cite(source), [...values, ...proofs])
    );
  }

  private step(place: Naming, { by, isBackwards }: Rewrite): Expr {
    const sides = ({ left, right }: Equation): { left: Term; right: Term } => ({
      left: place.term(left),
      right: place.term(right),
    });
    const proof =
      by.kind === 'instance'
        ? this.instance(place, by)
        : (this.injectivity
            .fieldsOf({ ...sides(by.whole), proof: () => this.inferable(place, by.whole) })
            .find(
              (field) =>
                sameTerm(field.left, place.term(by.left)) &&
                sameTerm(field.right, place.term(by.right)),
            )
            ?.proof(place.context) ?? giveUp());
    return isBackwards ? reversed(proof) : proof;
  }

  /** Rewrites the left side of `goal`, then the right, and goes on with `rest`. */
  private rewriting(
    place: Naming,
    goal: Equation,
    ours: readonly Rewrite[],
    theirs: readonly Rewrite[],
    rest: Expr,
  ): Expr {
    const last = ours.at(-1);
    const middle = last ? last.frame(last.isBackwards ? last.by.left : last.by.right) : goal.left;
    const along = (rewrites: readonly Rewrite[], around: (side: Term) => Term, body: Expr): Expr =>
      rewrites.reduceRight((inner, rewrite) => {
        const hole = atom(0, 'variable', rewrite.by.left.sort);
        const frame = (x: Term): Term => around(place.term(rewrite.frame(hole), false, [hole, x]));
        return guided(place.context, this.step(place, rewrite), frame, inner);
      }, body);
    const right = along(theirs, (side) => equation(place.term(middle), side), rest);
    return along(ours, (side) => equation(side, place.term(goal.right)), right);
  }

  /** A proof of the fact, where its equation is the expected type. */
  private checkable(place: Naming, fact: Fact): Expr {
    const rewrites = rewritesOf(fact.path);
    const [only, second] = rewrites;
    if (only && !second && only.frame(only.by.left) === only.by.left) return this.step(place, only);
    // Steps backwards at the end read better as steps forwards from the other side.
    const turn = rewrites.findLastIndex(({ isBackwards }) => !isBackwards) + 1;
    const theirs = rewrites
      .slice(turn)
      .reverse()
      .map((each) => ({ ...each, isBackwards: false }));
    return this.rewriting(place, fact, rewrites.slice(0, turn), theirs, build.beta());
  }

  private inferable(place: Naming, fact: Fact): Expr {
    const proof = this.checkable(place, fact);
    if (proof.kind !== 'rho' && proof.kind !== 'beta') return proof;
    return stated(place.context, place.term(fact.left), place.term(fact.right), proof);
  }

  private split(place: Naming, goal: Equation | undefined, { subject, cases }: Split): Expr {
    const at = (value: Node): Equation | undefined =>
      goal && mapSides(goal, (side) => replace(side, subject, value));
    const written = cases.map(({ value, equation: source, proof }) => {
      const [withFields, fields] = place.bindFields(value);
      const [inner, names] = withFields.name('eq', [source]);
      return { fields, names, body: this.proof(inner, at(value), proof) };
    });
    const recalls = cases.some(({ equation: source }) => this.cited.has(source));
    const hole = atom(0, 'variable', subject.sort);
    const [under, [x]] = place.bind([hole]);
    const claim = under.claim(at(hole), this.falsehood);
    const motive = families(
      [x!],
      recalls ? arrow(equation(place.term(subject), x!.term), claim) : claim,
    );
    const branches = written.map(({ fields, names, body }) => ({
      fields,
      hypotheses: [],
      body: lambdas(recalls ? names : [], body),
    }));
    return build.call(
      this.elimination(place, subject, motive, undefined, branches),
      recalls ? [build.beta()] : [],
    );
  }

  private induction(outer: Naming, goal: Equation | undefined, induction: Induction): Expr {
    const { subject, generalised, premises, stride, cases } = induction;
    const clause = { premises, conclusion: goal };
    const at = (value: Node): Clause => instantiated(clause, new Map([[subject, value]]));
    const [place, [recursion]] = outer.name('rec', [{}]);
    const [under, [x]] = place.bind([subject]);
    const claims = this.towers(subject, stride, induction).map(({ value, outer: fields }) =>
      under.statement(at(value), [...fields, ...generalised], this.falsehood),
    );
    const all = conjunction(claims);
    const motive = families([x!], stride === 1 ? claims[0]! : all);

    const branches = cases.map(({ value, hypotheses, goals }) => {
      const [withFields, fields] = place.bindFields(value);
      const [inner, names] = withFields.name('ih', hypotheses);
      const [innermost, [type, pair, whole]] = stride === 1 ? [inner, []] : this.pairNames(inner);
      const proofs = goals.map((each) => {
        const [bound, heads] = innermost.bind([...each.outer, ...generalised]);
        const [last, assumptions] = bound.name('h', each.premises);
        return lambdas(
          [...namesOf(heads), ...assumptions],
          this.proof(last, at(each.value).conclusion, each.proof),
        );
      });
      if (stride === 1) return { fields, hypotheses: names, body: proofs[0]! };
      const others = value.args
        .filter(({ sort }) => sort !== subject.sort)
        .map((y) => this.value(inner, y));
      const shifted = names.slice(1).map((name) => build.call(build.name(name), others));
      const paired = build.call(build.name(pair!), [...shifted, ...proofs]);
      const opened =
        names.length === 0
          ? paired
          : build.apply(
              build.apply(build.name(whole!), build.name(type!), 'type'),
              lambdas(names, paired),
            );
      return {
        fields,
        hypotheses: names.length === 0 ? [] : [whole!],
        body: build.binder('Λ', type!, undefined, build.lambda(pair!, opened)),
      };
    });
    let proof = this.elimination(outer, subject, motive, recursion, branches);
    if (stride > 1) {
      const first = write(outer.context, outer.statement(clause, generalised, this.falsehood));
      const names = claims.map((_, i) => (i === 0 ? 'first' : '_'));
      proof = build.apply(build.apply(proof, first, 'type'), lambdas(names, build.name('first')));
    }
    return build.call(proof, [
      ...generalised.map((y) => this.value(outer, y)),
      ...premises.map((premise) => this.checkable(outer, premise)),
    ]);
  }

  private pairNames(place: Naming): [Naming, string[]] {
    const [a, type] = place.name('X', [{}]);
    const [b, pair] = a.name('k', [{}]);
    const [c, whole] = b.name('ihs', [{}]);
    return [c, [...type, ...pair, ...whole]];
  }

  /** The successive values that a stride speaks of, over `subject`. */
  private towers(
    subject: Node,
    stride: number,
    { cases }: Induction,
  ): { value: Node; outer: readonly Node[] }[] {
    if (stride === 1) return [{ value: subject, outer: [] }];
    const base = cases.find(({ value }) => value.fn !== successorOf(subject.sort))!;
    return base.goals.map(({ value, outer }) => ({
      value: replace(value, base.value, subject),
      outer,
    }));
  }

  /** A match or a call of the eliminator. With a name for the recursion, each part has a hypothesis. */
  private elimination(
    place: Naming,
    subject: Node,
    motive: Term,
    recursion: string | undefined,
    branches: readonly { fields: readonly Head[]; hypotheses: readonly string[]; body: Expr }[],
  ): Expr {
    const { context } = place;
    const { sort } = subject;
    const { encoding } = datatypeOf(context, sort.type)!;
    const written = write(context, motive);
    // A match has no type to infer, μ takes a whole value, and a variable may be a part of one.
    const isUnclear = subject.fn.kind === 'match' || (recursion && place.mayBePart(subject));
    const value = this.value(place, subject);
    const scrutinee = isUnclear ? scaffold(build.chi(write(context, sort.type), value)) : value;
    if (encoding.kind === 'declared') {
      const cases = branches.map(({ fields, hypotheses, body }, i) => {
        const parts = fields.filter((_, j) => sort.constructors[i]!.domain[j] === sort);
        const call = (j: number): Expr =>
          build.apply(build.name(recursion!), build.name(parts[j]!.name));
        const lemmas = hypotheses.reduceRight(
          (inner, name, j) => scaffold(build.local(name, undefined, call(j), inner)),
          body,
        );
        return { names: namesOf(fields), body: lemmas };
      });
      const head = { scrutinee, recursion, motive: written };
      return scaffold(writeMatch(context, encoding.datatype, head, cases));
    }
    if (encoding.kind === 'church') return giveUp();
    const { scheme } = encoding;
    const cases = branches.map(({ fields, hypotheses, body }, i) => {
      const { variables, hypotheses: own } = scheme.cases[i]!;
      const [values, proofs] = [namesOf(fields), [...hypotheses]];
      return { names: variables.map((x) => (own.has(x) ? proofs : values).shift() ?? '_'), body };
    });
    const given = writeCases(scheme, cases)
      .set(scheme.motive, written)
      .set(scheme.subject!, scrutinee);
    const [fn, unifier] = [
      writeEliminator(context, encoding),
      fitScheme(context, scheme, sort.type)!,
    ];
    return writeCall(context, unifier, fn, scheme.binders, 'types', (x) => given.get(x));
  }
}
