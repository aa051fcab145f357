// A large numeral as a pattern. It is one test, `eqNat x N`, where its successors would be as many
// nested cases. To the compiler it is the first of two constructors, of a type of its own.

import * as core from '../../core/build.ts';
import type { Variants } from '../../core/case-tree.ts';
import { mentions } from '../../core/inspect.ts';
import { LARGEST_UNARY } from '../../core/numerals.ts';
import { classifierOf, families } from '../../core/quote.ts';
import { declare } from '../../core/substitute.ts';
import type { Term } from '../../kernel/term.ts';
import { Head } from '../../kernel/value.ts';
import { NOTATION } from '../../syntax/notation.ts';
import type { Context } from '../context.ts';
import { naturalsIn } from '../naturals.ts';
import type { Arm, Eliminating } from './elimination.ts';

const known = new WeakMap<Term, Variants>();

/** Chooses by a `Bool`. Each branch waits for an argument, so that it does not run by value. */
export const selecting = (test: Term, branches: readonly Term[]): Term =>
  core.apps(test, [...branches.map((branch) => core.lam('_', branch)), core.identity]);

/** Nothing unless the numeral is a large one of the library's numbers. */
export function variantsOfNumeral(context: Context, value: bigint): Variants | undefined {
  const naturals = value > LARGEST_UNARY ? naturalsIn(context) : undefined;
  if (!naturals?.areMeantIn(context)) return undefined;
  const [equals, cases, truth] = [
    'Data.Nat.Order.eqNat',
    'Data.Nat.Numerals.byNumeral',
    'Base.Bool.true',
  ].map((name) => context.scope.lookup(name)?.definition.head);
  // A module of the user's may have one of those names.
  if (!equals || !cases || !truth || !mentions(classifierOf(cases), equals)) return undefined;
  const term = naturals.write(value);
  if (known.get(term)?.numeral!.cases === cases) return known.get(term);

  const test = (x: Term): Term => core.apps(equals.term, [x, term]);
  const variants: Variants = {
    // The case of a clause is named after the outermost constructor.
    constructors: [NOTATION.successor, '_'].map((name) => ({
      head: new Head(name),
      modes: [],
      build: () => term,
    })),
    matchers: new Map(),
    analyse: (x, branch) => selecting(test(x), [branch(0, []), branch(1, [])]),
    numeral: { term, test, cases, type: classifierOf(naturals.zero), bool: classifierOf(truth) },
  };
  known.set(term, variants);
  return variants;
}

/** The cases "it is the numeral" and "it is any number", for a motive that mentions the test's `outcome`. */
export function eliminationByNumeral(variants: Variants, outcome: () => Head): Eliminating {
  const { term, cases, type } = variants.numeral!;
  const constructors = variants.constructors.map(({ head }) => head);
  return {
    constructors,
    indices: [],
    parameters: [],
    arm(position): Arm {
      const binders = position === 0 ? [] : [declare('x', type)];
      const targets = [binders[0]?.term ?? term];
      const constructor = constructors[position]!;
      return { constructor, binders, variables: binders, fields: [], targets, hypotheses: [] };
    },
    apply(subject, motive, branches) {
      const x = declare('x', type);
      const family = families([x, outcome()], motive([x]));
      const lemma = core.erasedApp(core.app(cases.term, term), family, false, true);
      return core.apps(lemma, [...branches, subject]);
    },
  };
}
