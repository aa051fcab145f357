import type { Term, TermOf } from './term.ts';
import { type Env, extend, type Head, lookup, type Neutral, nextOrder } from './value.ts';

/** The kernel's refusal, with the subterm at fault. */
export class Rejection extends Error {
  constructor(
    message: string,
    readonly term: Term,
  ) {
    super(message);
  }
}

export function demand(holds: boolean, message: string, term: Term): asserts holds {
  if (!holds) throw new Rejection(message, term);
}

/** The variables in scope, and which of them the erasure may mention. */
export class Context {
  constructor(
    /** Says whether a head may be referred to. */
    private readonly admits: (head: Head) => boolean,
    /** Holds each variable's own thunk. */
    readonly env: Env = null,
    /** Variables older than this lie outside an erased position, inside which all may be used. */
    private readonly erasedSince = 0,
    readonly inGuide = false,
  ) {}

  bind(variable: Head): Context {
    const env = extend(this.env, variable.thunk);
    return new Context(this.admits, env, this.erasedSince, this.inGuide);
  }

  /** The context of a subterm that erasure removes. */
  erased(): Context {
    return new Context(this.admits, this.env, nextOrder(), this.inGuide);
  }

  forGuide(): Context {
    return new Context(this.admits, this.env, this.erasedSince, true);
  }

  resolve(term: TermOf<'var' | 'ref'>): Head {
    if (term.tag === 'ref') {
      demand(this.admits(term.head), `${term.head.name} is not a checked definition`, term);
      return term.head;
    }
    const thunk = lookup(this.env, term.index);
    demand(thunk !== undefined, 'a variable is out of scope', term);
    return (thunk.value as Neutral).head;
  }

  /** Resolves a term variable that occurs in the erasure. */
  use(term: TermOf<'var' | 'ref'>): Head {
    const head = this.resolve(term);
    demand(!head.isType, `${head.name} is a type, not a term`, term);
    const usable = !head.erased || head.order < this.erasedSince;
    demand(usable, `the erased variable ${head.name} occurs in the erasure`, term);
    return head;
  }
}
