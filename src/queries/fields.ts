// Taking a normal form apart: finding the arguments with which a constructor would give it.

import { applicationOf } from '../core/applications.ts';
import { app, bound, lam, looseOf } from '../core/build.ts';
import { sameNode } from '../core/inspect.ts';
import { mapLoose, shift, substitute } from '../core/substitute.ts';
import { spend } from '../kernel/budget.ts';
import { convertibleThunks, type Opacity } from '../kernel/convert.ts';
import { delay } from '../kernel/evaluate.ts';
import type { Term } from '../kernel/term.ts';
import type { Head } from '../kernel/value.ts';

const etaExpanded = (term: Term): Term => app(shift(term, 1), bound(0));

/**
 * The normal forms for `fields` that make `pattern` equal `target`, up to η. A field is found where
 * it is applied to bound variables alone, as `n` is in the Church successor `λ s z. s (n s z)`.
 */
export function matchFields(
  pattern: Term,
  fields: readonly Head[],
  target: Term,
  opacity: Opacity,
): Term[] | undefined {
  const found = new Map<Head, Term>();
  let isDoubtful = false;

  /** `names` are those of the binders above, innermost first. */
  const match = (ours: Term, theirs: Term, names: readonly string[]): boolean => {
    spend();
    if (ours.tag === 'lam') {
      const body = theirs.tag === 'lam' ? theirs.body : etaExpanded(theirs);
      return match(ours.body, body, [ours.name, ...names]);
    }
    const { fn, args } = applicationOf(ours);
    if (fn.tag === 'ref' && fields.includes(fn.head)) {
      const indices = args.flatMap((argument) => (argument.tag === 'var' ? [argument.index] : []));
      if (found.has(fn.head) || new Set(indices).size < args.length) return (isDoubtful = true);
      const body = asBodyOf(indices, theirs);
      if (!body) return false;
      found.set(
        fn.head,
        indices.reduceRight((inner, index) => lam(names[index]!, inner), body),
      );
      return true;
    }
    if (theirs.tag === 'lam') return match(etaExpanded(ours), theirs.body, [theirs.name, ...names]);
    const other = applicationOf(theirs);
    if (!sameNode(fn, other.fn) || args.length !== other.args.length) return false;
    return args.every((argument, i) => match(argument, other.args[i]!, names));
  };

  if (!match(pattern, target, []) || found.size < fields.length) return undefined;
  if (isDoubtful && !convertibleThunks(delay(substitute(pattern, found)), delay(target), opacity)) {
    return undefined;
  }
  return fields.map((field) => found.get(field)!);
}

/** `term` as the body of binders for `indices`, unless it uses some other bound variable. */
function asBodyOf(indices: readonly number[], term: Term): Term | undefined {
  const last = indices.length - 1;
  // Nothing moves in the usual encodings, and a long numeral must not be walked at each layer.
  if (indices.every((index, i) => index === last - i)) {
    return looseOf(term) <= indices.length ? term : undefined;
  }
  let escapes = false;
  const body = mapLoose(term, (index, depth) => {
    escapes ||= !indices.includes(index);
    return bound(last - indices.indexOf(index) + depth);
  });
  return escapes ? undefined : body;
}
