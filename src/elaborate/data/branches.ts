// The branches of a match, set against the constructors of a datatype.

import { apps } from '../../core/build.ts';
import type { Pattern } from '../../core/case-tree.ts';
import { implicitFields, implicitsOf } from '../../core/implicit.ts';
import { lambdas } from '../../core/quote.ts';
import { type Datatype, roleOf } from '../../core/roles.ts';
import type { Term } from '../../kernel/term.ts';
import type { Head } from '../../kernel/value.ts';
import * as build from '../../syntax/build.ts';
import type { Argument, ArgumentMode, Branch, Expr, ExprOf } from '../../syntax/tree.ts';
import { recursionNames } from '../../syntax/walk.ts';
import type { Context } from '../context.ts';
import { fail } from '../failure.ts';
import { resolve } from '../names.ts';
import { untypedCases } from '../patterns/match.ts';
import { fieldName, placed, wrongFields } from '../patterns/resolve.ts';
import { variantsOfConstructor } from '../patterns/variants.ts';
import { unsorted, untyped } from '../rules/untyped.ts';
import { Entry } from '../scope.ts';
import { analysis } from './derive.ts';

function constructorAt(context: Context, { label }: Branch): { datatype: Datatype; index: number } {
  // A variable cannot be a pattern, so it does not hide a constructor.
  const meaning = context.lookupGlobal(label.text)?.definition.head ?? resolve(context, label);
  const role = meaning instanceof Entry ? undefined : roleOf(meaning.term);
  if (role?.kind === 'constructor') return role;
  return fail('bad-pattern', label, `${label.text} is not a constructor of a declared datatype.`);
}

/** Exactly one branch for each constructor, in the order of the declaration. */
export function sortBranches(
  context: Context,
  expr: ExprOf<'match'>,
  datatype: Datatype,
): Branch[] {
  const sorted = new Map<number, Branch>();
  for (const branch of expr.branches) {
    const { label } = branch;
    const found = constructorAt(context, branch);
    if (found.datatype !== datatype) {
      fail(
        'bad-pattern',
        label,
        `${label.text} is a constructor of ${found.datatype.type.name}, not of the ${datatype.type.name} matched here.`,
      );
    }
    if (sorted.has(found.index))
      fail('bad-pattern', label, `There is already a case for ${label.text}.`);
    sorted.set(found.index, branch);
  }
  const missing = datatype.constructors.filter((_, i) => !sorted.has(i)).map(({ head }) => head);
  if (missing.length > 0) {
    const variants = variantsOfConstructor(context, missing[0]!);
    const rows = variants?.constructors.flatMap(({ head, modes }, index): Pattern[][] => {
      const fields = modes.map((): Pattern => ({ kind: 'variable', name: '_', at: expr }));
      return missing.includes(head)
        ? [[{ kind: 'constructor', variants, index, fields, at: expr }]]
        : [];
    });
    const message = `This match has no case for ${missing.map(({ name }) => name).join(', ')}.`;
    fail(
      'missing-case',
      expr,
      message,
      rows && { kind: 'clauses', context, match: expr, rows, names: [] },
    );
  }
  return datatype.constructors.map((_, i) => sorted.get(i)!);
}

const fieldPattern = ({ mode, name, isImplicit }: Branch['fields'][number]): Argument => {
  const value: Expr = { kind: 'name', ...name };
  return { mode, value: isImplicit ? { ...name, kind: 'given', value } : value };
};

/** With a variable for each implicit field that a branch leaves out. */
export function withImplicitFields(context: Context, expr: ExprOf<'match'>): ExprOf<'match'> {
  const branches = expr.branches.map((branch) => {
    const head = context.lookupGlobal(branch.label.text)?.definition.head;
    const role = head && implicitsOf(head).length > 0 ? roleOf(head.term) : undefined;
    if (role?.kind !== 'constructor') return branch;
    const modes = role.datatype.constructors[role.index]!.fields;
    const implicits = implicitFields(head!, modes);
    const taken = branch.fields.map(({ name }) => name.text);
    const written = [...branch.fields];
    const fields = placed(written.map(fieldPattern), modes, implicits)?.flatMap((given, i) => {
      const field = given && written.shift()!;
      if (!implicits[i] || (field && field.name.text !== '_')) return field ?? [];
      const name = { ...branch.label, text: fieldName(context, implicits[i], taken) };
      return { mode: modes[i]!, name };
    });
    return {
      ...branch,
      fields: fields ?? wrongFields(head!.name, modes, branch.label, '', implicits),
    };
  });
  return branches.every((branch, i) => branch === expr.branches[i]) ? expr : { ...expr, branches };
}

type Fits = (branch: Branch, modes: readonly ArgumentMode[]) => boolean;

export const hasFields: Fits = ({ fields }, modes) =>
  fields.length === modes.length && modes.every((mode, i) => fields[i]!.mode === mode);

const hasKeptFields: Fits = ({ fields }, modes) =>
  fields.filter(({ mode }) => mode === 'plain').length ===
  modes.filter((mode) => mode === 'plain').length;

/** A `μ'` as a `match`, unless it is Cedille's: one branch for each constructor of a `data`. */
export function asCases(
  context: Context,
  match: ExprOf<'match'>,
  fits: Fits,
): ExprOf<'cases'> | undefined {
  const { recursion, witness, branches } = match;
  if (recursion ?? witness) return undefined;
  const roles = branches.map((branch) => {
    const head = context.lookupGlobal(branch.label.text)?.definition.head;
    const role = head && roleOf(head.term);
    if (role?.kind !== 'constructor') return undefined;
    return fits(branch, role.datatype.constructors[role.index]!.fields) ? role : undefined;
  });
  const isPlain = roles.every((role) => role && role.datatype === roles[0]!.datatype);
  const count = roles[0]?.datatype.constructors.length ?? 0;
  const isConstructor = ({ name }: Branch['fields'][number]): boolean => {
    const head = context.scope.lookup(name.text)?.definition.head;
    return !!head && !!variantsOfConstructor(context, head);
  };
  // A repeated constructor is Cedille's error, unless the branches differ further down.
  const isDeeper = (): boolean => branches.some(({ fields }) => fields.some(isConstructor));
  const isRepeated = new Set(roles).size < roles.length;
  return isPlain && (isRepeated ? !isDeeper() : roles.length === count)
    ? undefined
    : clausesOf(match);
}

export function clausesOf({
  scrutinee,
  motive,
  branches,
  start,
  end,
}: ExprOf<'match'>): ExprOf<'cases'> {
  const clauses = branches.map(({ label, fields, body, start, end }) => {
    const pattern = fields.reduce<Expr>(
      (fn, { mode, name }) => ({
        ...build.apply(fn, { kind: 'name', ...name }, mode),
        start,
        end: name.end,
      }),
      { kind: 'name', ...label },
    );
    return { start, end, patterns: [pattern], body };
  });
  return { kind: 'cases', start, end, scrutinees: [scrutinee], motive, clauses };
}

export function wrongPattern(branch: Branch, modes: readonly ArgumentMode[]): never {
  const at = { start: branch.label.start, end: (branch.fields.at(-1)?.name ?? branch.label).end };
  return wrongFields(branch.label.text, modes, at);
}

/** The erasure of a match. Its patterns may leave out the erased fields. */
export function untypedMatch(context: Context, written: ExprOf<'match'>): Term {
  const expr = withImplicitFields(context, written);
  const cases = asCases(context, expr, hasKeptFields);
  if (cases) return untypedCases(context, cases);
  const scrutinee = untyped(context, expr.scrutinee);
  const [first] = expr.branches;
  if (!first) return analysis(scrutinee, []);
  const { datatype } = constructorAt(context, first);
  const { recursion } = expr;

  const branches = sortBranches(context, expr, datatype).map((branch, i) => {
    const { fields } = datatype.constructors[i]!;
    if (!hasKeptFields(branch, fields)) wrongPattern(branch, fields);
    const variables: Head[] = [
      ...(recursion ? recursionNames(recursion.text).map((name, j) => unsorted(name, j < 2)) : []),
      ...branch.fields.map(({ mode, name }) => unsorted(name.text, mode !== 'plain')),
    ];
    const inner = context.bind(...variables);
    return lambdas(
      variables.filter(({ erased }) => !erased),
      untyped(inner, branch.body),
    );
  });
  return apps((recursion ? datatype.recursor : datatype.analyser).term, [scrutinee, ...branches]);
}
