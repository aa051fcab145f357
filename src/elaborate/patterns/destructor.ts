// Case analysis for any encoding, read off the erasures of its constructors by Böhm's method of
// applying a value to handlers until each field comes out. It never runs a recursion, so it takes a
// constant number of steps. A Church encoding holds no parts to take out, and gets Kleene's method.

import type { Application } from '../../core/applications.ts';
import { apps, identity, lam, newestOf, termsOf } from '../../core/build.ts';
import type { Variants } from '../../core/case-tree.ts';
import { mentions } from '../../core/inspect.ts';
import { memo } from '../../core/memo.ts';
import { lambdas } from '../../core/quote.ts';
import { erasureOf, weakHeadNormal } from '../../core/reduce.ts';
import { instantiate } from '../../core/substitute.ts';
import { variables } from '../../core/telescope.ts';
import { convertsWithin } from '../../core/values.ts';
import { attempt } from '../../kernel/budget.ts';
import type { Term } from '../../kernel/term.ts';
import { Head } from '../../kernel/value.ts';

/** An erased constructor, applied to variables for its fields. */
export interface Sample {
  readonly value: Term;
  readonly fields: readonly Head[];
}

type Destructor = Pick<Variants, 'analyse' | 'kleene'>;
type Branch = Parameters<Variants['analyse']>[1];

const STEPS_FOR_A_PART = 50_000;
/** Sums and products nest about as deep as there are constructors and fields. */
const DEEPEST_NESTING = 64;

/** Nothing if the constructors cannot be told apart, or hide their fields in some other way. */
export function destructorFor(samples: readonly Sample[]): Destructor | undefined {
  const analyse = direct(samples);
  return analyse ? { analyse } : kleene(samples);
}

function direct(samples: readonly Sample[]): Variants['analyse'] | undefined {
  const rows = samples.map(({ value, fields }, index) => ({ index, fields, parts: [value] }));
  const plan = rows.length === 0 ? (): Term => identity : planFor(rows, DEEPEST_NESTING);
  return plan && ((value, branch) => plan([value], branch));
}

/** `λ k₁ … kₙ. kᵢ args` */
interface Selection {
  readonly handlers: readonly Head[];
  readonly chosen: number;
  readonly args: readonly Term[];
}

function selectionOf(term: Term): Selection | undefined {
  return attempt(STEPS_FOR_A_PART, () => {
    const handlers: Head[] = [];
    for (;;) {
      const { fn, args }: Application = weakHeadNormal(term, () => false);
      if (fn.tag === 'lam') {
        handlers.push(new Head('k'));
        term = instantiate(fn.body, handlers.at(-1)!.term);
      } else if (fn.tag === 'ref' && fn.head.definition) term = apps(erasureOf(fn.head), args);
      else {
        const chosen = handlers.findIndex((handler) => handler.term === fn);
        return chosen < 0 ? undefined : { handlers, chosen, args };
      }
    }
  });
}

const isSame = (a: Term, b: Term): boolean =>
  a === b || convertsWithin(STEPS_FOR_A_PART, a, b, null);

/** The constructors that the handlers so far do not tell apart, with what each has handed them. */
interface Row {
  readonly index: number;
  readonly fields: readonly Head[];
  /** Nothing stands for a part that is of no use, such as the recursive call of an algebra. */
  readonly parts: readonly (Term | undefined)[];
}

type Plan = (parts: readonly Term[], branch: Branch) => Term;

function planFor(rows: readonly Row[], depth: number): Plan | undefined {
  const [{ index, fields, parts }] = rows as [Row];
  const holds = (part: Term | undefined, field: Head): boolean => !!part && mentions(part, field);
  const places = fields.map((field) =>
    parts.findIndex((part) => holds(part, field) && isSame(part!, field.term)),
  );
  const hidden = fields.filter((_, i) => places[i]! < 0);
  if (rows.length === 1 && hidden.length === 0)
    return (given, branch) =>
      branch(
        index,
        places.map((place) => given[place]!),
      );
  for (let place = 0; place < parts.length && depth > 0; place++) {
    if (rows.length === 1 && !hidden.some((field) => holds(parts[place], field))) continue;
    const plan = planThrough(rows, place, depth - 1);
    if (plan) return plan;
  }
  return undefined;
}

/** Applies the part at `place` to a handler for each of its choices. */
function planThrough(rows: readonly Row[], place: number, depth: number): Plan | undefined {
  const selections = rows.map(({ parts }) => parts[place] && selectionOf(parts[place]));
  const count = selections[0]?.handlers.length;
  if (!selections.every((each): each is Selection => !!each && each.handlers.length === count))
    return undefined;
  const choices: ({ arity: number; plan: Plan } | undefined)[] = [];
  for (let chosen = 0; chosen < count!; chosen++) {
    const takers = rows.flatMap((row, i) => {
      const { handlers, args } = selections[i]!;
      if (selections[i]!.chosen !== chosen) return [];
      const plain = args.map((arg) => (handlers.some((k) => mentions(arg, k)) ? undefined : arg));
      return { ...row, parts: [...row.parts.with(place, undefined), ...plain] };
    });
    const width = takers[0]?.parts.length;
    if (takers.some(({ parts }) => parts.length !== width)) return undefined;
    const plan = width === undefined ? undefined : planFor(takers, depth);
    if (width !== undefined && !plan) return undefined;
    choices.push(plan && { arity: width! - rows[0]!.parts.length, plan });
  }
  // By value, a handler that takes nothing would run whether it is chosen or not.
  const delays = count! > 1 && choices.some((choice) => choice?.arity === 0);
  return (given, branch) => {
    const byBody = new Map<Term, Term[]>();
    const handlers = choices.map((choice) => {
      if (!choice) return identity;
      const taken = variables(choice.arity);
      const body = choice.plan([...given, ...termsOf(taken)], branch);
      const byArity = memo(byBody, body, () => []);
      return (byArity[choice.arity] ??= lambdas(taken, delays ? lam('_', body) : body));
    });
    return appliedToShared(given[place]!, delays ? [...handlers, identity] : handlers);
  };
}

const MANY_COPIES = 8;

/** `fn args`, where an open argument that comes many times is named, so that a run builds it once. */
function appliedToShared(fn: Term, args: readonly Term[]): Term {
  const counts = new Map<Term, number>();
  for (const arg of args) counts.set(arg, (counts.get(arg) ?? 0) + 1);
  const shared = [...counts.keys()].filter(
    (arg) => newestOf(arg) >= 0 && counts.get(arg)! >= MANY_COPIES,
  );
  const names = variables(shared.length, 'k');
  const named = args.map((arg) => names[shared.indexOf(arg)]?.term ?? arg);
  return apps(lambdas(names, apps(fn, named)), shared);
}

/** A fold rebuilds the value, and holds its outermost layer back. */
function kleene(samples: readonly Sample[]): Destructor | undefined {
  const cases: { chosen: number; order: number[]; parts: boolean[] }[] = [];
  for (const { value, fields } of samples) {
    const selection = selectionOf(value);
    if (selection?.handlers.length !== samples.length) return undefined;
    const { handlers, chosen, args } = selection;
    const order = args.map((arg) => fields.findIndex((field) => mentions(arg, field)));
    const parts = fields.map(({ term }, i) => {
      const arg = args[order.indexOf(i)];
      return arg && !isSame(arg, term) && (isSame(arg, apps(term, termsOf(handlers))) || undefined);
    });
    const isPermutation = args.length === fields.length && new Set(order).size === args.length;
    if (!isPermutation || parts.includes(undefined)) return undefined;
    cases.push({ chosen, order, parts: parts as boolean[] });
  }
  if (new Set(cases.map(({ chosen }) => chosen)).size < cases.length) return undefined;

  const choose = (chosen: number, args: (handlers: Term[]) => Term[]): Term => {
    const handlers = variables(cases.length, 'k');
    return lambdas(handlers, apps(handlers[chosen]!.term, args(termsOf(handlers))));
  };
  const constructors = cases.map(({ chosen, order, parts }) => {
    const fields = variables(order.length);
    const args = (handlers: Term[]): Term[] =>
      order.map((i) => apps(fields[i]!.term, parts[i] ? handlers : []));
    return lambdas(fields, choose(chosen, args));
  });
  const steps = cases.map(({ order, parts }, index) => {
    const fields = variables(order.length);
    const rebuilt = fields.map(({ term }, i) => apps(term, parts[i] ? constructors : []));
    return lambdas(
      order.map((i) => fields[i]!),
      choose(index, () => rebuilt),
    );
  });
  const algebra = cases.map((_, k) => steps[cases.findIndex(({ chosen }) => chosen === k)]!);
  const layers = samples.map(({ fields }, index) => ({
    fields,
    value: choose(index, () => termsOf(fields)),
  }));
  const ofLayer = direct(layers)!;
  return {
    analyse: (value, branch) => ofLayer(apps(value, algebra), branch),
    kleene: {
      rebuild: (part) => apps(part, [...algebra, ...constructors]),
      parts: cases.map(({ parts }) => parts),
    },
  };
}
