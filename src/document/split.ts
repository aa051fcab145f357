// `:split`: a clause whose body is a hole becomes one clause for each constructor of a variable.

import { bindersOf } from '../core/case-tree.ts';
import { classifierOf } from '../core/quote.ts';
import { datatypeOf } from '../elaborate/datatypes/view.ts';
import { displayPattern } from '../elaborate/display/clauses.ts';
import { Display, show } from '../elaborate/display/display.ts';
import { resolveClause } from '../elaborate/patterns/resolve.ts';
import { fieldsIn, variantsOfType } from '../elaborate/patterns/variants.ts';
import { lineEndOf } from '../io/encoding.ts';
import { freshName, nameFor } from '../meta/names.ts';
import { refuse } from '../meta/refusal.ts';
import { nameOf, type OpenGoal } from '../modules/module.ts';
import { printClause } from '../print/print.ts';
import * as build from '../syntax/build.ts';
import { commentsIn } from '../syntax/lexer.ts';
import { lineStart } from '../syntax/lines.ts';
import type { Clause, Expr, Name, Span } from '../syntax/tree.ts';
import { childrenOf, isClauses, mapChildren } from '../syntax/walk.ts';
import { edited } from './document.ts';
import type { Proof } from './proof.ts';

export function splitClause(
  proof: Proof,
  index: number,
  subject: Name,
  names: readonly Name[],
): Proof {
  const goal = proof.goals[index]!;
  const clause =
    clauseOf(goal) ??
    refuse(
      'usage',
      ':split works on a hole that is the whole body of a clause, as in `f : Nat ➔ Nat | n ➔ ?.` Elsewhere, use `cases`.',
    );
  const rows = proof.workspace.metered(() => refinedPatterns(goal, clause, subject, names));
  const { text } = proof.document;
  const { offset, syntax } = goal.declaration;
  const start = clause.start + offset;
  const lead = text.slice(lineStart(text, start), start);
  const startsLine = /^\s*\|\s*$/.test(lead);
  // Clauses that share their line with the signature go on lines of their own.
  const isFirst =
    syntax.kind === 'definition' && isClauses(syntax.body) && syntax.body.clauses[0] === clause;
  const bar = !startsLine && isFirst ? (/\s*\|\s*$/.exec(lead)?.[0] ?? '') : '';
  const separator = startsLine ? lineEndOf(text) + lead : bar ? `${lineEndOf(text)}  | ` : ' | ';
  const [from, opening] = bar ? [start - bar.length, separator] : [start, ''];
  const end = clause.end + offset;
  const comments = commentsIn(text.slice(start, end));

  const withClauses = (kept: readonly Expr[][]): [Proof, Span[]] => {
    const printed = kept.map((patterns) =>
      printClause({ patterns, body: build.hole() }, { width: Infinity }).slice('| '.length),
    );
    printed[0] &&= printed[0].replace(/●$/, (hole) => comments + hole);
    let at = from + opening.length;
    const spans = printed.map((each) => {
      const span = { start: at, end: at + each.length };
      at = span.end + separator.length;
      return span;
    });
    const document = edited(
      proof.document,
      { start: from, end },
      opening + printed.join(separator),
    );
    return [proof.soundlyAt(document, nameOf(syntax)), spans];
  };
  // The checker knows best which cases the types, or the clauses above, have already dealt with.
  const [all, spans] = withClauses(rows);
  const isReached = ({ start }: Span): boolean =>
    !all.module.problems.some(
      (problem) => problem.code === 'unreachable' && problem.start === start,
    );
  const reached = rows.filter((_, i) => isReached(spans[i]!));
  if (reached.length === 0)
    refuse(
      'no-progress',
      `No constructor is left for ${subject.text}: the clause can be left out.`,
      subject,
    );
  const next = reached.length === rows.length ? all : withClauses(reached)[0];
  return next.with({ focus: index, latest: nameOf(syntax) });
}

function clauseOf({ declaration: { syntax }, hole }: OpenGoal): Clause | undefined {
  const pending =
    syntax.kind === 'definition' ? [syntax, ...syntax.others].map(({ body }) => body) : [];
  for (let expr = pending.pop(); expr; expr = pending.pop()) {
    const clause = expr.kind === 'cases' && expr.clauses.find(({ body }) => body === hole.span);
    if (clause) return clause;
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
