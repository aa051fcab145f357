// Keeping what is inferred small. Each argument of `vcons a (vcons b …)` has a length in its type,
// and each `pair x x` doubles a type, so in full they would outgrow their text. Instead, large parts
// are lambda-lifted into definitions of their own, which the kernel checks like any other.

import { Rejection } from '../kernel/context.ts';
import { whnf } from '../kernel/convert.ts';
import { define, isGlobal } from '../kernel/definitions.ts';
import { bodyOf, delay, evaluate } from '../kernel/evaluate.ts';
import { isKind, type Term } from '../kernel/term.ts';
import { type Head, is, type Value } from '../kernel/value.ts';
import { mapNoted, recordAbbreviation, referenceTo } from './abbreviations.ts';
import * as core from './build.ts';
import { childrenOf, headsIn } from './inspect.ts';
import { quoteShared } from './quote.ts';
import { abstractAll } from './substitute.ts';
import { kindOf } from './values.ts';

/** In nodes. What people write and infer day to day is smaller, and is left alone. */
const LARGE = 150;

/** Once a term has been large, it is cut into parts of about this size. */
const PART = 16;

/** `term` is a type, or a typed term in an erased position. The result converts with it. */
export function abbreviated(term: Term): Term {
  if (!exceeds(term, core.isAbridged(term) ? PART : LARGE)) return term;
  const done = new Map<Term, Term>();
  let refused = false;

  const shortened = (part: Term): Term => {
    if (!done.has(part)) done.set(part, named(withShortParts(part)));
    return done.get(part)!;
  };
  // A function stays in sight, and what may be untyped stays whole.
  const withShortParts = (part: Term): Term => {
    if ('fn' in part)
      return mapNoted(part, 0, (child) => (child === part.fn ? withShortParts : shortened)(child));
    return 'domain' in part || part.tag === 'chi' ? mapNoted(part, 0, shortened) : part;
  };
  const named = (part: Term): Term => {
    if (refused || core.looseOf(part) > 0 || part.tag === 'family' || isKind(part)) return part;
    try {
      return (exceeds(part, PART) && lifted(part)) || part;
    } catch (error) {
      if (!(error instanceof Rejection)) throw error;
      // It is ill kinded after a rewrite, or needs the value of a local definition.
      refused = true;
      return part;
    }
  };
  return shortened(term);
}

function exceeds(term: Term, size: number): boolean {
  if (term.tag === 'ref') return false;
  const nodes: Term[] = [term];
  for (const node of nodes) if (nodes.push(...childrenOf(node)) > size) return true;
  return false;
}

/** A new definition, applied to the variables that `part` depends on. */
function lifted(part: Term): Term | undefined {
  const isType = core.isTypeTerm(part);
  const found = isType ? kindOf(evaluate(part)) : typeOf(part);
  if (!found) return undefined;
  const type = quoteShared(found);
  const domains = dependenciesOf([part, type]);
  // Each argument takes two nodes, so this would save too little.
  if (!domains || !exceeds(part, PART + 2 * domains.size)) return undefined;

  const variables = [...domains.keys()].sort((a, b) => a.order - b.order);
  const inner = abstractAll(part, variables, variables.length);
  let [classifier, body] = [abstractAll(type, variables, variables.length), inner];
  for (const [i, x] of [...variables.entries()].reverse()) {
    const domain = abstractAll(domains.get(x)!, variables, i);
    classifier = core.pi(x.isType && !isType, x.name, domain, classifier);
    body = isType ? core.binder('family', x.name, domain, body) : core.lam(x.name, body, x.isType);
  }
  const head = define('…', classifier, body);
  recordAbbreviation(head, inner, variables.length);
  return variables.reduce((fn, x) => {
    if (isType) return core.app(fn, x.term, 'typeApp');
    return x.isType ? core.erasedApp(fn, x.term, true) : core.app(fn, x.term);
  }, referenceTo(head));
}

/** The variables of `terms` and of their classifiers, each with its own; none if one has none. */
function dependenciesOf(terms: Term[]): Map<Head, Term> | undefined {
  const classifiers = new Map<Head, Term>();
  for (const term of terms) {
    for (const head of headsIn(term)) {
      if (isGlobal(head) || classifiers.has(head)) continue;
      if (!head.classifier) return undefined;
      classifiers.set(head, quoteShared(head.classifier));
      terms.push(classifiers.get(head)!);
    }
  }
  return classifiers;
}

/** The type of an application, if its arguments fit. */
function typeOf(term: Term): Value | undefined {
  if (term.tag === 'ref') return term.head.classifier;
  if (term.tag === 'chi') return evaluate(term.type);
  if (term.tag !== 'app' && term.tag !== 'erasedApp') return undefined;
  const type = typeOf(term.fn);
  const pi = type && whnf(type, null);
  if (!pi || !is(pi, 'pi') || isKind(pi.term.domain) !== core.isTypeTerm(term.argument))
    return undefined;
  return bodyOf(pi, delay(term.argument));
}
