import { type Context, Rejection } from './context.ts';
import { type Term, unannotated } from './term.ts';
import { Head } from './value.ts';

/**
 * For terms that are not typed: the erasure is a λ-term over the term variables in scope.
 * What erasure removes is never evaluated, so it needs no check.
 */
export function checkScope(context: Context, term: Term): void {
  for (;;) {
    term = unannotated(term);
    switch (term.tag) {
      case 'var':
      case 'ref':
        context.use(term);
        return;
      case 'app':
        checkScope(context, term.fn);
        term = term.argument;
        break;
      case 'lam':
      case 'erasedLam':
        context = context.bind(new Head(term.name, { erased: term.tag === 'erasedLam' }));
        term = term.body;
        break;
      case 'let':
        if (!term.erased) checkScope(context, term.value);
        context = context.bind(new Head(term.name, { erased: term.erased }));
        term = term.body;
        break;
      default:
        throw new Rejection('a type stands where a term must', term);
    }
  }
}
