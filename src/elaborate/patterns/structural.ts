// The proofs that go with one structural measure: of each call's descent, and that descents end.

import * as core from '../../core/build.ts';
import type { Variants } from '../../core/case-tree.ts';
import { erase } from '../../core/erase.ts';
import { mentions } from '../../core/inspect.ts';
import { classifierOf, families, lambdas } from '../../core/quote.ts';
import { declare, substitute, typeApps } from '../../core/substitute.ts';
import { convertsWithin } from '../../core/values.ts';
import { star, type Term } from '../../kernel/term.ts';
import { Head } from '../../kernel/value.ts';
import type { Context } from '../context.ts';
import { constructorsOf, datatypeOf } from '../datatypes/view.ts';
import { ChildRelation, Inaccessible } from './accessibility.ts';
import {
  componentOf,
  routeOf,
  STEPS_TO_COMPARE,
  type Descent,
  type Measure,
  type Place,
  type Route,
} from './descent.ts';
import { type Arm, byHypothesis, Elimination, withPartsOf } from './elimination.ts';
import {
  byTerm,
  type Judgement,
  statementOf,
  termOfJudgement,
  typing,
  wellFounded,
} from './lemmas.ts';
import { constructedIn } from './no-confusion.ts';
import { type Call, measurable } from './recursion.ts';
import type { Element } from './traversal.ts';
import { auxiliary, descended, type Ranking } from './well-founded.ts';

type Step = readonly [Descent, to: Variants];

const stepsOf = ({ steps, end }: Route): Step[] =>
  steps.map((step, i) => [step, steps[i + 1]?.whole.variants ?? end]);

function eliminationOf(context: Context, type: Term, recursive: boolean): Elimination {
  const elimination = Elimination.of(context, type, recursive);
  if (!elimination) throw new Inaccessible();
  return elimination;
}

/** The relation in which `calls` descend by `measure`. `module` holds its parameters alone. */
export function structuralRanking(
  module: Context,
  measure: Measure,
  calls: readonly Call[],
): Ranking {
  const containerOf = (call: Call): Container | undefined => {
    const { element, end } = routeOf(module, call, measure)!;
    return element && new Container(module, element, end, measure.get(call.callee)!.sort);
  };
  const relation = new ChildRelation(
    module,
    [...measure.values()].map(({ sort }) => sort),
    calls.flatMap((call) => [
      ...stepsOf(routeOf(module, call, measure)!),
      ...(containerOf(call)?.steps() ?? []),
    ]),
    (kind, body) => auxiliary(module, `Child/${calls[0]!.callee.name.text}`, kind, body),
  );
  const accessibility = (value: Term, type: Term, path: Place['path'], sort: Variants): Term => {
    const [first] = path;
    if (!first) return relation.accessibility(value, type, sort);
    const elimination = eliminationOf(module, type, false);
    const claim = (x: Term): Term =>
      relation.isAccessible(relation.tagged(sort, componentOf(x, path)));
    return elimination.induct(value, claim, (arm) => {
      const field = constructedIn(arm, first.variants, elimination)!.fields[first.field]!;
      return accessibility(field.term, field.type(), path.slice(1), sort);
    });
  };
  return {
    relation: relation.term,
    at(member, values) {
      const { sort, position, path } = measure.get(member)!;
      return relation.tagged(sort, componentOf(values[position]!, path));
    },
    accessibility(member) {
      const { sort, position, path } = measure.get(member)!;
      const x = measurable(member)[position]!;
      return accessibility(x.term, classifierOf(x), path, sort);
    },
    links: (call) =>
      stepsOf(routeOf(module, call, measure)!).map((step) => relation.related(...step)),
    withinOf(call) {
      const container = containerOf(call);
      return (
        container && {
          element: container.element,
          narrow: (all, below) => container.narrow(relation, all, below),
        }
      );
    },
  };
}

const PROBE = core.lam('a', core.lam('b', core.identity));

/** What a traversal walks: each of its fields is an element, a container like it, or holds neither. */
class Container {
  private readonly elimination: Elimination;

  constructor(
    private readonly context: Context,
    readonly element: Element,
    private readonly sort: Variants,
    private readonly elementSort: Variants,
  ) {
    const type = element.containerOf(element.type);
    if (datatypeOf(context, type)!.isIndexed) throw new Inaccessible();
    this.elimination = eliminationOf(context, type, true);
  }

  steps(): Step[] {
    const { elimination } = this;
    return elimination.constructors.flatMap((_, i) => [
      ...this.partsOf(elimination.arm(i)).parts.values(),
    ]);
  }

  /** The arm's constructor for any `type` of elements, and the step to each field that holds some. */
  private partsOf(arm: Arm): {
    value: Term;
    type: Head;
    fields: readonly Head[];
    parts: Map<number, Step>;
  } {
    const type = declare('E', star);
    const whole = constructedIn(arm, this.sort, this.elimination)!;
    const { value, fields, recursiveFields } = constructorsOf(
      this.context,
      this.element.containerOf(type.term),
    )![whole.index]!;
    const parts = new Map<number, Step>();
    fields.forEach((x, i) => {
      if (!mentions(classifierOf(x), type)) return;
      const isElement = classifierOf(x) === type.term;
      const field = whole.fields.findIndex(({ term }) => term === arm.fields[i]!.term);
      if (field < 0 || !(isElement || recursiveFields.includes(x))) throw new Inaccessible();
      const step = { parent: arm.targets.at(-1)!, whole, field, args: [] };
      parts.set(i, [step, isElement ? this.elementSort : this.sort]);
    });
    return { value, type, fields, parts };
  }

  /** By induction on the container, which is rebuilt just as it was. */
  narrow(relation: ChildRelation, all: Term, below: Term): void {
    const { element, elimination, sort } = this;
    const x = declare('x', element.type);
    const claim = families([x], typeApps(all, [relation.tagged(this.elementSort, x.term)]));
    // Two calls may rely on an element only in one and the same order.
    if (element.narrowed && !convertsWithin(STEPS_TO_COMPARE, element.narrowed.claim, claim, null))
      throw new Inaccessible();
    const knowing = typeApps(typing('Knowing'), [element.type, claim]);
    const judgement = (whole: Term): Judgement => ({
      type: element.containerOf(knowing),
      erasure: erase(whole),
    });
    const motive = (whole: Term): Term => {
      const above = typeApps(wellFounded('Below'), [
        relation.term,
        all,
        relation.tagged(sort, whole),
      ]);
      return core.arrow(above, statementOf(judgement(whole)));
    };
    const proof = elimination.induct(element.container, motive, (arm) => {
      const [{ value, type, fields, parts }, above] = [this.partsOf(arm), new Head('u')];
      const given = arm.fields.map((field, i) => {
        const step = parts.get(i);
        if (!step) return field.term;
        const isElement = classifierOf(fields[i]!) === type.term;
        const known = descended(
          relation.term,
          all,
          above.term,
          relation.related(...step),
          isElement,
        );
        if (isElement) {
          const fn = core.app(
            core.erasedApps(typing('knowing'), [element.type, claim]),
            field.term,
          );
          return core.erasedApps(fn, [this.answersProbe(field.term), known]);
        }
        const hypothesis =
          elimination.hypothesisFor(arm, field.term) ??
          byHypothesis(withPartsOf(arm, sort, new Map()), field.term, classifierOf(field), sort);
        if (!hypothesis) throw new Inaccessible();
        return termOfJudgement(judgement(field.term), core.app(hypothesis, known));
      });
      const rebuilt = substitute(
        value,
        new Map([[type, knowing], ...fields.map((each, i) => [each, given[i]!] as const)]),
      );
      return lambdas([above], byTerm(element.containerOf(knowing), rebuilt));
    });
    const container = termOfJudgement(judgement(element.container), core.app(proof, below));
    element.narrowed = { type: knowing, container, claim };
  }

  private answersProbe(value: Term): Term {
    const { context, element } = this;
    const probed = (x: Term): Term => core.app(erase(x), PROBE);
    return eliminationOf(context, element.type, false).induct(
      value,
      (x) => core.equation(probed(x), core.identity),
      ({ targets }) => {
        if (convertsWithin(STEPS_TO_COMPARE, probed(targets.at(-1)!), core.identity, null))
          return core.beta();
        throw new Inaccessible();
      },
    );
  }
}
