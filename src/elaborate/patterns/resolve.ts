// From the expressions that patterns are parsed as, to constructors and variables.

import {
  bindersOf,
  fieldAt,
  type Occurrence,
  type Pattern,
  scrutineeAt,
  type Variants,
} from '../../core/case-tree.ts';
import { implicitFields, type Implicits } from '../../core/implicit.ts';
import type { Head } from '../../kernel/value.ts';
import { expandSequence } from '../../syntax/desugar.ts';
import { NOTATION } from '../../syntax/notation.ts';
import type {
  Argument,
  ArgumentMode,
  Clause,
  Expr,
  ExprOf,
  Name,
  Span,
} from '../../syntax/tree.ts';
import { flatten, withoutBraces } from '../../syntax/walk.ts';
import type { Context } from '../context.ts';
import { fail } from '../failure.ts';
import { resolve, unusedName } from '../names.ts';
import { expandNumeral } from '../notation.ts';
import { nestChain } from '../sorts.ts';
import { variantsOfNumeral } from './numerals.ts';
import { variantsOfConstructor } from './variants.ts';

/** A unary numeral is as many nested cases, and each case restates those around it. */
const LARGEST_NUMERAL = 256;

const MARKS = { plain: '', erased: '-', type: '·' };

/** Warns of a variable that is named as a constructor of the type that other clauses match there. */
export function resolveClauses(
  context: Context,
  { clauses, form }: Pick<ExprOf<'cases'>, 'clauses' | 'form'>,
  count: number,
): Pattern[][] {
  if (form === 'if')
    [NOTATION.true, NOTATION.false].forEach((text, i) =>
      demandConstant(context, text, clauses[i]!.patterns[0]!),
    );
  const rows = clauses.map((clause) => resolveClause(context, clause, count));
  rows.forEach((row, i) => clauses[i]!.sharesBody && expectSameNames(row, rows[i + 1]!));
  const sorts = new Map<Occurrence, Variants>();
  const note = (pattern: Pattern, occurrence: Occurrence): void => {
    if (pattern.kind === 'variable') return;
    sorts.set(occurrence, pattern.variants);
    pattern.fields.forEach((field, i) => note(field, fieldAt(occurrence, pattern.index, i)));
  };
  for (const row of rows) row.forEach((pattern, i) => note(pattern, scrutineeAt(i)));
  for (const binder of rows.flatMap(bindersOf))
    warnOfNamesake(context, binder.text, binder, sorts.get(binder.occurrence)?.constructors);
  return rows.map((row) => withFieldsNamed(context, row));
}

/** An implicit field that is left out is bound all the same, since inference may need its value. */
function withFieldsNamed(context: Context, row: readonly Pattern[]): Pattern[] {
  const taken = bindersOf(row).map(({ text }) => text);
  const visit = (pattern: Pattern, name?: string): Pattern => {
    if (pattern.kind === 'variable')
      return name && pattern.name === '_'
        ? { ...pattern, name: fieldName(context, name, taken) }
        : pattern;
    const { head, modes } = pattern.variants.constructors[pattern.index]!;
    const names = implicitFields(head, modes);
    return { ...pattern, fields: pattern.fields.map((field, i) => visit(field, names[i])) };
  };
  return row.map((pattern) => visit(pattern));
}

/** The field's own name, primed until it hides nothing. It joins those that are `taken`. */
export function fieldName(context: Context, name: string, taken: string[]): string {
  name = unusedName(context, name);
  while (taken.includes(name)) name = unusedName(context, `${name}'`);
  taken.push(name);
  return name;
}

function expectSameNames(...rows: Pattern[][]): void {
  const [first, second] = [bindersOf(rows[0]!), bindersOf(rows[1]!)];
  const isIn = (names: readonly Name[], { text }: Name): boolean =>
    names.some((x) => x.text === text);
  const odd = [...second, ...first].find((x) => !isIn(first, x) || !isIn(second, x));
  if (!odd) return;
  const message = `Patterns for one body must bind the same names, and not all of these bind ${odd.text}.`;
  fail('bad-pattern', odd, message);
}

/** A constructor that is hidden or not imported is a variable, and would match everything. */
export function warnOfNamesake(
  context: Context,
  name: string,
  at: Span,
  constructors: readonly { readonly head: Head }[] = [],
): void {
  const { scope } = context;
  const head = constructors.find((each) => each.head.name === name)?.head;
  if (!head) return;
  const written = scope.namesOf(head)[0]?.name ?? scope.fullNameOf(head);
  const remedy = written && written !== name ? `Write ${written}` : 'Bring it into scope';
  const message =
    scope.lookup(name)?.definition.head === head
      ? `${name} lacks its fields, so it is a variable here, and matches anything.`
      : `${name} is a variable here, and matches anything: the constructor ${name} is hidden or not imported. ${remedy}, or rename the variable.`;
  context.warn('misleading-name', at, message);
}

export function resolveClause(context: Context, clause: Clause, count: number): Pattern[] {
  if (clause.patterns.length !== count) {
    const at = { start: clause.start, end: clause.patterns.at(-1)!.end };
    const wanted = count === 1 ? 'one pattern' : `${count} patterns, with commas between them`;
    fail('bad-pattern', at, `Each clause here needs ${wanted}.`);
  }
  const patterns = clause.patterns.map((pattern) => resolvePattern(context, pattern, true));
  const seen = new Set<string>();
  for (const binder of bindersOf(patterns)) {
    if (seen.has(binder.text))
      fail('bad-pattern', binder, `${binder.text} is bound twice in this clause.`);
    seen.add(binder.text);
  }
  return patterns;
}

/** A variable cannot be a pattern, so it does not hide a constructor. */
function constructorNamed(
  context: Context,
  name: string,
): { variants: Variants | undefined; index: number; modes: readonly ArgumentMode[] | undefined } {
  const constructor = context.lookupGlobal(name)?.meaning.definition.head;
  const variants = constructor && variantsOfConstructor(context, constructor);
  const index = variants?.constructors.findIndex((each) => each.head === constructor) ?? -1;
  return { variants, index, modes: variants?.constructors[index]?.modes };
}

/** The name that notation ends in stands alone, and so would otherwise be read as a variable. */
function demandConstant(context: Context, text: string, { start, end }: Span): void {
  if (constructorNamed(context, text).modes?.includes('plain') === false) return;
  resolve(context, { text, start, end });
  const message = `This pattern is written with ${text}, and here ${text} is not a constructor without fields. Name the type's own constructors.`;
  fail('bad-pattern', { start, end }, message);
}

function resolvePattern(context: Context, expr: Expr, isOutermost = false): Pattern {
  const again = (expanded: Expr): Pattern => ({ ...resolvePattern(context, expanded), at: expr });
  if (expr.kind === 'chain') return again(nestChain(context, expr, 'term'));
  if (expr.kind === 'tuple' || expr.kind === 'list') {
    if (expr.kind === 'list') demandConstant(context, NOTATION.nil, expr);
    return again(expandSequence(expr));
  }
  if (expr.kind === 'numeral') {
    const variants = variantsOfNumeral(context, BigInt(expr.digits));
    if (variants) return { kind: 'constructor', variants, index: 0, fields: [], at: expr };
    if (Number(expr.digits) > LARGEST_NUMERAL)
      fail(
        'limit',
        expr,
        `A numeral in a pattern goes up to ${LARGEST_NUMERAL}, unless it is for the Nat of Prelude.`,
      );
    demandConstant(context, NOTATION.zero, expr);
    return again(expandNumeral(expr, context));
  }
  const { head, args } = flatten(expr);
  // Haskell and Agda put a clause's patterns side by side, which reads as one application here.
  const commas =
    isOutermost && args.length > 0 ? " A clause's patterns have commas between them." : '';
  if (head.kind !== 'name')
    return fail('bad-pattern', head, `Only a constructor takes patterns.${commas}`);
  const { variants, index, modes } = constructorNamed(context, head.text);
  const implicits =
    variants && modes ? implicitFields(variants.constructors[index]!.head, modes) : [];
  const isBare = args.length === 0 && !/[./]/.test(head.text);
  if (isBare && (modes?.some((mode, i) => mode === 'plain' && !implicits[i]) ?? true))
    return { kind: 'variable', name: head.text, at: expr };
  if (!variants || !modes) {
    resolve(context, head, commas);
    const message = `${head.text} is not a constructor of a datatype, or of an encoding whose induction principle is in scope.`;
    return fail('bad-pattern', head, message + commas);
  }
  const isOverfull =
    args.length > modes.filter((mode) => mode === 'plain').length && args.at(-1)?.mode === 'plain';
  const fields =
    placed(args, modes, implicits) ??
    wrongFields(head.text, modes, expr, isOverfull ? commas : '', implicits);
  return {
    kind: 'constructor',
    variants,
    index,
    at: expr,
    fields: fields.map((field, i): Pattern => {
      if (!field) return { kind: 'variable', name: '_', at: expr };
      if (modes[i] === 'plain') return resolvePattern(context, field);
      if (field.kind === 'name') return { kind: 'variable', name: field.text, at: field };
      return fail('erased-variable', field, 'This field is erased, so it cannot be matched.');
    }),
  };
}

/** The argument for each field. An erased or implicit one may be left out. */
export function placed(
  args: readonly Argument[],
  modes: readonly ArgumentMode[],
  implicits: Implicits,
): (Expr | undefined)[] | undefined {
  const count = (all: readonly ArgumentMode[]): number => all.filter((x) => x === 'plain').length;
  // With a pattern for every field, the braces tell nothing.
  const isFull = count(args.map(({ mode }) => mode)) === count(modes);
  let used = 0;
  const fields = modes.map((mode, i) => {
    const next = args[used];
    const fits = next?.value.kind === 'given' ? implicits[i] : isFull || !implicits[i];
    return next?.mode === mode && fits ? withoutBraces(args[used++]!.value) : undefined;
  });
  const isWhole = fields.every((field, i) => field ?? implicits[i] ?? modes[i] !== 'plain');
  return isWhole && used === args.length ? fields : undefined;
}

export function wrongFields(
  name: string,
  modes: readonly ArgumentMode[],
  at: Span,
  advice = '',
  implicits: Implicits = [],
): never {
  const pattern = [
    name,
    ...modes.map((mode, i) => (implicits[i] ? '⦃_⦄' : `${MARKS[mode]}_`)),
  ].join(' ');
  return fail(
    'bad-pattern',
    at,
    `This pattern does not fit its constructor, which is matched as ${pattern}.${advice}`,
  );
}
