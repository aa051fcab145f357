// The holes of one declaration, as tactics work on them, and the writing of what they become.

import { quote } from '../core/quote.ts';
import type { Context } from '../elaborate/context.ts';
import { DefinitionGroup } from '../elaborate/declarations.ts';
import { Abandoned } from '../elaborate/failure.ts';
import type { Hole } from '../elaborate/holes.ts';
import { isClaim } from '../elaborate/hypotheses.ts';
import { Tails } from '../elaborate/tails.ts';
import { replaceNodes } from '../meta/trees.ts';
import type { Draft } from '../modules/draft.ts';
import { type Checked, nameOf, placeOf } from '../modules/module.ts';
import * as build from '../syntax/build.ts';
import { commentsIn } from '../syntax/lexer.ts';
import { shifted, type Expr, type ExprOf, holds, type Span } from '../syntax/tree.ts';
import { childrenOf, holesOf, replacedIn, withChildren } from '../syntax/walk.ts';
import { type Document, edited } from './document.ts';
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

/** Gives a tree with terms for some of its holes, and the very tree if it has none of them. */
export type Instantiation = (tree: Expr) => Expr;

export class Worksite {
  readonly draft: Draft;
  /** The draft's tree, with the parts as they were built. */
  readonly tree: Expr;
  /** The node of each hole in that tree. */
  readonly ids = new Map<Hole, ExprOf<'hole'>>();
  private readonly parts: Part[] = [];
  /** The node in `tree` of each hole of the text, by where that starts. */
  private readonly nodes = new Map<number, ExprOf<'hole'>>();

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
    const { nodes } = this;
    const visit = (node: Expr): Expr => {
      const span = shifted(node, offset);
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

  /** Puts terms in place of holes of the text. */
  replacing(terms: ReadonlyMap<Span, Expr>): Instantiation {
    const own = new Map([...terms].map(([{ start }, term]) => [this.nodes.get(start)!, term]));
    return (tree) => replaceNodes(tree, own);
  }

  /**
   * The document with each part as `instantiated` has it. It is written and checked once, and only
   * that check decides: this throws a `Refusal` if it finds a new error.
   */
  filled(instantiated: Instantiation): Proof {
    const { proof, declaration } = this;
    const name = nameOf(declaration.syntax);
    const trees = this.parts.map(({ tree }) => instantiated(tree));
    const changed = this.parts.filter(({ tree }, i) => trees[i] !== tree);
    const checked = (all: Expr): Proof => {
      const terms = new Map(childrenOf(all).map((term, i) => [changed[i]!.tree, term]));
      return proof.soundlyAt(
        this.written(proof.document, (tree) => terms.get(tree) ?? tree),
        name,
      );
    };
    const isPoor = ({ module }: Proof): boolean => {
      const { outcome } = module.declarations.find(({ start }) => start === declaration.start)!;
      return !!outcome.isProvisional && proof.workspace.metered(() => outcome.holes.some(isVague));
    };
    const all = build.sequence(
      'list',
      trees.filter((tree, i) => tree !== this.parts[i]!.tree),
    );
    return sturdily(all, checked, isPoor).with({ latest: name });
  }

  /** The same, unchecked. `document` may differ from the proof's after this declaration. */
  written(document: Document, instantiated: Instantiation, isTidied = true): Document {
    const { start } = this.declaration;
    const after = document.text.length - this.declaration.end;
    const parts = this.parts
      .map((part) => ({ ...part, term: instantiated(part.tree) }))
      .filter(({ tree, term }) => tree !== term);
    const terms = new Map(parts.map(({ node, term }) => [node, term]));
    for (const part of parts.reverse()) {
      const isFinished = holesOf(part.term).length === 0;
      const term = isFinished && isTidied ? this.tidied(part.node, terms) : part.term;
      terms.set(part.node, term);
      const { text } = document;
      const edit = placed(text, { start, end: text.length - after }, part, term);
      document = edited(document, edit, edit.text, isFinished ? undefined : term);
      // A block may have had some.
      const comments =
        part.node.kind === 'hole' ? commentsIn(text.slice(part.start, part.end)) : '';
      if (comments === '') continue;
      const lead = /^\s/.test(edit.text) ? ` ${comments.trimEnd()}` : comments;
      document = edited(document, { start: edit.start, end: edit.start }, lead);
    }
    return document;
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
