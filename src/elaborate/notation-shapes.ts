// Notation means whatever its names mean in scope, so `2 ≃ 3` holds under a `suc` that does
// nothing. These tests recognise the usual meanings by their shape, whoever defined them.

import { memo } from '../core/memo.ts';
import { unbilled } from './scoped.ts';
import { attempt } from '../kernel/budget.ts';
import { convertible, isFolded } from '../kernel/convert.ts';
import { isGlobal, isProved } from '../kernel/definitions.ts';
import { apply, bodyOf, domainOf, evaluate, sidesOf, unfold } from '../kernel/evaluate.ts';
import { argumentsOf, separable } from '../kernel/separate.ts';
import { type Head, is, Neutral, Thunk, type Value } from '../kernel/value.ts';
import { NOTATION } from '../syntax/notation.ts';
import type { Context } from './context.ts';
import { headsIn } from '../core/inspect.ts';
import { termOf, type Typed } from '../core/quote.ts';
import { type Datatype, roleOfType } from '../core/roles.ts';
import { substitute } from '../core/substitute.ts';
import { variableFor } from '../core/values.ts';
import type { Failure } from './failure.ts';
import { headMeant } from './names.ts';
import type { TypeNotation } from './notation.ts';
import { Entry } from './scope.ts';

type Meaning = Head | Entry;
type Warning = Pick<Failure, 'code' | 'span' | 'message'>;

/** A test that needs longer is given up, and draws no warning. */
const STEPS_FOR_A_TEST = 300_000;
/** A successor that repeats itself only after this many numerals goes unnoticed. */
const NUMERALS_TRIED = 32;

/** One for each way in which a declaration's notation misleads, at its first use. */
export function notationWarnings({ job }: Context): Warning[] {
  const warnings = new Map<string, Warning>();
  for (const { symbol, span, context } of job.notation) {
    const message = symbol === 'numeral' ? numeralFault(context) : typeFault(context, symbol);
    if (message && !warnings.has(message))
      warnings.set(message, { code: 'misleading-notation', span, message });
  }
  return [...warnings.values()];
}

function meaningOf(context: Context, name: string): Meaning | undefined {
  const meaning = context.lookupLocal(name) ?? context.scope.lookup(name);
  return meaning && headMeant(meaning) && meaning;
}

const typed = (meaning: Meaning): Typed =>
  meaning instanceof Entry ? meaning.typed : { term: meaning.term, type: meaning.classifier! };

const valueOf = (meaning: Meaning): Value => evaluate(typed(meaning).term);

const same = (a: Value, b: Value): boolean => convertible(a, b, null);

const verdicts = new WeakMap<Meaning, Map<unknown, string | undefined>>();

/** A test depends on meanings alone, so it is run once for each `question` about one. */
function tested(
  meaning: Meaning,
  question: unknown,
  test: () => string | undefined,
): string | undefined {
  const known = memo(verdicts, meaning, () => new Map());
  return memo(known, question, () => unbilled(() => attempt(STEPS_FOR_A_TEST, test)));
}

function numeralFault(context: Context): string | undefined {
  const names = [NOTATION.zero, NOTATION.successor];
  const [zero, successor] = names.map((name) => meaningOf(context, name));
  if (!zero || headMeant(zero)!.isType) return undefined;
  const repeats =
    successor &&
    !headMeant(successor)!.isType &&
    tested(successor, zero, () => repetition(zero, successor));
  const fault = repeats || names.map((name) => imposture(context, name)).find(Boolean);
  return fault && `Numerals stand for the ${names.join(' and ')} in scope, and here ${fault}.`;
}

function repetition(zero: Meaning, successor: Meaning): string | undefined {
  const next = valueOf(successor);
  const numerals = [valueOf(zero)];
  while (numerals.length <= NUMERALS_TRIED) {
    const previous = new Thunk(typed(zero).term, null);
    previous.value = numerals.at(-1);
    numerals.push(apply(next, previous));
  }
  const firstLike = (numeral: Value): number => numerals.findIndex((each) => same(each, numeral));
  // Once a numeral has repeated an earlier one, all later ones do.
  if (firstLike(numerals.at(-1)!) === NUMERALS_TRIED) return undefined;
  const repeated = numerals.findIndex((numeral, i) => firstLike(numeral) < i);
  return `${repeated} is the same as ${firstLike(numerals[repeated]!)}`;
}

/** Whether `name` has taken the place of an earlier one, from which it differs. */
function imposture(context: Context, name: string): string | undefined {
  const meaning = meaningOf(context, name);
  const head = meaning && headMeant(meaning);
  if (!head || head.isType) return undefined;
  if (!head.definition) {
    const hides = !isGlobal(head) && context.scope.lookup(name);
    return hides ? `${name} is a variable, which hides the definition of that name` : undefined;
  }
  return tested(meaning, name, () => {
    const { type } = typed(meaning);
    const differs = (other: Head): boolean =>
      !!type &&
      !!other.classifier &&
      same(type, other.classifier) &&
      !same(valueOf(meaning), other.value);
    const isImpostor = [...termsBehind(head)].some((each) => each.name === name && differs(each));
    return isImpostor ? `${name} differs from the earlier ${name} of the same type` : undefined;
  });
}

/** The terms that a definition is made of, however indirectly. */
function termsBehind(definition: Head): Set<Head> {
  const reached = new Set([definition]);
  for (const head of reached) {
    if (!head.definition || roleOfType(head.value)) continue;
    for (const used of headsIn(termOf(head.definition))) if (!used.isType) reached.add(used);
  }
  reached.delete(definition);
  return reached;
}

interface Shape {
  readonly description: string;
  /** For each constructor, which of the type's two arguments each field is of. */
  readonly constructors: readonly (readonly (0 | 1)[])[];
}

const SHAPES: Readonly<Record<TypeNotation, Shape>> = {
  '≠': { description: 'an empty type', constructors: [] },
  Σ: { description: 'a type of dependent pairs', constructors: [[0, 1]] },
  '×': { description: 'a type of pairs', constructors: [[0, 1]] },
  '+': { description: 'a choice between two types', constructors: [[0], [1]] },
};

function typeFault(context: Context, symbol: TypeNotation): string | undefined {
  const name = NOTATION[symbol];
  const meaning = meaningOf(context, name);
  const head = meaning && headMeant(meaning);
  if (!meaning || !head?.isType || (isGlobal(head) && !isProved(head))) return undefined;
  const { description, constructors } = SHAPES[symbol];
  return tested(meaning, symbol, () => {
    const args: Head[] = [];
    let type = valueOf(meaning);
    for (let kind = typed(meaning).type; kind && is(kind, 'pi');) {
      const argument = variableFor(kind);
      args.push(argument);
      type = apply(type, argument.thunk);
      kind = bodyOf(kind, argument.thunk);
    }
    const expected = constructors.map((fields) => fields.map((i) => args[i]));
    if (hasConstructors(type, expected)) return undefined;
    return `${symbol} stands for the ${name} in scope, which here does not have the shape of ${description}.`;
  });
}

/** For each constructor, the head of each field's type. */
type Signature = readonly (readonly (Head | undefined)[])[];

/** Unfolds a type, opaque or not, but not into the encoding of a datatype. */
function exposed(type: Value): Value {
  while (isFolded(type, null) && !roleOfType(type)) type = unfold(type);
  return type;
}

/** Reads a declared datatype, or a λ-encoding that may be intersected with its induction principle. */
function hasConstructors(written: Value, expected: Signature): boolean {
  const type = exposed(written);
  if (is(type, 'iota')) {
    const views = [domainOf(type), bodyOf(type, variableFor(type).thunk)];
    if (views.some((view) => hasConstructors(view, []))) return expected.length === 0;
    return views.some((view) => hasConstructors(view, expected));
  }
  if (is(type, 'equation')) return expected.length === 0 && separable(...sidesOf(type), null);
  const role = roleOfType(type);
  const found = role?.kind === 'type' ? declared(role.datatype, type as Neutral) : encoded(type);
  const isLike = (a: Signature[number], b: Signature[number]): boolean =>
    a.length === b.length && a.every((head) => b.includes(head));
  return (
    found?.length === expected.length &&
    expected.every((fields) => found.some((each) => isLike(fields, each)))
  );
}

function declared({ parameters, constructors }: Datatype, type: Neutral): Signature {
  const args = argumentsOf(type);
  const given = new Map(parameters.map((parameter, i) => [parameter, termOf(args[i]!)]));
  return constructors.map((each) =>
    telescope(evaluate(substitute(each.type, given))).domains.map(headOf),
  );
}

/** `∀ X. (fields ➔ X) ➔ … ➔ X`, where `X` may be a predicate. */
function encoded(written: Value): Signature | undefined {
  const type = exposed(written);
  if (!is(type, 'pi')) return undefined;
  const motive = variableFor(type);
  const { domains, result } = telescope(bodyOf(type, motive.thunk));
  const cases = domains.map(telescope);
  const isFold = motive.isType && result === motive && cases.every((c) => c.result === motive);
  return isFold ? cases.map((each) => each.domains.map(headOf)) : undefined;
}

function telescope(written: Value): { domains: Value[]; result: Head | undefined } {
  const domains: Value[] = [];
  let type = exposed(written);
  for (; is(type, 'pi'); type = exposed(bodyOf(type, variableFor(type).thunk)))
    domains.push(domainOf(type));
  return { domains, result: headOf(type) };
}

function headOf(written: Value): Head | undefined {
  const type = exposed(written);
  return type instanceof Neutral ? type.head : undefined;
}
