// The branches of a match, set against the constructors of a datatype.

import type { Term } from '../../kernel/term.ts';
import type { Head } from '../../kernel/value.ts';
import type { ArgumentMode, Branch, ExprOf } from '../../syntax/tree.ts';
import type { Context } from '../context.ts';
import { apps } from '../../core/build.ts';
import { lambdas } from '../../core/quote.ts';
import { type Datatype, recursionNames, roleOf } from '../../core/roles.ts';
import { fail } from '../failure.ts';
import { resolve } from '../names.ts';
import { Entry } from '../scope.ts';
import { unsorted, untyped } from '../rules/untyped.ts';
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
  const missing = datatype.constructors
    .filter((_, i) => !sorted.has(i))
    .map(({ head }) => head.name);
  if (missing.length > 0)
    fail('missing-case', expr, `This match has no case for ${missing.join(', ')}.`);
  return datatype.constructors.map((_, i) => sorted.get(i)!);
}

const MARKS = { plain: '', erased: '-', type: '·' };

export function wrongPattern(branch: Branch, modes: readonly ArgumentMode[]): never {
  const pattern = [branch.label.text, ...modes.map((mode) => `${MARKS[mode]}_`)].join(' ');
  const at = { start: branch.label.start, end: (branch.fields.at(-1)?.name ?? branch.label).end };
  return fail(
    'bad-pattern',
    at,
    `This pattern does not fit its constructor, which needs ${pattern}.`,
  );
}

/** The erasure of a match. Its patterns may leave out the erased fields. */
export function untypedMatch(context: Context, expr: ExprOf<'match'>): Term {
  const scrutinee = untyped(context, expr.scrutinee);
  const [first] = expr.branches;
  if (!first) return analysis(scrutinee, []);
  const { datatype } = constructorAt(context, first);
  const { recursion } = expr;

  const branches = sortBranches(context, expr, datatype).map((branch, i) => {
    const { arity, fields } = datatype.constructors[i]!;
    if (branch.fields.filter(({ mode }) => mode === 'plain').length !== arity)
      wrongPattern(branch, fields);
    const variables: Head[] = [
      ...(recursion ? recursionNames(recursion.text).map((name, j) => unsorted(name, j < 2)) : []),
      ...branch.fields.map(({ mode, name }) => unsorted(name.text, mode !== 'plain')),
    ];
    const inner = variables.reduce((outer, variable) => outer.bind(variable), context);
    return lambdas(
      variables.filter(({ erased }) => !erased),
      untyped(inner, branch.body),
    );
  });
  return apps((recursion ? datatype.recursor : datatype.analyser).term, [scrutinee, ...branches]);
}
