// Typing recursive functions by well-founded induction, one measure within another.
//
// With `U` for "all is typed below this argument" and `G` for "the call `W W args` has its type":
//
//   Hₖ       = ∀ args. U₁ ➔ … ➔ Uₖ ➔ G
//   Claimₖ t = ∀ args. U₁ ➔ … ➔ Uₖ₋₁ ➔ {the kth measure of args ≃ t} ➾ G
//   Uₖ       = Below Claimₖ, at the kth measure of args
//
// The body proves the last `H`, strong induction takes each `Hₖ` to `Hₖ₋₁`, and `H₀` types the
// function. For mutual functions, the claims of a level are proved together.

import * as core from '../../core/build.ts';
import { functions } from '../../core/case-tree.ts';
import { erase } from '../../core/erase.ts';
import { sameTerm } from '../../core/inspect.ts';
import {
  annotate,
  classifierOf,
  conjunction,
  families,
  lambdas,
  quantify,
} from '../../core/quote.ts';
import {
  abstract,
  declare,
  replace,
  substitute,
  typeApp,
  typeApps,
} from '../../core/substitute.ts';
import { variables } from '../../core/telescope.ts';
import { define } from '../../kernel/definitions.ts';
import { evaluate } from '../../kernel/evaluate.ts';
import { isKind, star, type Term } from '../../kernel/term.ts';
import { Head } from '../../kernel/value.ts';
import type { Context } from '../context.ts';
import { rewriting } from './elimination.ts';
import { checkEquation } from './equations.ts';
import {
  afresh,
  byTerm,
  type Judgement,
  statementOf,
  termOfJudgement,
  typing,
  wellFounded,
} from './lemmas.ts';
import {
  type Call,
  type Frame,
  isCopyOf,
  measurable,
  type Member,
  type Recursion,
} from './recursion.ts';
import { forAll, generalised, instantiated } from './refinement.ts';
import type { Element } from './traversal.ts';

export interface Body {
  readonly term: Term;
  readonly evidence: Head;
  /** For a function by measure: that the body is the same without its guards. */
  readonly equation?: Term | undefined;
}

/** A step down a relation. Its ends are of type `Top`. */
export interface Link {
  readonly parent: Term;
  readonly child: Term;
  readonly proof: Term;
}

/** One measure, and the well-founded relation in which calls make it smaller. */
export interface Ranking {
  /** Of kind `Top ➔ Top ➔ ★`, with the child first. */
  readonly relation: Term;
  /** The measure, of type `Top`, where the terms that the evidence tracks are `values`. */
  at(member: Member, values: readonly Term[]): Term;
  /** That the measure of the member's own arguments is accessible. */
  accessibility(member: Member): Term;
  /** From the caller's measure down to the callee's. */
  links(call: Call): Link[];
  /** If they end at a container that the callee's measure is an element of. */
  withinOf?(call: Call): Within | undefined;
}

export interface Within {
  readonly element: Element;
  /** Narrows the element to those of which `all` holds, from the `U` of the container. */
  narrow(all: Term, below: Term): void;
}

export interface Order {
  /** Callees first, by the calls that make nothing smaller. */
  readonly members: readonly Member[];
  /** Each with the first measure that it makes smaller; none if it leaves all as they are. */
  readonly calls: readonly (Call & { readonly level: number | undefined })[];
}

interface Level {
  readonly ranking: Ranking;
  readonly claims: ReadonlyMap<Member, Term>;
  /** The conjunction of the claims, of kind `Top ➔ ★`. */
  readonly all: Term;
}

const packed = (proofs: readonly Term[]): Term =>
  core.lam('X', core.lam('k', core.apps(core.bound(0), proofs)), true);

function projected(proof: Term, type: Term, position: number, count: number): Term {
  const parts = variables(count);
  return core.app(core.erasedApp(proof, type, false, true), lambdas(parts, parts[position]!.term));
}

/** From the `U` of a link's parent, that of its child; or if it `isLast`, `all` of the child. */
export function descended(
  relation: Term,
  all: Term,
  above: Term,
  link: Link,
  isLast: boolean,
): Term {
  const lemma = wellFounded(isLast ? 'here' : 'down');
  return core.apps(core.erasedApps(lemma, [relation, all, link.parent, link.child]), [
    above,
    link.proof,
  ]);
}

/** A definition that only these proofs use, applied to the parameters of the `module`. */
export function auxiliary(module: Context, name: string, classifier: Term, body: Term): Term {
  const parameters = module.variables();
  const isType = isKind(classifier);
  const closed = (isType ? families : lambdas)(parameters, body);
  const { term } = define(name, quantify(parameters, classifier, isType), closed);
  return core.applyAs(term, parameters);
}

export class WellFoundedRecursion {
  private readonly parameters: readonly Head[];
  /** `W`, applied to the module's parameters. */
  readonly knot: Term;
  private readonly levels: Level[] = [];
  /** For each function, the `H` that has been reached. */
  private proofs = new Map<Member, Term>();

  /** `context` holds the module's parameters, and any first arguments that no call changes. */
  constructor(
    private readonly context: Context,
    private readonly recursion: Recursion,
    private readonly bodies: ReadonlyMap<Head, Body>,
    private readonly order: Order,
  ) {
    this.parameters = context.variables();
    const [kept, chooser] = [this.keptParameters(), new Head('choose')];
    const all = recursion.members.map((member) =>
      lambdas(measurable(member), this.erasureOf(member)),
    );
    const body = all[1] ? lambdas([chooser], core.apps(chooser.term, all)) : all[0]!;
    const head = define(
      this.named('clauses'),
      core.TOP,
      core.beta(lambdas([...kept, recursion.knot], body)),
    );
    this.knot = core.apps(head.term, core.termsOf(kept));
  }

  /** `rankings` has the most significant first. Throws `Inaccessible`. */
  define(rankings: readonly Ranking[], opaque: boolean): Head[] {
    for (const ranking of rankings) this.addLevel(ranking);
    for (const member of this.order.members) this.proofs.set(member, this.proveBody(member));
    while (this.levels.length > 0) this.induct();
    const { members, knot } = this.recursion;
    const heads = members.map((member) => {
      const all = [...this.parameters, ...this.varying(member)];
      const proof = this.proofs.get(this.order.members.find(isCopyOf(member))!)!;
      const body = termOfJudgement(this.goal(member), instantiated(proof, this.varying(member)));
      return define(member.name.text, quantify(all, member.result), lambdas(all, body), opaque);
    });
    const kept = this.keptParameters();
    members.forEach((member, i) => {
      const self = core.apps(heads[i]!.term, core.termsOf(kept));
      const run = (term: Term): Term =>
        replace(substitute(term, this.recursion.selves), knot, this.knot);
      const call = core.apps(self, core.termsOf(measurable(member)));
      checkEquation(`a call of ${member.name.text}`, run(member.variable.term), self);
      checkEquation(member.name.text, call, run(erase(this.bodies.get(member.variable)!.term)));
    });
    const selves = members.map(({ variable }) => this.recursion.untied(variable.term));
    const tie = (part: Term): Term | undefined => {
      const head = heads[selves.findIndex((self) => sameTerm(self, part))];
      return head && core.apps(head.term, core.termsOf(kept));
    };
    members.forEach((member, i) => {
      const parameters = [...kept, ...measurable(member)];
      functions.set(heads[i]!, {
        parameters,
        body: this.erasureOf(member),
        knot: { variable: knot, value: this.knot, tie },
      });
    });
    return heads;
  }

  private varying({ args }: Member): Head[] {
    return args.filter((x) => !this.parameters.includes(x));
  }

  private keptParameters(): Head[] {
    return this.parameters.filter(({ erased }) => !erased);
  }

  private named(prefix: string, member = this.recursion.members[0]!): string {
    return `${prefix}/${member.name.text}`;
  }

  private erasureOf(member: Member): Term {
    return this.recursion.untied(erase(this.bodies.get(member.variable)!.term));
  }

  private tied(term: Term): Term {
    return replace(this.recursion.untied(term), this.recursion.knot, this.knot);
  }

  private auxiliary(name: string, classifier: Term, body: Term): Term {
    return auxiliary(this.context, name, classifier, body);
  }

  private goal(member: Member, args: readonly Term[] = core.termsOf(member.args)): Judgement {
    const kept = args.filter((_, i) => !member.args[i]!.erased).map(erase);
    const type = substitute(member.result, new Map(member.args.map((x, i) => [x, args[i]!])));
    return { type, erasure: core.apps(this.tied(member.variable.term), kept) };
  }

  /** The `U`s of the levels so far. */
  private below(member: Member, values: readonly Term[] = this.recursion.tracked(member)): Term[] {
    return this.levels.map(({ ranking, all }) =>
      typeApps(wellFounded('Below'), [ranking.relation, all, ranking.at(member, values)]),
    );
  }

  private statement(member: Member, conclusion = statementOf(this.goal(member))): Term {
    return forAll(this.varying(member), core.arrows(this.below(member), conclusion));
  }

  private addLevel(ranking: Ranking): void {
    const [t, kind] = [declare('t', core.TOP), core.arrow(core.TOP, star)];
    const claims = new Map(
      this.order.members.map((member) => {
        const own = ranking.at(member, this.recursion.tracked(member));
        const conclusion = core.arrow(
          core.equation(own, t.term),
          statementOf(this.goal(member)),
          true,
        );
        const claim = families([t], this.statement(member, conclusion));
        return [member, this.auxiliary(this.named('Claim', member), kind, claim)];
      }),
    );
    const together = conjunction([...claims.values()].map((claim) => typeApp(claim, t.term)));
    const all = this.auxiliary(this.named('Claims'), kind, families([t], together));
    this.levels.push({ ranking, claims, all });
  }

  /** `G` of `args`, from a proof of all the claims at their measure. */
  private fromClaims(
    level: Level,
    all: Term,
    at: Term,
    member: Member,
    args: readonly Term[],
    below: readonly Term[],
  ): Term {
    const { members } = this.order;
    const claim = projected(
      all,
      typeApp(level.claims.get(member)!, at),
      members.indexOf(member),
      members.length,
    );
    return core.erasedApp(this.appliedTo(claim, member, args, below), core.beta());
  }

  private appliedTo(
    proof: Term,
    member: Member,
    args: readonly Term[],
    below: readonly Term[],
  ): Term {
    const own = this.varying(member);
    return core.apps(instantiated(proof, own, args.slice(args.length - own.length)), below);
  }

  private proveBody(member: Member): Term {
    const { recursion } = this;
    const { term, evidence } = this.bodies.get(member.variable)!;
    const calls = this.order.calls.filter(({ frame }) => frame.caller === member);
    const frame = recursion.frameOf(evidence, classifierOf(evidence))!;
    const typed = recursion.mapCalls(term, frame, (call) => {
      const { callee, level } = calls.shift()!;
      return this.typedCall({ ...call, callee, frame: { ...call.frame, caller: member } }, level);
    });
    const meanings = recursion.meanings((values, { variable }) =>
      variable === member.variable ? conjunction(this.below(member, values)) : core.TOP,
    );
    const below = variables(this.levels.length, 'u');
    const rest = abstract(byTerm(member.result, typed), evidence);
    const proof = core.letIn(
      true,
      'below',
      classifierOf(evidence),
      packed(core.termsOf(below)),
      rest,
    );
    const body = generalised(
      this.varying(member),
      lambdas(below, this.tied(substitute(proof, meanings))),
    );
    return this.auxiliary(this.named('body', member), this.statement(member), body);
  }

  private typedCall(call: Call, depth: number | undefined): Term {
    const { callee, frame } = call;
    // A call that lacks arguments is η-expanded.
    const given = new Map<Head, Term>();
    const lacking = callee.args.flatMap((x, i) => {
      const type = substitute(classifierOf(x), given);
      const variable = i < call.args.length ? undefined : declare(x.name, type, x.erased);
      given.set(
        x,
        variable?.term ?? (x.isType ? call.args[i]! : annotate(call.args[i]!, evaluate(type))),
      );
      return variable ?? [];
    });
    const args = [...given.values()];
    const belowIn = ({ values, evidence }: Frame): Term[] =>
      this.below(frame.caller, values).map((type, i, { length }) =>
        projected(evidence, type, i, length),
      );
    const [below, goal] = [belowIn(frame), this.goal(callee, args)];

    let proof: Term;
    if (depth === undefined) proof = this.appliedTo(this.proofs.get(callee)!, callee, args, below);
    else {
      const level = this.levels[depth]!;
      const { ranking, all } = level;
      const [links, within] = [ranking.links(call), ranking.withinOf?.(call)];
      const known = links.reduce(
        (above, link) =>
          descended(ranking.relation, all, above, link, !within && link === links.at(-1)),
        belowIn(within?.element.frame ?? frame)[depth]!,
      );
      const from = (claims: Term, at: Term): Term =>
        this.fromClaims(level, claims, at, callee, args, below.slice(0, depth));
      if (within) {
        within.narrow(all, known);
        const [claims, { knowing, type, narrowed }] = [new Head('claims'), within.element];
        const at = ranking.at(
          callee,
          args.filter((_, i) => !callee.args[i]!.erased),
        );
        const use = core.app(
          core.erasedApps(typing('known'), [type, narrowed!.claim]),
          knowing.term,
        );
        proof = core.erasedApps(use, [
          goal.type,
          core.beta(goal.erasure),
          lambdas([claims], from(claims.term, at)),
        ]);
      } else proof = from(known, links.at(-1)!.child);
    }
    const term = termOfJudgement(goal, proof);
    return lacking.length === 0
      ? term
      : core.chi(quantify(lacking, goal.type), lambdas(lacking, term), true);
  }

  /** Discharges the innermost level. */
  private induct(): void {
    const level = this.levels.pop()!;
    const { members } = this.order;
    const { ranking, all } = level;
    const below = variables(this.levels.length, 'u');
    const belowAt = (term: Term): Term =>
      typeApps(wellFounded('Below'), [ranking.relation, all, term]);
    const t = declare('t', core.TOP, true);
    const [hypothesis, same] = [declare('u', belowAt(t.term)), new Head('e', { erased: true })];
    const claims = members.map((member) => {
      const moved = rewriting(same.term, belowAt, hypothesis.term);
      const proof = this.appliedTo(this.proofs.get(member)!, member, core.termsOf(member.args), [
        ...core.termsOf(below),
        moved,
      ]);
      return generalised(this.varying(member), lambdas([...below, same], proof));
    });
    const step = this.auxiliary(
      this.named('step'),
      quantify([t, hypothesis], typeApp(all, t.term)),
      lambdas([t, hypothesis], packed(claims)),
    );
    const strong = core.app(core.erasedApps(wellFounded('strong'), [ranking.relation, all]), step);
    this.proofs = new Map(
      members.map((member) => {
        const at = ranking.at(member, this.recursion.tracked(member));
        const holds = core.app(core.erasedApp(strong, at), ranking.accessibility(member));
        const proof = this.fromClaims(
          level,
          holds,
          at,
          member,
          core.termsOf(member.args),
          core.termsOf(below),
        );
        const body = generalised(
          this.varying(member),
          lambdas(below, afresh(this.goal(member), proof)),
        );
        return [member, this.auxiliary(this.named('typed', member), this.statement(member), body)];
      }),
    );
  }
}
