// A rewrite may put an untyped term into a type, so its guide is kinded with terms left untyped.
// That suffices: it makes the guide normalise, with its variable in term positions only, and one
// instance must then be convertible with a type that is kinded in full.

import { type Context, demand, Rejection, variable } from './context.ts';
import { evaluate } from './evaluate.ts';
import { isKind, star, type Term } from './term.ts';
import { checkScope } from './untyped.ts';
import type { Closure } from './value.ts';

export function checkGuide(context: Context, guide: Term): void {
  demand(outlineOf(context.erased(), guide).tag === 'star', 'the guide is not of kind ★', guide);
}

/** A type's kind, of which only the arrows count. */
function outlineOf(context: Context, type: Term): Term {
  switch (type.tag) {
    case 'var':
    case 'ref': {
      const head = context.resolve(type);
      demand(head.isType, `${head.name} is a term, not a type`, type);
      return (head.classifier as Closure).term;
    }
    case 'equation':
      checkScope(context, type.left);
      checkScope(context, type.right);
      return star;
    case 'typeApp': {
      const kind = outlineOf(context, type.fn);
      demand(kind.tag === 'pi', 'the type takes no argument', type);
      if (isKind(kind.domain)) {
        const fits = sameOutline(outlineOf(context, type.argument), kind.domain);
        demand(fits, 'the argument has the wrong kind', type);
      } else checkScope(context, type.argument);
      return kind.body;
    }
    case 'pi':
    case 'iota':
    case 'family': {
      const body = outlineOf(under(context, type), type.body);
      if (type.tag === 'family') return { ...type, tag: 'pi', erased: false, body };
      demand(body.tag === 'star', 'the body is not of kind ★', type);
      return star;
    }
    default:
      throw new Rejection('this is not a type', type);
  }
}

function under(context: Context, binder: { name: string; domain: Term }): Context {
  if (!isKind(binder.domain)) checkGuide(context, binder.domain);
  else {
    let inner = context;
    for (let kind = binder.domain; kind.tag === 'pi'; kind = kind.body) inner = under(inner, kind);
  }
  return context.bind(variable(binder, evaluate(binder.domain, context.env)));
}

function sameOutline(a: Term, b: Term): boolean {
  if (a.tag !== 'pi' || b.tag !== 'pi') return a.tag === b.tag;
  const overTypes = isKind(a.domain);
  if (overTypes !== isKind(b.domain)) return false;
  return (!overTypes || sameOutline(a.domain, b.domain)) && sameOutline(a.body, b.body);
}
