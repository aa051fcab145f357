// The holes of one declaration, as tactics work on them, and the writing of what they become.

import { quote } from '../core/quote.ts';
import type { Context } from '../elaborate/context.ts';
import { DefinitionGroup } from '../elaborate/declarations.ts';
import { Abandoned } from '../elaborate/failure.ts';
import type { Hole } from '../elaborate/holes.ts';
import { isClaim } from '../elaborate/hypotheses.ts';
import { Tails } from '../elaborate/tails.ts';
import type { Draft } from '../modules/draft.ts';
import { type Checked, nameOf, placeOf } from '../modules/module.ts';
import * as build from '../syntax/build.ts';
import { type Expr, type ExprOf, holds, type Span } from '../syntax/tree.ts';
import { childrenOf, holesOf, replacedIn, withChildren } from '../syntax/walk.ts';
import { edited } from './document.ts';
import { placed } from './place.ts';
import type { Proof } from './proof.ts';
import { finished } from './tidy.ts';
import { isVague, sturdily } from './trial.ts';

/** A stretch of text that is printed afresh when it changes: a hole, or the filling around one. */
interface Part extends Span {
  /** As it was parsed. */
  readonly node: Expr;
  /** As tactics built it, which tells their scaffolding from what the user wrote. */
  readonly tree: Expr;
}

export class Worksite {
  readonly draft: Draft;
  /** The draft's tree, with the parts as they were built. */
  readonly tree: Expr;
  /** The node of each hole in that tree. */
  readonly ids = new Map<Hole, ExprOf<'hole'>>();
  private readonly parts: Part[] = [];

  constructor(
    private readonly proof: Proof,
    private readonly declaration: Checked,
    /** That of one of its goals, which knows the numbers of the holes. */
    context: Context = declaration.context,
  ) {
    const { outcome, offset } = declaration;
    const seen = declaration.context.restart(context.scope, context.job.holeNumbers);
    this.draft = proof.workspace.draftOf(proof.module, declaration, seen);
    const fillings = proof.document.fillings.filter((each) => holds(declaration, each));
    const nodes = new Map<number, ExprOf<'hole'>>();
    const visit = (node: Expr): Expr => {
      const span = { start: node.start + offset, end: node.end + offset };
      const filling = fillings.find((each) => holds(each, span));
      if (!filling && node.kind !== 'hole') return withChildren(node, visit);
      // Binders may share a classifier.
      if (nodes.has(node.start)) return this.parts.find((part) => part.node === node)!.tree;
      const { start, end, tree } = filling ?? { ...span, tree: node };
      const built = holesOf(tree);
      holesOf(node).forEach((hole, i) => nodes.set(hole.start, built[i]!));
      this.parts.push({ start, end, node, tree });
      return tree;
    };
    this.tree = withChildren(this.draft.tree, visit);
    for (const hole of outcome.holes)
      if (!outcome.script?.spots.has(hole))
        this.ids.set(hole, nodes.get(placeOf(outcome, hole).start)!);
  }

  /**
   * The document with each part as `instantiated` has it. It is written and checked once, and only
   * that check decides: this throws a `Refusal` if it finds a new error.
   */
  filled(instantiated: (tree: Expr) => Expr): Proof {
    const { proof, declaration } = this;
    const parts = this.parts.filter(({ tree }) => instantiated(tree) !== tree).reverse();
    const name = nameOf(declaration.syntax);
    const written = (all: Expr): Proof => {
      const trees = new Map(childrenOf(all).map((tree, i) => [parts[i]!.node, tree]));
      let { document } = proof;
      for (const part of parts) {
        const isFinished = holesOf(trees.get(part.node)!).length === 0;
        if (isFinished) trees.set(part.node, this.tidied(part.node, trees));
        const tree = trees.get(part.node)!;
        const end = declaration.end + document.text.length - proof.document.text.length;
        const edit = placed(document.text, { start: declaration.start, end }, part, tree);
        document = edited(document, edit, edit.text, isFinished ? undefined : tree);
      }
      return proof.soundlyAt(document, name);
    };
    const isPoor = ({ module }: Proof): boolean => {
      const { outcome } = module.declarations.find(({ start }) => start === declaration.start)!;
      return !!outcome.isProvisional && proof.workspace.metered(() => outcome.holes.some(isVague));
    };
    const all = build.sequence(
      'list',
      parts.map(({ tree }) => instantiated(tree)),
    );
    return sturdily(all, written, isPoor).with({ latest: name });
  }

  private tidied(node: Expr, trees: ReadonlyMap<Span, Expr>): Expr {
    const { syntax, context: outer, outcome } = this.declaration;
    const check = (tree: Expr): Context => {
      if (syntax.kind !== 'definition') throw new Abandoned();
      const context = outer.restart();
      const filled = replacedIn(syntax, new Map(trees).set(node, tree));
      context.job.tails = new Tails(filled.body);
      context.job.isSilent = true;
      new DefinitionGroup(context, filled).check();
      return context;
    };
    return this.proof.workspace.metered(() => {
      const entry = outcome.bindings[0]?.[1];
      const isProof =
        entry?.definition.head?.isType === false && isClaim(outer, quote(entry.typed.type));
      return finished(trees.get(node)!, check, isProof);
    });
  }
}
