// The lines that build proofs: definitions, tactics, and the commands around them.

import { describeGoals } from '../document/describe.ts';
import { amended, type History, redone, undone } from '../document/document.ts';
import { addImport, append, drop, hoisted } from '../document/edit.ts';
import type { Proof } from '../document/proof.ts';
import { splitClause } from '../document/split.ts';
import { findCase } from '../elaborate/datatypes/cases.ts';
import { refuse, unlessMisfit } from '../meta/refusal.ts';
import { importsOf, withImports } from '../modules/imports.ts';
import { type Checked, isError, nameOf } from '../modules/module.ts';
import { warningsOfImport } from '../modules/report.ts';
import { printClaim, printExpr } from '../print/print.ts';
import { formatGoal } from '../protocol/plain.ts';
import type { Goal } from '../protocol/protocol.ts';
import type { Answer, Command, CommandCall } from '../queries/command.ts';
import { parseClaim, parseDeclarations, SyntaxFailure } from '../syntax/parse.ts';
import { unescapeName } from '../syntax/spellings.ts';
import type { Declaration, Name } from '../syntax/tree.ts';
import { hintsFor } from '../tactics/hints.ts';
import { type Advance, runLine } from '../tactics/line.ts';
import { parseScript } from '../tactics/parse.ts';

function focusOf({ focus }: Proof): number {
  return (
    focus ?? refuse('no-goal', 'There is no open goal. Start a proof with `:prove NAME : TYPE`.')
  );
}

export function runTactics({ line, proof, width }: CommandCall): Answer {
  if (proof.focus === undefined && line.trim() !== 'by') parseScript(line);
  const { declaration } = proof.goals[focusOf(proof)]!;
  const advance = runLine(proof, line);
  if (advance.proof === proof) return { text: 'That leaves the goal as it is.' };
  return afterSteps(advance, nameOf(declaration.syntax), width);
}

/** The reply to a line that has worked on the definition `name`. */
export function afterSteps(
  { proof, notes }: Advance,
  name: string | undefined,
  width: number,
): Answer {
  let next = proof;
  const texts = (kind: 'used' | 'lemma'): string[] =>
    notes.flatMap((x) => (x.kind === kind ? x.text : []));
  const found = notes.flatMap((x) =>
    x.kind === 'found' ? `Found ${printExpr(x.term, { width, indent: 2, column: 6 })}` : [],
  );
  const used =
    texts('used').length > 0 ? [`simp used ${[...new Set(texts('used'))].join(', ')}.`] : [];
  const lemmas = texts('lemma').map((each) => `  ${each}`);
  const listed = lemmas.length > 0 ? ['auto discovered and proved', ...lemmas] : [];
  const hasGoals = next.goals.some((goal) => nameOf(goal.declaration.syntax) === name);
  if (hasGoals || name === undefined)
    return { proof: next, text: [...found, ...listed, ...used].join('\n') };

  const { started } = next.document;
  if (started.includes(name)) {
    next = hoisted(next.with({ started: started.filter((each) => each !== name) }), name);
  }
  const declaration = next.declarationOf(name)!;
  if (declaration.outcome.proved) {
    const proved = { name, source: next.sourceOf(declaration) };
    const shown = found.length > 0 ? [proved.source] : [];
    return {
      proof: next,
      text: [`Proved ${name}.`, ...used, ...shown, ...listed, ...caveats(next, declaration)].join(
        '\n',
      ),
      proved,
    };
  }
  return {
    proof: next,
    text: [...found, ...listed, ...used, ...caveats(next, declaration)].join('\n'),
  };
}

/** The warnings of a declaration, and why it is not proved if it has no goal left. */
export function caveats({ module }: Proof, { syntax, start, end, outcome }: Checked): string[] {
  const { holes, proved } = outcome;
  const problems = module.problems.filter((each) => each.start >= start && each.start <= end);
  const name = nameOf(syntax) ?? 'It';
  const error = problems.find(isError);
  // The reply to any line tells of a step that has come to fail.
  if (error?.isOfStep) return [];
  if (error) return [`${name} has no goal left, but it has an error:\n${error.message}`];
  const isExplained =
    proved || holes.length > 0 || problems.some(({ code }) => code === 'unfinished');
  return [
    ...(isExplained ? [] : [`${name} is not checked in full: it rests on something unfinished.`]),
    ...problems.map(({ code, message }) =>
      code === 'unfinished' ? message : `warning: ${message}`,
    ),
  ];
}

function importCaveats(declaration: Checked): string[] {
  const { imported } = declaration.outcome;
  const isUnfinished = imported && withImports(imported).some(({ status }) => status === 'holes');
  return [
    ...(isUnfinished
      ? ['Some of it is unfinished: `:assumptions NAME` tells what a name rests on.']
      : []),
    ...warningsOfImport(declaration).map(({ message }) => `warning: ${message}`),
  ];
}

/** The final full stop may be left out. */
export function parseTyped(
  text: string,
  shift: number,
): { source: string; declarations: Declaration[] } {
  const isFaulty = ({ kind }: Declaration): boolean => kind === 'unparsed';
  const declarations = parseDeclarations(text);
  const faulty = declarations.find(isFaulty);
  if (faulty?.kind !== 'unparsed') return { source: text, declarations };
  const stopped = parseDeclarations(`${text}.`);
  if (!stopped.some(isFaulty)) return { source: `${text}.`, declarations: stopped };
  const { start, end, message, code } = faulty.problem;
  throw new SyntaxFailure({ start: start + shift, end: end + shift }, message, code);
}

export function runDeclaration({ line, proof }: CommandCall): Answer {
  const shift = line.search(/\S/);
  return declare(proof, line.trim(), shift);
}

function declare(proof: Proof, text: string, shift: number): Answer {
  const { source, declarations } = parseTyped(text, shift);
  const last = declarations.at(-1)!;
  if (declarations.length === 1 && last.kind === 'import') {
    const next = addImport(proof, { source, shift });
    const added = importsOf(next.module).findLast(
      ({ syntax }) => syntax.kind === 'import' && syntax.path.text === last.path.text,
    );
    const notes = added ? importCaveats(added) : [];
    return { proof: next, text: [`Imported ${last.path.text}.`, ...notes].join('\n') };
  }
  const next = append(proof, nameOf(last), { source, shift });
  const added = checkedAs(declarations, next);
  const names = added
    .filter(({ outcome }) => outcome.proved)
    .flatMap(({ syntax }) => [
      nameOf(syntax),
      ...('others' in syntax ? syntax.others : []).map(({ name }) => name.text),
    ]);
  const defined = names.length > 0 ? [`Defined ${names.join(', ')}.`] : [];
  return {
    proof: next,
    text: [...defined, ...added.flatMap((each) => caveats(next, each))].join('\n'),
  };
}

/** Many may be named `_`, so those are counted off from the end. */
function checkedAs(typed: readonly Declaration[], proof: Proof): Checked[] {
  const names = typed.map(nameOf);
  const unnamed = proof.module.declarations
    .filter(({ syntax }) => nameOf(syntax) === '_')
    .slice(-names.filter((name) => name === '_').length);
  return names.flatMap(
    (name) => (name === '_' ? unnamed.shift() : proof.declarationOf(name)) ?? [],
  );
}

function prove({ line, from, argument, proof }: CommandCall, body: string): Answer {
  if (argument === '')
    refuse('usage', 'State what to prove, as in `:prove same : ∀ X : ★. X ➔ X`.');
  const end = from + argument.replace(/\s*\.$/, '').length;
  const claim = parseClaim(line, from, end);
  const { name } = claim;
  // A statement is printed afresh if it is long or in ASCII; an error is placed in it as typed.
  const typed = `${line.slice(from, end)}\n= ●.`;
  const page = { width: 98 };
  const statement = line.slice(from, end);
  const isTidy =
    statement.length <= page.width &&
    !/[-=]>|[=!]=|--|[\\*\n]|\b(?:forall|Pi|iota)\b/.test(statement);
  const source = `${isTidy ? statement : printClaim(claim, page)} =${body}.`;
  const next =
    unlessMisfit(() => append(proof, name.text, { source })) ??
    append(proof, name.text, { source: typed, shift: from });
  const added = next.declarationOf(name.text);
  return { proof: next, text: added && caveats(next, added).join('\n') };
}

function split({ argument, from, proof }: CommandCall): Answer {
  const [subject, keyword, ...names] = [...argument.matchAll(/\S+/g)].map(
    ({ 0: word, index }): Name => ({
      text: unescapeName(word),
      start: from + index,
      end: from + index + word.length,
    }),
  );
  if (!subject || (keyword && (keyword.text !== 'as' || names.length === 0)))
    refuse('usage', 'Name a variable of the clause, as in `:split n` or `:split xs as x rest`.');
  return { proof: splitClause(proof, focusOf(proof), subject, names) };
}

function moveFocus({ proof, history }: CommandCall, focus: number): Answer {
  const next = proof.with({ focus: (focus + proof.goals.length) % proof.goals.length });
  return { proof: next, history: amended(history, next.document) };
}

function goToGoal(call: CommandCall): Answer {
  const { proof, argument, from } = call;
  const focus = focusOf(proof);
  if (argument === '') return moveFocus(call, focus);
  const goals = describeGoals(proof, call);
  const label = argument.replace(/^\??/, '?');
  const nextWhere = (test: (goal: Goal) => boolean): number | undefined => {
    const matches = goals.flatMap((goal, i) => (test(goal) ? [i] : []));
    return matches.find((i) => i > focus) ?? matches[0];
  };
  // The cases of the proof at hand come first, and a whole name before the end or a part of one.
  const isNear = ({ definition }: Goal): boolean => definition === goals[focus]!.definition;
  const inTurn = goals.map((_, i) => (focus + 1 + i) % goals.length);
  const caseAmong = (isCandidate: (goal: Goal) => boolean): number | undefined => {
    const names = inTurn.map((i) => (isCandidate(goals[i]!) ? goals[i]!.case : undefined));
    return inTurn[findCase(names, argument) ?? -1];
  };
  const first = goals.findIndex((goal) => goal.definition === argument);
  const index =
    nextWhere(({ name }) => name === label) ??
    (first >= 0 ? first : (caseAmong(isNear) ?? caseAmong(() => true)));
  if (index !== undefined) return moveFocus(call, index);
  const known = goals
    .slice(0, 20)
    .map((goal) => (goal.case === undefined ? goal.name : `${goal.name} (${goal.case})`))
    .join(' ');
  const span = { start: from, end: from + argument.length };
  return refuse('no-goal', `There is no goal ${label}. The goals are ${known}.`, span);
}

function listGoals(call: CommandCall): Answer {
  const goals = describeGoals(call.proof, call).map((goal, i) => {
    const mark = i === call.proof.focus ? ' (focused)' : '';
    return `In ${goal.definition}${mark}:\n${formatGoal(goal)}`;
  });
  if (goals.length > 0) return { text: goals.join('\n\n') };
  const rest = {
    ok: '',
    holes: ' But the document rests on something unfinished.',
    error: ' But the document has errors.',
  };
  return { text: `No goals.${rest[call.proof.module.status]}` };
}

function hint({ proof }: CommandCall): Answer {
  const hints = hintsFor(proof, focusOf(proof));
  const column = Math.min(Math.max(...hints.map(({ tactic }) => tactic.length)), 36);
  const rows = hints.map(({ tactic, leaves }) => {
    const outcome =
      leaves.length === 0
        ? 'closes the goal'
        : `leaves ${leaves.join(`\n${' '.repeat(column + 5)}and `)}`;
    return `${tactic.padEnd(column)}  ${outcome}`;
  });
  return {
    text: rows.join('\n') || 'No tactic applies as it stands. Try `exact` or `refine` with a term.',
  };
}

const travel = ({ proof }: CommandCall, history: History, text: string): Answer => ({
  proof: proof.at(history.present),
  history,
  text,
});

export const proofCommands: readonly Command[] = [
  {
    name: ':prove',
    usage: ':prove NAME [PARAMETERS] : TYPE',
    summary: 'Start a definition whose body is one hole',
    run: (call) => prove(call, '\n  ●'),
  },
  {
    name: ':theorem',
    usage: ':theorem NAME [PARAMETERS] : TYPE',
    summary: 'Start a proof that is kept as its steps',
    run: (call) => prove(call, ' by {\n}'),
  },
  {
    name: ':split',
    usage: ':split X [as NAMES]',
    summary: "Replace the focused goal's clause by one for each constructor of a variable",
    run: split,
  },
  {
    name: ':goals',
    usage: ':goals',
    summary: 'List the open goals',
    argument: 'none',
    run: listGoals,
  },
  {
    name: ':goal',
    usage: ':goal NAME',
    summary: 'Move the focus to a goal, a case or a definition',
    argument: 'goal',
    run: goToGoal,
  },
  {
    name: ':next',
    usage: ':next',
    summary: 'Move the focus to the next goal',
    argument: 'none',
    run: (call) => moveFocus(call, focusOf(call.proof) + 1),
  },
  {
    name: ':prev',
    usage: ':prev',
    summary: 'Move the focus to the previous goal',
    argument: 'none',
    run: (call) => moveFocus(call, focusOf(call.proof) - 1),
  },
  {
    name: ':hint',
    usage: ':hint',
    summary: 'List tactics that work on this goal, each already tried',
    argument: 'none',
    run: hint,
  },
  {
    name: ':undo',
    usage: ':undo',
    summary: 'Take back the last step',
    argument: 'none',
    run(call) {
      if (call.history.past.length === 0) refuse('no-history', 'There is nothing to undo.');
      return travel(call, undone(call.history), 'Undone.');
    },
  },
  {
    name: ':redo',
    usage: ':redo',
    summary: 'Repeat the step that was taken back',
    argument: 'none',
    run(call) {
      if (call.history.future.length === 0) refuse('no-history', 'There is nothing to redo.');
      return travel(call, redone(call.history), 'Redone.');
    },
  },
  {
    name: ':abort',
    usage: ':abort',
    summary: 'Drop the unfinished definition',
    argument: 'none',
    run({ proof }) {
      const { declaration } = proof.goals[focusOf(proof)]!;
      const name = nameOf(declaration.syntax) ?? 'the declaration';
      return {
        proof: drop(proof, declaration),
        text: `Dropped ${name}. \`:undo\` brings it back.`,
      };
    },
  },
  {
    name: ':explicit',
    usage: ':explicit [on|off]',
    summary: 'Show or hide inferred arguments, casts and hidden variables in goals',
    run({ argument, explicit: before }) {
      if (!['', 'on', 'off'].includes(argument))
        refuse('usage', 'Write `:explicit on` or `:explicit off`.');
      const explicit = argument === '' ? !before : argument === 'on';
      return {
        explicit,
        text: `Inferred arguments and casts are ${explicit ? 'shown' : 'hidden'}.`,
      };
    },
  },
  {
    name: ':import',
    usage: ':import MODULE [ARGS]',
    summary: 'Add an import to the document',
    argument: 'module',
    run({ proof, argument, from }) {
      if (argument === '') refuse('usage', 'Name the module, as in `:import Data.List`.');
      return declare(proof, `import ${argument}`, from - 'import '.length);
    },
  },
];
