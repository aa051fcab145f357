// Definitions as case trees, found by running them on variables and splitting each one that they
// wait for. Their equations hold by conversion, so using one needs no proof.

import { applicationOf, headOf } from '../../../core/applications.ts';
import { apps, termsOf } from '../../../core/build.ts';
import {
  asConstructed,
  functions,
  matcherOf,
  type Progress,
  stepMatch,
} from '../../../core/case-tree.ts';
import { lambdas } from '../../../core/quote.ts';
import {
  applyReducing,
  betaNormal,
  constructorOf,
  erasureOf,
  unfoldsNothing,
  weakHeadNormal,
} from '../../../core/reduce.ts';
import { roleOf } from '../../../core/roles.ts';
import { declare, mapOpened, replace } from '../../../core/substitute.ts';
import type { Context } from '../../../elaborate/context.ts';
import { isFolded } from '../../../kernel/convert.ts';
import type { Term } from '../../../kernel/term.ts';
import type { Head } from '../../../kernel/value.ts';
import { computesAlike } from '../../../meta/unfolding/calls.ts';
import { Unfolder } from '../../../meta/unfolding/unfolder.ts';
import { giveUp } from './sorts.ts';
import { type CaseTree, type Fn, type Node, type Sort, supplyAvoiding } from './terms.ts';

const DEEPEST_CASE_TREE = 16;

/** One step of the case analysis at the root of `term`. A recursive one waits only if `isForced`. */
function progressOf(term: Term, isForced: boolean): Progress {
  const { fn, args } = applicationOf(term);
  const [role, matcher, subject] = [roleOf(fn), matcherOf(fn), args[0]];
  if (matcher) return stepMatch(matcher, args, asConstructed);
  if (!subject) return {};
  // A value that is applied is its own eliminator.
  if (role?.kind !== 'match') return { blocker: fn };
  if (!constructorOf(applicationOf(subject), role.datatype))
    return role.recursive && !isForced ? {} : { blocker: subject };
  const next = weakHeadNormal(term, unfoldsNothing);
  return { result: apps(next.fn, next.args) };
}

export class Definer {
  private readonly plain: Unfolder;

  /** `unfolder` sees through abbreviations. */
  constructor(
    private readonly context: Context,
    private readonly unfolder: Unfolder,
    private readonly translate: (
      term: Term,
      variables: ReadonlyMap<Head, Node>,
      sort: Sort,
    ) => Node,
  ) {
    this.plain = new Unfolder(context, 'inner');
  }

  /** A symbol that is not named was lifted out of a term, and is spelt as that term. */
  define(fn: Fn, isNamed: boolean): void {
    const fresh = supplyAvoiding([]);
    const variables = new Map<Head, Node>();
    const declared = (sort: Sort): Head => {
      const x = declare('x', sort.type);
      variables.set(x, fresh(sort));
      return x;
    };
    const split = (subject: Head, depth: number, next: (value: Term) => CaseTree): CaseTree => {
      if (depth > DEEPEST_CASE_TREE) giveUp();
      const branches = variables.get(subject)!.sort.constructors.map(({ domain, spell }) => {
        const fields = domain.map(declared);
        const tree = next(spell(termsOf(fields), false));
        return { fields: fields.map((x) => variables.get(x)!), tree };
      });
      return { subject: variables.get(subject)!, branches };
    };
    const dataVariable = (term: Term | undefined): Head | undefined =>
      term?.tag === 'ref' && variables.get(term.head)?.sort.kind === 'data' ? term.head : undefined;

    const ofBody = (body: Term, call: Term, depth: number, isForced = false): CaseTree => {
      const step = progressOf(body, isForced);
      if (step.result) return ofBody(betaNormal(step.result), call, depth + 1);
      const subject = dataVariable(step.blocker);
      if (subject) {
        return split(subject, depth, (value) => {
          const next = replace(body, subject, value);
          // Calls in the chosen branch stay as they are written.
          return ofBody(
            headOf(body) === subject ? this.plain.term(next) : next,
            replace(call, subject, value),
            depth + 1,
          );
        });
      }
      return { body: this.translate(this.refolded(body, call), variables, fn.sort) };
    };
    const ofCall = (call: Term, depth: number): CaseTree => {
      const { fn: head, args } = applicationOf(call);
      const body = this.unfolder.step(head, args, true);
      if (body) return ofBody(betaNormal(body), call, depth);
      const subject = dataVariable(this.unfolder.blocker(call));
      if (subject)
        return split(subject, depth, (value) => ofCall(replace(call, subject, value), depth + 1));
      if (head.tag !== 'ref' || !isFolded(head.head.value, this.context.opacity)) return giveUp();
      const clauses = functions.get(head.head);
      if (clauses?.knot) giveUp();
      if (clauses)
        return ofBody(applyReducing(lambdas(clauses.parameters, clauses.body), args), call, depth);
      return ofBody(this.plain.term(apps(erasureOf(head.head), args)), call, depth);
    };

    const parameters = fn.domain.map(declared);
    const call = betaNormal(fn.spell(termsOf(parameters), false));

    const tree = isNamed ? ofCall(call, 0) : ofBody(call, call, 0, fn.kind === 'match');
    fn.definition = { parameters: parameters.map((x) => variables.get(x)!), tree };
  }

  /** The inner recursion of a lexicographic definition is a call of the whole with one part smaller. */
  private refolded(term: Term, call: Term): Term {
    const { fn, args } = applicationOf(term);
    const role = roleOf(fn);
    if (role?.kind === 'match' && role.recursive && args[0] && !roleOf(headOf(call)?.term ?? fn)) {
      const outer = applicationOf(call);
      const same = outer.args
        .map((_, i) => apps(outer.fn, outer.args.with(i, args[0]!)))
        .find((guess) => computesAlike(guess, term, this.context.opacity));
      if (same) return same;
    }
    return term.tag === 'app' || term.tag === 'lam'
      ? mapOpened(term, (part) => this.refolded(part, call))
      : term;
  }
}
