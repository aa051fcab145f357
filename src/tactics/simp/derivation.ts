// How a term was simplified, and that as a proof. A guide spells out the whole goal, so a chain of
// rewrites is quadratic in it. A long one is cut into lemmas, and its large subterms get names.

import { app, equation, identity, looseOf } from '../../core/build.ts';
import { mentions, someHead } from '../../core/inspect.ts';
import type { Context } from '../../elaborate/context.ts';
import { unlessFaulty } from '../../elaborate/failure.ts';
import { infer } from '../../elaborate/rules/terms.ts';
import { delay } from '../../kernel/evaluate.ts';
import type { Term } from '../../kernel/term.ts';
import { Head } from '../../kernel/value.ts';
import { freshName } from '../../meta/names.ts';
import { write } from '../../meta/write.ts';
import type { TermBank } from '../../rewriting/bank.ts';
import { flattened, lengthOf, type Link, type Reduction } from '../../rewriting/rewriter.ts';
import * as build from '../../syntax/build.ts';
import type { Expr } from '../../syntax/tree.ts';

/** Rewrites times nodes, up to which a chain is written as it is. */
const LONGEST_PLAIN = 3000;
const LINKS_IN_A_LEMMA = 8;
const NODES_IN_A_NAME = 16;

/** The rewrites that lead from one end of the reduction to the other. */
export function linksOf(reduction: Reduction, terms: TermBank): Link[] {
  const size = Math.max(terms.size(reduction.left), terms.size(reduction.right));
  if (lengthOf(reduction) * size <= LONGEST_PLAIN)
    return flattened(reduction, (part) => linksOf(part, terms));
  return [{ frame: (x) => x, proof: (context) => new LongProof(context).of(reduction) }];
}

class LongProof {
  private readonly definitions: ((body: Expr) => Expr)[] = [];
  private readonly short = new Map<Term, { term: Term; size: number }>();
  private readonly links = new Map<Reduction, Link[]>();
  private readonly hole: Head;

  constructor(private context: Context) {
    this.hole = new Head(freshName(context, 'x'));
    this.context = context.bind(this.hole);
  }

  of(reduction: Reduction): Expr {
    const claim = write(this.context, equation(reduction.left, reduction.right));
    const chain = this.chain(reduction.right, this.linksIn(reduction));
    return build.chi(
      claim,
      this.definitions.reduceRight((body, define) => define(body), chain),
    );
  }

  private linksIn(reduction: Reduction): Link[] {
    let links = this.links.get(reduction);
    if (links) return links;
    links = flattened(reduction, (part) => this.linksIn(part));
    if (links.length > LINKS_IN_A_LEMMA) {
      const { left: from, right: to } = reduction;
      const { name } = this.define('e', this.claim(from, to), this.chain(to, links));
      links = [{ frame: (x) => x, proof: () => build.name(name) }];
    }
    this.links.set(reduction, links);
    return links;
  }

  private chain(to: Term, links: readonly Link[]): Expr {
    const { hole } = this;
    const typed = (argument: Term): Term => {
      const { term } = this.short.get(argument) ?? { term: argument };
      return someHead(term, (head) => !head.classifier) ? argument : term;
    };
    return links.reduceRight((body, { frame, proof, before }) => {
      const guide = build.guide(hole.name, this.claim(frame(hole.term), to));
      if (before) this.shortened(before);
      return build.rho(proof(this.context, typed), body, { guide });
    }, build.beta());
  }

  private claim(left: Term, right: Term): Expr {
    const type = equation(this.shortened(left).term, this.shortened(right).term);
    return write(this.context, type);
  }

  private shortened(term: Term): { term: Term; size: number } {
    if (term.tag !== 'app') return { term, size: 1 };
    let result = this.short.get(term);
    if (result) return result;
    const [fn, argument] = [this.shortened(term.fn), this.named(term.argument)];
    result = { term: app(fn.term, argument.term), size: fn.size + argument.size };
    this.short.set(term, result);
    return result;
  }

  /** Only whole arguments are named, so that calls and matches stay in sight. */
  private named(term: Term): { term: Term; size: number } {
    const short = this.shortened(term);
    if (short.size <= NODES_IN_A_NAME || looseOf(term) > 0 || mentions(short.term, this.hole))
      return short;
    const { context } = this;
    const expr = write(context, short.term);
    const isTyped = !someHead(short.term, (head) => !head.classifier);
    const found = isTyped ? unlessFaulty(() => infer(context.restart().erased(), expr)) : undefined;
    // `β{t}` erases to `t`, whether or not that has a type.
    const value = found ? expr : build.beta(expr, write(context, identity));
    const traits = found && { classifier: found.type, definition: delay(found.term) };
    const result = { term: this.define('t', undefined, value, traits).term, size: 1 };
    this.short.set(term, result);
    return result;
  }

  private define(stem: string, type: Expr | undefined, value: Expr, traits?: Partial<Head>): Head {
    const name = freshName(this.context, `${stem}${this.definitions.length + 1}`);
    const variable = new Head(name, traits);
    this.context = this.context.bind(variable);
    this.definitions.push((body) => build.local(name, type, value, body, true));
    return variable;
  }
}
