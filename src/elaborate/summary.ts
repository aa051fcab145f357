// What is known of a listed definition before it is checked. A search over the scope reads this
// first, and so has only those checked that may matter to it.

import { headOf } from '../core/applications.ts';
import { codomainOf } from '../core/inspect.ts';
import { classifierOf } from '../core/quote.ts';
import type { Term } from '../kernel/term.ts';
import type { Head } from '../kernel/value.ts';
import type { Fixity, Mark } from '../syntax/tree.ts';
import { Search } from './scope.ts';
import { unbilled } from './scoped.ts';
import { unfolded } from './unfolding.ts';

/** Definitions are given by name, so a match here is a reason to look, and no more. */
export interface Summary {
  readonly name: string;
  readonly path: string;
  readonly isPrivate?: boolean | undefined;
  /** The digest of its declaration, with all that this depends on. */
  readonly key: string;
  /** Its `order` will be less than this, and no earlier definition's bound is greater. */
  readonly orderBound: number;
  readonly operator?: { readonly fixity: Fixity; readonly name: string };
  /** Its type or kind as its own module shows it, if that has no parameters. */
  readonly shown?: string;
  /** Only for a term. */
  readonly statement?: Statement;
}

export interface Statement {
  /** The `labelOf` what the type ends in: as written, and with a name for the whole unfolded. */
  readonly endsIn: readonly string[];
  /** For what may be an eliminator: the head of its subject's type, and of each unfolding of that. */
  readonly eliminates?: readonly string[];
  readonly isCast?: true;
  readonly mark?: Mark;
  readonly rewrites?: Rewrites;
}

/** For a `simp` lemma: the function at the head of its left side, and all the definitions in it. */
export interface Rewrites {
  readonly key: string;
  readonly mentions: readonly string[];
}

/** Stands for the name of a module's parameter, for which an import may put anything. */
export const PARAMETER = '_';

export const EQUATION = '≃';

export const labelOf = (type: Term): string =>
  type.tag === 'equation' ? EQUATION : (headOf(type)?.name ?? '');

const endings = new WeakMap<Head, readonly string[]>();

export function endingsOf(head: Head): readonly string[] {
  if (!endings.has(head)) {
    const forms = unbilled(() => {
      const type = classifierOf(head);
      return [type, unfolded({ opacity: null }, type) ?? type];
    });
    endings.set(head, [...new Set(forms.map((form) => labelOf(codomainOf(form))))]);
  }
  return endings.get(head)!;
}

/** The terms whose types end in the label that it is given. */
export const ENDING_IN = new Search(
  'ending in',
  ({ statement }, label) => statement?.endsIn.includes(label),
  ({ head }, label) => head?.isType === false && endingsOf(head).includes(label),
);
