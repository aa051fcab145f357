// Telescopes: the arguments that a function type takes, each of which may occur in the later ones.

import type { Term, TermOf } from '../kernel/term.ts';
import { Head } from '../kernel/value.ts';
import { mentions } from './inspect.ts';
import { classifierOf } from './quote.ts';
import { declare, instantiate } from './substitute.ts';

export interface Telescope {
  readonly variables: Head[];
  /** The type that remains, over the variables. It is as written, not exposed. */
  readonly result: Term;
}

export interface Opening {
  /** May unfold a type so that it shows a further argument. */
  readonly expose?: (rest: Term) => Term;
  /** Makes the variable for an argument: one with another name, say, or a metavariable. */
  readonly bind?: (binder: TermOf<'pi'>, earlier: readonly Head[]) => Head;
}

const variableFor = ({ name, domain, erased }: TermOf<'pi'>): Head => declare(name, domain, erased);

/** The telescope of no argument, then of the first, of the first two, and so on. */
export function* prefixesOf(type: Term, opening: Opening = {}): Generator<Telescope> {
  const { expose, bind = variableFor } = opening;
  for (let variables: Head[] = []; ;) {
    yield { variables, result: type };
    const pi = expose?.(type) ?? type;
    if (pi.tag !== 'pi') return;
    variables = [...variables, bind(pi, variables)];
    type = instantiate(pi.body, variables.at(-1)!.term);
  }
}

/** A fresh variable for each argument that `type` takes. */
export const openTelescope = (type: Term, opening?: Opening): Telescope =>
  [...prefixesOf(type, opening)].at(-1)!;

/** The shortest telescope with `count` arguments that are not erased. */
export function keeping(type: Term, count: number, opening?: Opening): Telescope | undefined {
  for (const prefix of prefixesOf(type, opening))
    if (prefix.variables.filter(({ erased }) => !erased).length === count) return prefix;
  return undefined;
}

/** What is left of a function type once it is given `args`. */
export const instantiateTelescope = (type: Term, args: readonly Term[]): Term =>
  args.reduce((pi, argument) => (pi.tag === 'pi' ? instantiate(pi.body, argument) : pi), type);

/** Those of a telescope's `variables` that the types of `users` rest on. */
export const supportOf = (users: readonly Head[], variables: readonly Head[]): Head[] =>
  variables.reduceRight<Head[]>((later, x) => {
    const isUsed = [...later, ...users].some((y) => mentions(classifierOf(y), x));
    return isUsed ? [x, ...later] : later;
  }, []);

/** Fresh ones, with no types. */
export const variables = (count: number, name = 'x'): Head[] =>
  Array.from({ length: count }, () => new Head(name));
