// `:split`: a clause whose body is a hole becomes one clause for each constructor of a variable.

import { bindersOf, scrutineeAt } from '../core/case-tree.ts';
import { classifierOf } from '../core/quote.ts';
import type { Context } from '../elaborate/context.ts';
import { datatypeOf, isEmptyType } from '../elaborate/datatypes/view.ts';
import { displayPattern } from '../elaborate/display/clauses.ts';
import { Display, show } from '../elaborate/display/display.ts';
import { Coverage } from '../elaborate/patterns/coverage.ts';
import { Refinement } from '../elaborate/patterns/refinement.ts';
import { resolveClause } from '../elaborate/patterns/resolve.ts';
import { fieldsIn, variantsOfType } from '../elaborate/patterns/variants.ts';
import { lineEndOf } from '../io/encoding.ts';
import { freshName, nameFor } from '../meta/names.ts';
import { refuse, unlessMisfit } from '../meta/refusal.ts';
import { nameOf, type OpenGoal } from '../modules/module.ts';
import { printClause } from '../print/print.ts';
import * as build from '../syntax/build.ts';
import { commentsIn } from '../syntax/lexer.ts';
import { lineStart } from '../syntax/lines.ts';
import { type Clause, type Expr, type Name, nowhere } from '../syntax/tree.ts';
import { childrenOf, isClauses, mapChildren } from '../syntax/walk.ts';
import { type Document, edited } from './document.ts';
import type { Proof } from './proof.ts';

type Row = readonly Expr[];

export function splitClause(
  proof: Proof,
  index: number,
  subject: Name,
  names: readonly Name[],
): Proof {
  const goal = proof.goals[index]!;
  const { offset, syntax } = goal.declaration;
  const [clause, clauses] =
    clauseOf(goal) ??
    refuse(
      'usage',
      ':split works on a hole that is the whole body of a clause, as in `f : Nat ➔ Nat | n ➔ ?.` Elsewhere, use `cases`.',
    );
  const rows = proof.workspace.metered(() => refinedPatterns(goal, clause, subject, names));
  const { text } = proof.document;
  const [start, end] = [clause.start + offset, clause.end + offset];
  const lead = text.slice(lineStart(text, start), start);
  const startsLine = /^\s*\|\s*$/.test(lead);
  // Clauses that share their line with the signature go on lines of their own.
  const isFirst =
    syntax.kind === 'definition' && isClauses(syntax.body) && syntax.body.clauses[0] === clause;
  const bar = !startsLine && isFirst ? (/\s*\|\s*$/.exec(lead)?.[0] ?? '') : '';
  const separator = startsLine ? lineEndOf(text) + lead : bar ? `${lineEndOf(text)}  | ` : ' | ';
  const comments = commentsIn(text.slice(start, end));
  const later = clauses.slice(clauses.indexOf(clause) + 1);

  /** `kept` in the clause's place, or after `last`, and where each of them starts. */
  const placed = (kept: readonly Row[], last = clause, body: Expr = build.hole()): Placed => {
    const printed = kept.map((patterns) =>
      printClause({ patterns, body }, { width: Infinity }).slice('| '.length),
    );
    if (printed[0]) printed[0] = printed[0].replace(/(?<=➔ )(?!.*➔)/, () => comments);
    const passed = last === clause ? [] : [text.slice(later[0]!.start + offset, last.end + offset)];
    const parts = [...(bar ? [''] : []), ...passed, ...printed];
    const from = start - bar.length;
    const starts = printed.map((_, i) => {
      const before = parts.slice(0, parts.length - printed.length + i);
      return from + before.reduce((sum, each) => sum + each.length + separator.length, 0);
    });
    const span = { start: from, end: last.end + offset };
    return { document: edited(proof.document, span, parts.join(separator)), starts };
  };
  const checked = ({ document }: Placed): Proof => proof.soundlyAt(document, nameOf(syntax));
  const unreached = ({ module }: Proof): number[] =>
    module.problems.flatMap(({ code, start }) => (code === 'unreachable' ? start : []));

  // A particular case that the clause hides from below is the user's own, and is not written again.
  const hidden = later.findLast(
    (each) =>
      unreached(proof).includes(each.start + offset) &&
      proof.workspace.metered(() => isParticular(goal.context, each)),
  );
  // The checker knows best which cases the types, or the other clauses, have already dealt with.
  const trial = placed(rows, hidden);
  const all = rows.length > 0 ? checked(trial) : proof;
  const reached = rows.filter((_, i) => !unreached(all).includes(trial.starts[i]!));
  const possible = reached.filter((row) => {
    const at = trial.starts[rows.indexOf(row)]!;
    const own = all.goals.find(
      ({ hole, declaration }) => hole.span.start + declaration.offset > at,
    );
    return !own || !proof.workspace.metered(() => isAbsurd(own.context));
  });

  const written = (kept: readonly Row[]): Proof => {
    if (kept.length > 0) {
      const next = checked(placed(kept));
      const hidesNone =
        !hidden || unreached(next).length <= unreached(checked(placed(kept, hidden))).length;
      return hidesNone ? next : checked(placed(kept, hidden));
    }
    if (later[0]) return checked(placed([], later[0]));
    const previous = clauses.at(-2);
    if (previous)
      return checked({
        document: edited(proof.document, { start: previous.end + offset, end }, ''),
        starts: [],
      });
    // A function needs a clause, so its last one says that there is no case.
    const none = {
      kind: 'cases',
      ...nowhere,
      scrutinees: [build.name(subject.text)],
      clauses: [],
    } as const;
    return checked(placed([clause.patterns], clause, none));
  };
  const next = unlessMisfit(() => written(possible)) ?? written(reached);
  return next.with({ focus: index, latest: nameOf(syntax) });
}

/** Those of its patterns, if the goal is the whole body of a clause. */
export function variablesOfClause({ goals, workspace }: Proof, index: number): readonly Name[] {
  const goal = goals[index]!;
  const [clause] = clauseOf(goal) ?? [];
  if (!clause) return [];
  return workspace.metered(() =>
    bindersOf(resolveClause(goal.context, clause, clause.patterns.length)),
  );
}

interface Placed {
  readonly document: Document;
  readonly starts: readonly number[];
}

const isParticular = (context: Context, clause: Clause): boolean =>
  resolveClause(context, clause, clause.patterns.length).some(({ kind }) => kind !== 'variable');

/** Whether a match would ask for no clause where these are the variables. */
function isAbsurd(context: Context): boolean {
  const own = context.ownVariables().filter((x) => x.classifier && !x.isType && !x.definition);
  const known = new Refinement(new Map(), new Map()).with(own.map((x, i) => [x, scrutineeAt(i)]));
  const coverage = new Coverage(
    context,
    { scrutineeCount: 0, clauses: [], tree: { kind: 'missing' } },
    known,
    nowhere,
  );
  coverage.cover();
  return coverage.missing.length === 0;
}

/** The goal's clause, and all those of its match. */
function clauseOf({
  declaration: { syntax },
  hole,
}: OpenGoal): [Clause, readonly Clause[]] | undefined {
  const pending =
    syntax.kind === 'definition' ? [syntax, ...syntax.others].map(({ body }) => body) : [];
  for (let expr = pending.pop(); expr; expr = pending.pop()) {
    const clauses = expr.kind === 'cases' ? expr.clauses : [];
    const clause = clauses.find(({ body }) => body === hole.span);
    if (clause) return [clause, clauses];
    pending.push(...childrenOf(expr));
  }
  return undefined;
}

/** The clause's patterns with each constructor in turn for the variable. */
function refinedPatterns(
  { context }: OpenGoal,
  clause: Clause,
  subject: Name,
  names: readonly Name[],
): Expr[][] {
  const resolved = (patterns: readonly Expr[]): ReturnType<typeof resolveClause> =>
    resolveClause(context, { ...clause, patterns }, patterns.length);
  const binder = bindersOf(resolved(clause.patterns)).find(({ text }) => text === subject.text);
  if (!binder)
    refuse('unknown-name', `${subject.text} is not a variable of this clause's patterns.`, subject);
  if (binder.mode !== 'plain')
    refuse('erased-variable', `${subject.text} is erased, so it cannot be matched.`, subject);
  const type = classifierOf(context.lookupLocal(subject.text)!);
  if (isEmptyType(context, type)) return [];
  const view = variantsOfType(context, type) && datatypeOf(context, type);
  if (!view) {
    const message = `${subject.text} has no constructors to be split by. It has type`;
    refuse('not-a-datatype', `${message}\n  ${show(context, type)}`, subject);
  }
  // An eliminator often has its step first, which is not how clauses are read.
  const constructors =
    view.encoding.kind === 'declared'
      ? view.constructors
      : view.constructors.toSorted(
          (a, b) => Math.sign(a.recursiveFields.length) - Math.sign(b.recursiveFields.length),
        );

  const display = new Display(context);
  const given = [...names];
  const rows = constructors.map(({ head, value, fields, recursiveFields }) => {
    const taken = names.map(({ text }) => text);
    const call = fieldsIn(value, fields).reduce(
      (fn, { field, mode }) => {
        if (mode !== 'plain') return fn;
        const inherits = recursiveFields.includes(field) && !taken.includes(subject.text);
        const invented = (): string =>
          freshName(context, nameFor(field.name, classifierOf(field)), taken);
        taken.push(
          given.shift()?.text ??
            (inherits && recursiveFields.length === 1 ? subject.text : invented()),
        );
        return build.apply(fn, build.name(taken.at(-1)!));
      },
      build.name(display.labelOf(head)),
    );
    const put = (pattern: Expr): Expr =>
      pattern.kind === 'name' && pattern.start === binder.start ? call : mapChildren(pattern, put);
    const patterns = clause.patterns.map(put);
    const again = resolved(patterns);
    const namesErased = bindersOf(again).some(({ mode }) => mode !== 'plain');
    return namesErased ? patterns : again.map((pattern) => displayPattern(display, pattern));
  });
  if (given[0]) refuse('usage', `There is no field left for the name ${given[0].text}.`, given[0]);
  return rows;
}
