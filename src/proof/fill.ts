// The one way in which a tactic changes the document: a hole becomes a term with holes.

import { DefinitionInProgress } from '../elaborate/declarations.ts';
import { Abandoned } from '../elaborate/failure.ts';
import { type Checked, nameOf, type OpenGoal } from '../modules/module.ts';
import { printExpr, printReplacement } from '../print/print.ts';
import { lineEndOf } from '../io/encoding.ts';
import { lineStart } from '../syntax/lines.ts';
import { parseDeclarations, parseExpr } from '../syntax/parse.ts';
import type { Declaration, Expr, Span } from '../syntax/tree.ts';
import { holesOf, sameTree } from '../syntax/walk.ts';
import { edited } from './document.ts';
import type { Proof } from './proof.ts';
import { isMisfit, refuse, unlessMisfit } from './refusal.ts';
import { spelledOut, tidy } from './tidy.ts';
import { replaceNode } from './trees.ts';
import { leavingNoTrace } from './trial.ts';

/** The goals that a step made stand together: `count` of them from `first`. */
export interface Step {
  readonly proof: Proof;
  readonly first: number;
  readonly count: number;
}

/** One column is kept for the full stop. */
const WIDTH = 99;
/** A body that starts further right than this, and needs several lines, starts on a new one. */
const LATEST_START = 30;

/** Throws a `Refusal` if the document would have a new error. */
export function fill(proof: Proof, index: number, term: Expr): Step {
  const goal = proof.goals[index]!;
  const { document } = proof;
  const filling = document.fillings.find((each) => holds(each, goal));
  const span: Span = filling ?? goal;
  const site = new Site(document.text, goal, span);

  const holesBefore = holesIn(goal.declaration, span).indexOf(goal.start);
  let tree = term;
  if (filling) {
    // A hole in a classifier that binders share is written once, but may be kept twice.
    const isFaithful = holesOf(filling.tree).length === holesIn(goal.declaration, span).length;
    const kept = isFaithful ? filling.tree : parseExpr(document.text, filling.start, filling.end);
    tree = replaceNode(kept, holesOf(kept)[holesBefore]!, term);
  }
  const name = nameOf(goal.declaration.syntax);
  const commit = (whole: Expr): [Proof, string] => {
    const finished = holesOf(whole).length === 0;
    const kept = finished
      ? proof.workspace.metered(() => tidy(whole, (other) => site.check(other)))
      : whole;
    const text = site.print(kept);
    return [proof.soundlyAt(edited(document, span, text, finished ? undefined : kept), name), text];
  };
  let next: Proof;
  let text: string;
  try {
    [next, text] = commit(tree);
  } catch (error) {
    // With more to go by, what an earlier step left to inference may now be inferred otherwise.
    const sturdy = spelledOut(tree);
    const result = isMisfit(error) && !sameTree(sturdy, tree) && unlessMisfit(() => commit(sturdy));
    if (!result) throw error;
    [next, text] = result;
  }

  const printed = { start: span.start, end: span.start + text.length };
  const home = next.goals.find((each) => holds(printed, each))?.declaration;
  const starts = home
    ? holesIn(home, printed).slice(holesBefore, holesBefore + holesOf(term).length)
    : [];
  const first = next.goals.findIndex(({ start }) => starts.includes(start));
  const count = next.goals.filter(({ start }) => starts.includes(start)).length;
  return { proof: next.with({ latest: name }), first: first < 0 ? index : first, count };
}

/** Where the holes within `span` start. */
function holesIn({ syntax, offset }: Checked, span: Span): number[] {
  const starts = expressionsOf(syntax)
    .flatMap(holesOf)
    .map(({ start }) => start + offset);
  return starts.filter((start) => span.start <= start && start < span.end);
}

const holds = (outer: Span, inner: Span): boolean =>
  outer.start <= inner.start && inner.end <= outer.end;

/** The declaration around a filling, read with a hole in the filling's place. */
class Site {
  private readonly source: string;
  private readonly syntax: Declaration;
  private readonly root: Expr;
  private readonly hole: Expr;

  constructor(
    private readonly text: string,
    private readonly goal: OpenGoal,
    span: Span,
  ) {
    const { start, end } = goal.declaration;
    const from = lineStart(text, start);
    const at = span.start - from;
    this.source = `${text.slice(from, span.start)}●${text.slice(span.end, end)}`;
    this.syntax = parseDeclarations(this.source, start - from)[0]!;
    const isHere = (hole: Span): boolean => hole.start === at;
    const root = expressionsOf(this.syntax).find((each) => holesOf(each).some(isHere));
    if (!root) refuse('syntax', 'The definition around this hole has a syntax error.');
    this.root = root;
    this.hole = holesOf(root).find(isHere)!;
  }

  print(tree: Expr): string {
    const { source, root, hole, syntax } = this;
    const shown = printReplacement(source, root, hole, tree, { width: WIDTH });
    const lead = source.slice(lineStart(source, hole.start), hole.start);
    const isBody = syntax.kind === 'definition' && syntax.body === hole;
    const cramped = shown.includes('\n') || lead.length + shown.length > WIDTH;
    let result = shown;
    if (isBody && cramped && lead.trim().length > LATEST_START) {
      const page = { width: WIDTH, indent: 2, column: 2 };
      result = `\n  ${printReplacement(source, root, hole, tree, page)}`;
    } else if (syntax.kind === 'import' && root === hole && !source.startsWith(')', hole.end)) {
      result = printExpr(tree, { width: Infinity, level: 'argument' });
    }
    return result.includes('\n') ? result.replaceAll('\n', lineEndOf(this.text)) : result;
  }

  /** Throws unless the definition checks with `tree` as this filling. */
  check(tree: Expr): void {
    const { syntax, hole, goal } = this;
    if (syntax.kind !== 'definition') throw new Abandoned();
    leavingNoTrace(goal, () => {
      const progress = new DefinitionInProgress(goal.declaration.context.restart(), syntax.name);
      if (syntax.classifier) progress.checkClassifier(replaceNode(syntax.classifier, hole, tree));
      progress.checkBody({ ...syntax, body: replaceNode(syntax.body, hole, tree) });
    });
  }
}

function expressionsOf(syntax: Declaration): Expr[] {
  const parameters = 'parameters' in syntax ? syntax.parameters.map((p) => p.classifier) : [];
  switch (syntax.kind) {
    case 'definition':
      return syntax.classifier ? [syntax.classifier, syntax.body] : [syntax.body];
    case 'import':
      return syntax.arguments.map(({ value }) => value);
    case 'kind':
      return [...parameters, syntax.body];
    case 'data':
      return [...parameters, syntax.classifier, ...syntax.constructors.map(({ type }) => type)];
    default:
      return parameters;
  }
}
