// Thunks for the subterms of a term.

import { delay } from '../kernel/evaluate.ts';
import type { Term } from '../kernel/term.ts';
import { extend, Thunk } from '../kernel/value.ts';
import { app, bound } from './build.ts';

/** `f a`, to be closed over the thunks of its two parts. */
const APPLICATION = app(bound(1), bound(0));

/** For comparing every subterm of a term: an application reuses the work done on its parts. */
export class SharedThunks {
  private readonly known = new Map<Term, Thunk>();

  of(term: Term): Thunk {
    let thunk = this.known.get(term);
    if (thunk) return thunk;
    if (term.tag !== 'app') thunk = delay(term);
    else
      thunk = new Thunk(
        APPLICATION,
        extend(extend(null, this.of(term.fn)), this.of(term.argument)),
      );
    this.known.set(term, thunk);
    return thunk;
  }
}
