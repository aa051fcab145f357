// Terms that are the same as written are equal, whether or not they have a normal form.

import { spend } from './budget.ts';
import { delay } from './evaluate.ts';
import { absent } from './execute.ts';
import { type Term, unannotated } from './term.ts';
import { type Env, extend, Head, type Thunk } from './value.ts';

/** Shared parts can make a term far larger than its text. */
const MOST_NODES = 10_000;
const NODES_PER_STEP = 8;

/** Whether two erasures differ only in names, without evaluating them. `false` says nothing. */
export function sameAsWritten(a: Thunk, b: Thunk): boolean {
  let nodes = 0;

  function same(s: Term, sEnv: Env, t: Term, tEnv: Env): boolean {
    if (++nodes > MOST_NODES) return false;
    s = unannotated(s);
    t = unannotated(t);
    if (s === t && sEnv === tEnv) return true;
    if (bindsErased(s)) return same(s.body, extend(sEnv, absent.thunk), t, tEnv);
    if (bindsErased(t)) return same(t, tEnv, s, sEnv);
    if (isName(s) && isName(t)) return delay(s, sEnv) === delay(t, tEnv);
    if (s.tag === 'var') {
      const thunk = delay(s, sEnv);
      return isWritten(thunk) && same(thunk.term, thunk.env, t, tEnv);
    }
    if (t.tag === 'var') return same(t, tEnv, s, sEnv);
    if (s.tag === 'app' && t.tag === 'app')
      return same(s.fn, sEnv, t.fn, tEnv) && same(s.argument, sEnv, t.argument, tEnv);
    if (s.tag === 'lam' && t.tag === 'lam') return sameBodies(s.body, sEnv, t.body, tEnv);
    if (s.tag !== 'let' || t.tag !== 'let') return false;
    return same(s.value, sEnv, t.value, tEnv) && sameBodies(s.body, sEnv, t.body, tEnv);
  }

  function sameBodies(s: Term, sEnv: Env, t: Term, tEnv: Env): boolean {
    const { thunk } = new Head('x');
    return same(s, extend(sEnv, thunk), t, extend(tEnv, thunk));
  }

  const result = isWritten(a) && isWritten(b) && same(a.term, a.env, b.term, b.env);
  spend(Math.floor(nodes / NODES_PER_STEP));
  return result;
}

/** A thunk that the machine made has no source, and its `term` says nothing of it. */
const isWritten = (thunk: Thunk): boolean => thunk.term !== absent.term;

const isName = ({ tag }: Term): boolean => tag === 'var' || tag === 'ref';

const bindsErased = (term: Term): term is Term & { body: Term; erased: true } =>
  term.tag === 'erasedLam' || (term.tag === 'let' && term.erased);
