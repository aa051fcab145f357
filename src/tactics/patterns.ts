// `obtain`, and the patterns of `intro`: one `cases` for each tuple or choice.

import { datatypeOf } from '../elaborate/datatypes/view.ts';
import { shapeOf } from '../elaborate/unfolding.ts';
import type { Head } from '../kernel/value.ts';
import { freshName, nameFor, namer } from '../meta/names.ts';
import { refuse } from '../meta/refusal.ts';
import { namesIn } from '../meta/trees.ts';
import { plural } from '../print/words.ts';
import * as build from '../syntax/build.ts';
import type { Expr, Name } from '../syntax/tree.ts';
import { introduce, spelledOutArguments } from './basic.ts';
import { expectNoCapture } from './capture.ts';
import { eliminations } from './eliminate/eliminate.ts';
import type { CaseNames } from './eliminate/request.ts';
import type { Goal } from './goal.ts';
import { clearing, isSpokenOf } from './restate.ts';
import { patternNames, type Call, type Compound, type Pattern } from './script.ts';

type Rest = (goal: Goal) => Expr;

const textsOf = (patterns: readonly Pattern[]): string[] =>
  patterns.flatMap(patternNames).map(({ text }) => text);

export const intro = (goal: Goal, { patterns }: Call): Expr =>
  introducing(goal, patterns ?? [undefined]);

export function intros(goal: Goal, { patterns = [] }: Call): Expr {
  const length = Math.max(spelledOutArguments(goal), patterns.length);
  return introducing(
    goal,
    Array.from({ length }, (_, i) => patterns[i]),
  );
}

function introducing(goal: Goal, patterns: readonly (Pattern | undefined)[]): Expr {
  const at = patterns.findIndex((each) => each && each.kind !== 'name');
  const names = (at < 0 ? patterns : patterns.slice(0, at)) as (Name | undefined)[];
  if (at < 0) return introduce(goal, names);
  const pattern = patterns[at] as Compound;
  const reserved = textsOf(patterns.filter((each) => each !== undefined));
  return goal.continuing(introduce(goal, [...names, undefined], reserved), (next) => {
    const whole = build.name(next.context.variables().at(-1)!.name);
    return destructure(next, whole, pattern, reserved, (last) =>
      introducing(last, patterns.slice(at + 1)),
    );
  });
}

export function obtain(goal: Goal, { patterns, term }: Call): Expr {
  const pattern = patterns![0]!;
  if (pattern.kind !== 'name')
    return destructure(goal, term!, pattern, textsOf(patterns!), () => build.hole());
  const name = pattern.text === '_' ? freshName(goal.context, 'h') : pattern.text;
  const claim = build.local(name, undefined, term!, build.hole());
  expectNoCapture(goal.check(claim), [pattern]);
  return claim;
}

/** `pattern` as `count` parts. Tuples and choices nest to the right, so the last takes the rest. */
function partsOf(pattern: Compound, count: number): readonly Pattern[] {
  const { parts } = pattern;
  if (parts.length <= count) return parts;
  const rest = parts.slice(count - 1);
  return [...parts.slice(0, count - 1), { ...pattern, start: rest[0]!.start, parts: rest }];
}

/** A pattern for each field. If there are too few for all, the erased fields are left out. */
function fieldPatterns(pattern: Pattern, fields: readonly Head[], isAlone: boolean): Pattern[] {
  const blank: Pattern = { ...pattern, kind: 'name', text: '_' };
  if (pattern.kind === 'name' && (pattern.text === '_' || fields.length === 0))
    return fields.map(() => blank);
  const relevant = fields.filter(({ erased }) => !erased);
  const size = pattern.kind === 'tuple' ? pattern.parts.length : 1;
  const named = size >= fields.length ? fields : relevant;
  // The tuple that takes a value with one field apart is not that field's.
  const isSpread = pattern.kind === 'tuple' && (isAlone || named.length !== 1);
  const parts = isSpread && named.length > 0 ? partsOf(pattern, named.length) : [pattern];
  if (parts.length !== named.length) {
    const message = `This pattern has ${plural(size, 'part')}, for ${plural(named.length, 'field')}.`;
    refuse('bad-pattern', message, pattern);
  }
  return fields.map((field) => parts[named.indexOf(field)] ?? blank);
}

/** Invented names avoid those that are `reserved`, which a later pattern will bind. */
function destructure(
  goal: Goal,
  subject: Expr,
  pattern: Compound,
  reserved: readonly string[],
  rest: Rest,
): Expr {
  const { context } = goal;
  const { type } = goal.infer(subject);
  const patterns: (readonly Pattern[])[] = [];
  const bound: CaseNames[] = [];
  const expectCases = (count: number): readonly Pattern[] => {
    const choices = pattern.kind === 'choice' ? partsOf(pattern, Math.max(count, 2)) : [pattern];
    if (choices.length === count) return choices;
    const message = `This pattern has ${plural(choices.length, 'case')}, and the type has ${count}:`;
    return refuse('bad-pattern', `${message}\n  ${goal.show(type)}`, pattern);
  };
  const asName = (part: Pattern): Name => (part.kind === 'name' ? part : build.identifier('_'));

  let term: Expr;
  const shape = shapeOf(context, type);
  if (shape.tag === 'iota' && pattern.kind === 'tuple' && !datatypeOf(context, type)) {
    const parts = partsOf(pattern, 2);
    const fresh = namer(context, reserved);
    const wanted = [nameFor(shape.name, shape.domain), 'h'];
    const fields = parts
      .map(asName)
      .map(({ text }, i) => (text === '_' ? fresh(wanted[i]!) : text));
    patterns.push(parts);
    bound.push({ fields, equations: [] });
    // A view that takes the name of the whole must wait for the other.
    const order = namesIn(subject).has(fields[0]!) ? [1, 0] : [0, 1];
    term = order.reduceRight<Expr>(
      (body, i) => build.local(fields[i]!, undefined, build.view(subject, i + 1), body),
      build.hole(),
    );
  } else {
    term = goal.first(
      eliminations(goal, {
        subject,
        recursive: false,
        remembers: false,
        byRules: true,
        reserved,
        namesFor(fields, i, count) {
          patterns[i] = fieldPatterns(expectCases(count)[i]!, fields, count === 1);
          return patterns[i].map(asName);
        },
        onCase: (names) => bound.push(names),
      }),
    );
    expectCases(bound.length);
  }
  expectNoCapture(goal.check(term), patterns.flat().map(asName));

  const whole = subject.kind === 'name' ? context.lookupLocal(subject.text) : undefined;
  const inCase = (inner: Goal, i: number): Expr => {
    const further = patterns[i]!.reduceRight<Rest>((then, part, j) => {
      if (part.kind === 'name') return then;
      return (next) => destructure(next, build.name(bound[i]!.fields[j]!), part, reserved, then);
    }, rest);
    const spent = whole && !isSpokenOf(inner, whole) ? [whole] : [];
    return inner.continuing(clearing(inner.context, spent), further);
  };
  return goal.continuing(term, inCase, subject);
}
