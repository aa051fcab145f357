// The one way in which a tactic changes the document: a hole becomes a term with holes.

import { someHead } from '../core/inspect.ts';
import { quote } from '../core/quote.ts';
import type { Context } from '../elaborate/context.ts';
import { DefinitionGroup } from '../elaborate/declarations.ts';
import { Abandoned } from '../elaborate/failure.ts';
import { isPlaceholder } from '../elaborate/holes.ts';
import { isClaim } from '../elaborate/hypotheses.ts';
import { Tails } from '../elaborate/tails.ts';
import { spelledOut } from '../meta/scaffold.ts';
import { type Checked, nameOf, type OpenGoal } from '../modules/module.ts';
import { printExpr, printReplacement } from '../print/print.ts';
import { lineEndOf } from '../io/encoding.ts';
import { lineStart } from '../syntax/lines.ts';
import { parseDeclarations, parseExpr } from '../syntax/parse.ts';
import type { Declaration, Expr, Span } from '../syntax/tree.ts';
import { containsMatch, expressionsOf, holesOf, isClauses, sameTree } from '../syntax/walk.ts';
import { edited } from './document.ts';
import type { Proof } from './proof.ts';
import { isMisfit, refuse, unlessMisfit } from '../meta/refusal.ts';
import { finished } from './tidy.ts';
import { replacedIn, replaceNode } from '../meta/trees.ts';
import { leavingNoTrace } from './trial.ts';

/** The goals that a step made stand together: `count` of them from `first`. */
export interface Filling {
  readonly proof: Proof;
  readonly first: number;
  readonly count: number;
}

/** One column is kept for the full stop. */
const WIDTH = 99;
/** A body that starts further right than this, and needs several lines, starts on a new one. */
const LATEST_START = 30;
/** The same for any other part. */
const LATEST_INNER_START = 60;

/** Throws a `Refusal` if the document would have a new error. */
export function fill(proof: Proof, index: number, term: Expr, goal = proof.goals[index]!): Filling {
  const { document } = proof;
  const filling = document.fillings.find((each) => holds(each, goal));
  const span: Span = filling ?? goal;
  const site = new Site(document.text, goal, span);

  const written = holesIn(goal.declaration, span);
  const holesBefore = written.indexOf(goal.start);
  let tree = term;
  if (filling) {
    // A hole in a classifier that binders share is written once, but may be kept twice.
    const holes = holesOf(filling.tree);
    const isFaithful = holes.length === written.length;
    const kept = isFaithful ? filling.tree : parseExpr(document.text, filling.start, filling.end);
    tree = replaceNode(kept, (isFaithful ? holes : holesOf(kept))[holesBefore]!, term);
  }
  const name = nameOf(goal.declaration.syntax);
  const commit = (whole: Expr): [Proof, Span] => {
    const isFinished = holesOf(term).length === 0 && holesOf(whole).length === 0;
    const kept = isFinished
      ? proof.workspace.metered(() => finished(whole, (other) => site.check(other), isProof(goal)))
      : whole;
    const text = site.print(kept);
    const start = isLineEnd(text[0]) ? span.start - site.blanksBefore : span.start;
    const next = edited(document, { start, end: span.end }, text, isFinished ? undefined : kept);
    return [proof.soundlyAt(next, name), { start, end: start + text.length }];
  };
  // With more to go by, what an earlier step left to inference may now be inferred otherwise.
  const commitSpelledOut = (): [Proof, Span] | undefined => {
    const sturdy = spelledOut(tree);
    return sameTree(sturdy, tree) ? undefined : unlessMisfit(() => commit(sturdy));
  };
  let next: Proof;
  let printed: Span;
  try {
    [next, printed] = commit(tree);
    const made = next.goals.filter((each) => holds(printed, each));
    if (proof.workspace.metered(() => made.some(isVague)))
      [next, printed] = commitSpelledOut() ?? [next, printed];
  } catch (error) {
    const result = isMisfit(error) && commitSpelledOut();
    if (!result) throw error;
    [next, printed] = result;
  }

  const home = next.goals.find((each) => holds(printed, each))?.declaration;
  const starts = home
    ? holesIn(home, printed).slice(holesBefore, holesBefore + holesOf(term).length)
    : [];
  const first = next.goals.findIndex(({ start }) => starts.includes(start));
  const count = next.goals.filter(({ start }) => starts.includes(start)).length;
  return { proof: next.with({ latest: name }), first: first < 0 ? index : first, count };
}

/** Whether the goal's type has a part that inference left open. */
const isVague = ({ hole: { classifier } }: OpenGoal): boolean =>
  classifier !== undefined && someHead(quote(classifier), isPlaceholder);

function isProof({ declaration }: OpenGoal): boolean {
  const entry = declaration.outcome.bindings[0]?.[1];
  const head = entry?.definition.head;
  return !!head && !head.isType && isClaim(declaration.context, quote(entry.typed.type));
}

const isLineEnd = (character: string | undefined): boolean =>
  character === '\n' || character === '\r';

/** Where the holes within `span` start. */
function holesIn({ syntax, offset }: Checked, span: Span): number[] {
  const starts = expressionsOf(syntax)
    .flatMap(holesOf)
    .map(({ start }) => start + offset);
  return starts.filter((start) => span.start <= start && start < span.end);
}

const holds = (outer: Span, inner: Span): boolean =>
  outer.start <= inner.start && inner.end <= outer.end;

/** All the steps within one filling have the same text around them. */
let lastSite: { readonly source: string; readonly syntax: Declaration } | undefined;

/** The declaration around a filling, read with a hole in the filling's place. */
class Site {
  /** The spaces that a filling which starts on a new line would leave at the end of the last. */
  readonly blanksBefore: number;
  /** Such a filling took them, and one that stays on the line gives one back. */
  private readonly gap: string;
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
    const lead = text.slice(from, span.start);
    this.blanksBefore = lead.length - lead.trimEnd().length;
    this.gap = isLineEnd(text[span.start]) ? ' ' : '';
    const at = lead.length + this.gap.length;
    // What follows shows whether a name at the end would fuse with the next declaration.
    const own = `${lead}${this.gap}●${text.slice(span.end, end)}`;
    this.source = own + text.slice(end, end + 2);
    if (lastSite?.source !== this.source || lastSite.syntax.start !== start - from) {
      const syntax = parseDeclarations(this.source, start - from, own.length)[0]!;
      lastSite = { source: this.source, syntax };
    }
    this.syntax = lastSite.syntax;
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
    const members = syntax.kind === 'definition' ? [syntax, ...syntax.others] : [];
    const isClause = members.some(
      ({ body }) => isClauses(body) && body.clauses.some((clause) => clause.body === hole),
    );
    const cramped = shown.includes('\n') || lead.length + shown.length > WIDTH;
    let result = this.gap + shown;
    const isLate = shown.includes('\n') && lead.trim().length > LATEST_INNER_START;
    if (
      isBody || isClause
        ? cramped && lead.trim().length > LATEST_START
        : isLate && syntax.kind !== 'import'
    ) {
      const indent = isBody ? 2 : lead.length - lead.trimStart().length + 4;
      const page = { width: WIDTH, indent, column: indent };
      result = `\n${' '.repeat(indent)}${printReplacement(source, root, hole, tree, page)}`;
    } else if (syntax.kind === 'import' && root === hole && !source.startsWith(')', hole.end)) {
      result = printExpr(tree, { width: Infinity, level: 'argument' });
    }
    return result.includes('\n') ? result.replaceAll('\n', lineEndOf(this.text)) : result;
  }

  /** Throws unless the definition checks with `tree` as this filling. */
  check(tree: Expr): Context {
    const { syntax, hole, goal } = this;
    if (syntax.kind !== 'definition') throw new Abandoned();
    const context = goal.declaration.context.restart();
    const hasMatch = syntax.hasMatch || containsMatch(tree);
    const filled = { ...replacedIn(syntax, hole, tree), hasMatch };
    context.job.tails = new Tails(filled.body, { inClauses: true });
    leavingNoTrace(goal, () => {
      new DefinitionGroup(context, filled).check();
    });
    return context;
  }
}
