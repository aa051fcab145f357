// Calls that wait for a test in the body of their function, as `match p t {…}` waits for `p t`.

import { applicationOf } from '../../core/applications.ts';
import { apps } from '../../core/build.ts';
import { functions, matchers } from '../../core/case-tree.ts';
import { sameTerm, someSubterm } from '../../core/inspect.ts';
import { lambdas } from '../../core/quote.ts';
import { applyReducing, erasureOf } from '../../core/reduce.ts';
import { roleOf } from '../../core/roles.ts';
import type { Term } from '../../kernel/term.ts';
import type { Unfolder } from './unfolder.ts';

export interface Tested {
  readonly test: Term;
  /** The match, with a term in place of the test. With the test itself, it is the call. */
  readonly match: (test: Term) => Term;
}

export function testedBy(unfolder: Unfolder, call: Term): Tested | undefined {
  const { fn, args } = applicationOf(call);
  if (fn.tag !== 'ref' || roleOf(fn) || matchers.has(fn.head) || !unfolder.isVisible(fn.head))
    return undefined;
  const clauses = functions.get(fn.head);
  if (clauses?.knot) return undefined;
  const whole = clauses ? lambdas(clauses.parameters, clauses.body) : erasureOf(fn.head);
  const body = applyReducing(whole, args);
  const match = applicationOf(body);
  const role = roleOf(match.fn);
  const test = (clauses || (role?.kind === 'match' && !role.recursive)) && unfolder.blocker(body);
  const at = test ? match.args.indexOf(test) : -1;
  if (!test || at < 0 || !unfolder.canWrite(body)) return undefined;
  if (args.some((each) => someSubterm(each, (part) => sameTerm(part, test)))) return undefined;
  return { test, match: (x) => apps(match.fn, match.args.with(at, x)) };
}
