// From Core's syntax back to the kernel's, for the few questions that need its evaluator.

import * as core from '../core/build.ts';
import { abstract } from '../core/substitute.ts';
import { star, type Term } from '../kernel/term.ts';
import { Head } from '../kernel/value.ts';
import { erasesTo, type Node, type Variable } from './nodes.ts';

/** The erasures of `nodes`. A free variable is the same head in all of them. */
export function kernelTerms(nodes: readonly Node[]): Term[] {
  const heads = new Map<Variable, Head>();
  const terms = new Map<Node, Term>();

  function headOf(x: Variable): Head {
    if (!heads.has(x)) heads.set(x, new Head(x.name, { isType: x.sort === 'type' }));
    return heads.get(x)!;
  }

  function termOf(node: Node): Term {
    if (!terms.has(node)) terms.set(node, translate(node));
    return terms.get(node)!;
  }

  function translate(node: Node): Term {
    switch (node.tag) {
      case 'variable':
        return headOf(node).term;
      case 'global':
        return node.head.term;
      case '★':
        return star;
      case '≃':
        return core.equation(termOf(node.parts[0]), termOf(node.parts[1]));
      case 'app': {
        const [fn, argument] = node.parts;
        return core.app(termOf(fn), termOf(argument), node.sort === 'term' ? 'app' : 'typeApp');
      }
      case 'Π':
      case '∀':
      case 'ι':
      case 'λ': {
        const { name, classifier } = node.variable;
        const body = abstract(termOf(node.body), headOf(node.variable));
        if (node.sort === 'term') return core.lam(name, body);
        const domain = termOf(classifier!);
        if (node.tag === 'Π' || node.tag === '∀')
          return core.pi(node.tag === '∀', name, domain, body);
        return core.binder(node.tag === 'ι' ? 'iota' : 'family', name, domain, body);
      }
      default:
        return termOf(erasesTo(node)!);
    }
  }

  return nodes.map(termOf);
}
