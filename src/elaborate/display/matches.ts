// An application of a datatype's eliminator, shown as the match that it stands for.

import type { Applied } from '../../core/applications.ts';
import { app, bound, erasedApp } from '../../core/build.ts';
import { implicitFields } from '../../core/implicit.ts';
import type { Constructor, Role } from '../../core/roles.ts';
import { shift } from '../../core/substitute.ts';
import type { Term } from '../../kernel/term.ts';
import * as build from '../../syntax/build.ts';
import { type Branch, type Expr, type Name, nowhere } from '../../syntax/tree.ts';
import { recursionNames } from '../../syntax/walk.ts';
import type { Display } from './display.ts';

type MatchRole = Extract<Role, { kind: 'match' }>;

/** The match, and how many arguments it takes up; nothing if some are missing. */
export function displayMatch(
  display: Display,
  { datatype, recursive }: MatchRole,
  args: readonly Applied[],
): [Expr, number] | undefined {
  const start = args.findIndex(({ erased }) => !erased);
  const used = start + 1 + datatype.constructors.length;
  if (start < 0 || args.length < used) return undefined;
  const annotated = start > 0;
  const bodies = args.slice(start + 1, used).map(({ argument }) => argument);
  const scrutinee = display.expr(args[start]!.argument);
  const given = args[start - 1 - datatype.indexCount];
  const motive =
    given && (!given.inferred || display.options.explicit)
      ? display.expr(given.argument)
      : undefined;

  const branches = (recursion?: Name): Branch[] =>
    datatype.constructors.map((constructor, i) => {
      const body = bodies[i]!;
      if (!recursion) return displayBranch(display, constructor, body, annotated);
      const names = annotated ? recursionNames(recursion.text) : [recursion.text];
      const peel = (term: Term, depth: number): Branch => {
        if (depth === names.length) return displayBranch(display, constructor, term, annotated);
        const { body: inner } = asLambda(term, depth < names.length - 1);
        return display.under(names[depth]!, annotated && depth === 0, inner, () =>
          peel(inner, depth + 1),
        );
      };
      return peel(body, 0);
    });

  const recursion = recursive ? recursionName(display, bodies) : undefined;
  return [
    { kind: 'match', recursion, scrutinee, motive, branches: branches(recursion), ...nowhere },
    used,
  ];
}

/** One name for all the branches, which captures nothing in any of them. */
function recursionName(display: Display, bodies: readonly Term[]): Name {
  let first = bodies[0];
  while (first?.tag === 'erasedLam') first = first.body;
  const all = bodies.reduce((joined, body) => app(joined, shift(body, 1)), bound(0));
  let name = first?.tag !== 'lam' ? 'f' : first.name === '_' ? 'x' : first.name;
  while (recursionNames(name).some((each) => display.captures(each, all))) name += "'";
  return build.identifier(name);
}

export function asLambda(term: Term, erased: boolean): { name: string; body: Term } {
  if (term.tag === (erased ? 'erasedLam' : 'lam')) return term;
  return { name: 'x', body: (erased ? erasedApp : app)(shift(term, 1), bound(0)) };
}

function displayBranch(
  display: Display,
  constructor: Constructor,
  term: Term,
  annotated: boolean,
): Branch {
  const modes = constructor.fields.filter((mode) => annotated || mode === 'plain');
  const implicits = implicitFields(constructor.head, modes);
  const fields: Branch['fields'][number][] = [];
  const peel = (rest: Term): Expr => {
    const mode = modes[fields.length];
    if (!mode) return display.expr(rest);
    const { name, body } = asLambda(rest, mode !== 'plain');
    return display.under(name, mode === 'type', body, (chosen) => {
      fields.push({ mode, name: chosen, isImplicit: !!implicits[fields.length] });
      return peel(body);
    });
  };
  return {
    label: build.identifier(display.labelOf(constructor.head)),
    fields,
    body: peel(term),
    ...nowhere,
  };
}
