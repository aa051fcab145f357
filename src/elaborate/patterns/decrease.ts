// The theorems that each call of a function by measure decreases it.

import { applicationOf, headOf } from '../../core/applications.ts';
import * as core from '../../core/build.ts';
import { mentions, someHead } from '../../core/inspect.ts';
import { classifierOf, lambdas, quantify } from '../../core/quote.ts';
import { declare, mapChildren, substitute, typeApps } from '../../core/substitute.ts';
import { openTelescope } from '../../core/telescope.ts';
import { convertsWithin } from '../../core/values.ts';
import { evaluate } from '../../kernel/evaluate.ts';
import type { Term } from '../../kernel/term.ts';
import { Head } from '../../kernel/value.ts';
import type { Context } from '../context.ts';
import { isUnknown } from '../holes.ts';
import { unusedName } from '../names.ts';
import { check } from '../rules/terms.ts';
import { STEPS_TO_COMPARE } from './descent.ts';
import { wellFounded } from './lemmas.ts';
import type { Decrease, MeasuredRecursion } from './measure.ts';
import { constructed } from './no-confusion.ts';
import { notDecreasing } from './not-decreasing.ts';
import { alternativesIn } from './overlap.ts';
import { type Call, type Member } from './recursion.ts';
import { calleesFirst } from './termination.ts';
import { auxiliary, type Order, type Ranking } from './well-founded.ts';

interface Goal {
  readonly caller: Member;
  readonly context: Context;
  readonly statement: Term;
  /** Stands for the lemma until that is defined. */
  readonly lemma: Head;
  proof?: Term;
}

export class Decreasing implements Order {
  readonly members: readonly Member[];
  readonly calls: Order['calls'];
  private readonly goals: Goal[] = [];
  /** For each mark, the function from its variables to the step down the relation. */
  private readonly links = new Map<Head, Term>();

  /** States the goals of `calls`, and elaborates the proofs that are given for them. */
  constructor(
    private readonly module: Context,
    private readonly recursion: MeasuredRecursion,
    calls: readonly Call[],
    prove?: (context: Context, statement: Term) => Term,
  ) {
    const partial = calls.find(({ reason }) => !reason);
    if (partial)
      notDecreasing(module, partial, 'A function by measure needs all its arguments in each call');
    // A call may leave the measure as it is, if no cycle of calls does.
    const level = calls.filter((call) => {
      const { after, before } = this.decreaseOf(call);
      const isOwn = call.callee === call.frame.caller;
      return !isOwn && convertsWithin(STEPS_TO_COMPARE, after, before, module.opacity);
    });
    const sorted = calleesFirst(recursion.members, level);
    this.members = sorted ?? recursion.members;
    this.calls = calls.map((call) => ({
      ...call,
      level: sorted && level.includes(call) ? undefined : 0,
    }));
    for (const call of this.calls) {
      const mark = headOf(call.reason!)!;
      if (call.level === 0 && !this.links.has(mark)) this.links.set(mark, this.linkOf(call));
    }

    if (prove) {
      for (const goal of this.goals) goal.proof = prove(goal.context, goal.statement);
      return;
    }
    for (const { proofs } of new Set(recursion.written.values())) {
      const own = this.goals.filter(
        ({ caller }) => recursion.written.get(caller)!.proofs === proofs,
      );
      const hole = recursion.blocks.get(proofs);
      if (hole) hole.decreases = own.length;
      if (proofs.kind !== 'list') continue;
      if (proofs.items.length !== own.length) module.job.provisional = true;
      else
        own.forEach((goal, i) => {
          goal.proof = check(goal.context, proofs.items[i]!, evaluate(goal.statement));
        });
    }
  }

  private decreaseOf({ reason }: Call): Decrease {
    return this.recursion.decreases.get(headOf(reason!)!)!;
  }

  /** Adds a goal for each way in which the call can be reached. */
  private linkOf(call: Call): Term {
    const { variables, after, before, name } = this.decreaseOf(call);
    const { type, relation } = this.recursion.ordering;
    const statement = this.withoutProjections(typeApps(relation, [after, before]));
    const byCases = (context: Context, [known, ...rest]: readonly Head[]): Term => {
      if (!known) {
        const goal = { caller: call.frame.caller, context, statement, lemma: new Head('lemma') };
        if (!someHead(statement, isUnknown)) this.goals.push(goal);
        return core.applyToAll(goal.lemma.term, context.ownVariables());
      }
      const cases = alternativesIn(classifierOf(known))!.map((handler) => {
        const { variables: fields } = openTelescope(handler, {
          bind: ({ name, domain }, earlier) =>
            declare(unusedName(context.bind(...earlier), name), domain),
        });
        return lambdas(fields, byCases(context.bind(...fields), rest));
      });
      return core.apps(core.erasedApp(known.term, statement), cases);
    };
    const overlaps = variables.filter((x) => alternativesIn(classifierOf(x)));
    const plain = variables.filter((x) => !overlaps.includes(x));
    const proof = byCases(this.module.within({ name }).bind(...plain), overlaps);
    const step = core.apps(core.erasedApps(wellFounded('measured'), [type, relation]), [
      after,
      before,
      proof,
    ]);
    const ends = [type, relation, core.beta(after), core.beta(before)];
    return core.chi(
      quantify(variables, typeApps(wellFounded('Measured'), ends)),
      lambdas(variables, step),
    );
  }

  /** Where the relation projects from a pair that is written out, it gets the part. */
  private withoutProjections(type: Term): Term {
    const term = mapChildren(type, 0, (child) => this.withoutProjections(child));
    const head = term.tag === 'app' && core.looseOf(term) === 0 && headOf(term);
    if (!head || !mentions(this.recursion.ordering.relation, head)) return term;
    const parts = constructed(this.module, term.argument)?.fields.map((field) => field.term);
    return parts?.find((part) => convertsWithin(STEPS_TO_COMPARE, term, part, null)) ?? term;
  }

  /** Hands the proofs to the kernel. */
  defineLemmas(): { ranking: Ranking; lemmas: Map<Head, Member> } {
    const { module, recursion } = this;
    const { type, relation, proof: induction } = recursion.ordering;
    const defined = new Map(
      this.goals.map(({ caller, context, statement, lemma, proof }, i) => {
        const count = this.goals.slice(0, i + 1).filter((each) => each.caller === caller).length;
        const [name, own] = [`decreases${count}/${caller.name.text}`, context.ownVariables()];
        return [lemma, auxiliary(module, name, quantify(own, statement), lambdas(own, proof!))];
      }),
    );
    const founded = core.app(core.erasedApps(wellFounded('founded'), [type, relation]), induction);
    const ranking: Ranking = {
      relation: typeApps(wellFounded('Measured'), [type, relation]),
      at: (_, values) => core.beta(values.at(-1)),
      accessibility: (member) => core.app(founded, recursion.measureOf(member)),
      links: (call) => {
        const { variables, after } = this.decreaseOf(call);
        const { args } = applicationOf(call.reason!);
        const child = substitute(after, new Map(variables.map((x, i) => [x, args[i]!])));
        const link = substitute(this.links.get(headOf(call.reason!)!)!, defined);
        const parent = core.beta(call.frame.values.at(-1));
        return [{ parent, child: core.beta(child), proof: core.applyToAll(link, variables, args) }];
      },
    };
    const lemmas = this.goals.map(
      ({ lemma, caller }) => [headOf(defined.get(lemma)!)!, caller] as const,
    );
    return { ranking, lemmas: new Map(lemmas) };
  }
}
