// Putting a definition's name back where unfolding it has left its recursion bare.

import { applicationOf, headOf } from '../../core/applications.ts';
import { apps, looseOf } from '../../core/build.ts';
import { mentions, sameTerm, someHead } from '../../core/inspect.ts';
import { mapOpened } from '../../core/substitute.ts';
import type { Opacity } from '../../kernel/convert.ts';
import { isGlobal } from '../../kernel/definitions.ts';
import type { Term } from '../../kernel/term.ts';
import { type Head, nextOrder } from '../../kernel/value.ts';
import { matchPattern } from '../match.ts';
import { awaitedBy, computesAlike } from './calls.ts';

/** A call `head args`, in which constructors have been put for some parameters. */
interface Unfolded {
  readonly head: Head;
  readonly parameters: readonly Head[];
  readonly args: readonly Term[];
  /** The variables under those constructors. */
  readonly fields: readonly Head[];
  /** The definition's body over `parameters`, in each form in which it may turn up. */
  readonly bodies: readonly Term[];
  /** The parameter that it looks at first. */
  readonly inspected: number;
}

export function refold(result: Term, call: Unfolded, opacity: Opacity): Term {
  const { head, parameters, args, fields, inspected } = call;
  const firstBound = nextOrder();
  const isPart = (variable: Head): boolean =>
    fields.includes(variable) || variable.order >= firstBound;

  const patterns = call.bodies.flatMap((body) => {
    const forms = [{ body, count: parameters.length }];
    // The recursion may also be handed on without its last arguments.
    for (let count = parameters.length; count > 0 && body.tag === 'app'; body = body.fn) {
      const last = parameters[--count]!;
      if (body.argument !== last.term || mentions(body.fn, last) || body.fn.tag === 'ref') break;
      forms.push({ body: body.fn, count });
    }
    return forms.filter((form) => form.body.tag !== 'ref');
  });

  const byShape = (term: Term): Term | undefined => {
    for (const { body, count } of patterns) {
      const found = matchPattern(body, term, parameters);
      if (!found) continue;
      const actual = parameters.slice(0, count).map((x, i) => found.get(x) ?? args[i]!);
      // A body such as `x alg` matches nearly any application.
      if (parameters.includes(headOf(body)!)) {
        const applied = headOf(term);
        const isVague =
          !someHead(body, isGlobal) && applicationOf(body).args.every((a) => a.tag === 'ref');
        if (!applied || !isPart(applied)) continue;
        if (isVague && actual.some((a, i) => i !== inspected && !sameTerm(a, args[i]!))) continue;
      }
      return apps(head.term, actual.map(visitParts));
    }
    return undefined;
  };

  const byMeaning = (term: Term): Term | undefined => {
    if (term.tag !== 'app' || inspected < 0) return undefined;
    const part = awaitedBy(term, opacity);
    if (typeof part !== 'object' || !isPart(part)) return undefined;
    const guess = apps(
      head.term,
      args.map((argument, i) => (i === inspected ? part.term : argument)),
    );
    return computesAlike(guess, term, opacity) ? guess : undefined;
  };

  const visitParts = (term: Term): Term => (term.tag === 'ref' ? term : visit(term));

  function visit(term: Term): Term {
    return byShape(term) ?? byMeaning(term) ?? contracted(mapOpened(term, visit));
  }

  /** `λ x. f a x` is `f a`. */
  function contracted(term: Term): Term {
    if (term.tag !== 'lam' || term.body.tag !== 'app' || headOf(term.body) !== head) return term;
    const { fn, argument } = term.body;
    return argument.tag === 'var' && argument.index === 0 && looseOf(fn) === 0 ? fn : term;
  }

  return visit(result);
}
