// The commands that mend a development after a definition has changed, and the news of what broke.

import { edited } from '../document/document.ts';
import { emptiedBody, redefined } from '../document/edit.ts';
import type { Proof } from '../document/proof.ts';
import { repairOf } from '../document/repair.ts';
import { withStepReplaced } from '../document/steps.ts';
import { refuse } from '../meta/refusal.ts';
import { definedNames } from '../modules/declare.ts';
import {
  linesOf,
  type Checked,
  isError,
  type Module,
  nameOf,
  type Problem,
} from '../modules/module.ts';
import type { Answer, Command, CommandCall } from '../queries/command.ts';
import { type Declaration, holds, type Span } from '../syntax/tree.ts';
import { isClauses } from '../syntax/walk.ts';
import { checkedEdit, spotOf } from '../tactics/line.ts';
import { parseScript, withoutStop } from '../tactics/parse.ts';
import { afterSteps, caveats, parseTyped } from './proof-commands.ts';

const declarationAt = ({ declarations }: Module, { start }: Span): Checked | undefined =>
  declarations.findLast((each) => each.start <= start);

/** An error's message, and the command that would mend it. */
export function withOffer(module: Module, problem: Problem): string {
  const { message, isOfStep, definition } = problem;
  if (!isError(problem)) return message;
  const repair = repairOf(module, problem);
  const told = repair ? `${message}\n\`:fix\` offers: ${repair.title}.` : message;
  if (isOfStep) return repair ? told : `${told}\n\`:instead STEP\` replaces this step.`;
  const { syntax, offset = 0 } = declarationAt(module, problem) ?? {};
  const isInTerm =
    syntax?.kind === 'definition' &&
    syntax.classifier &&
    !isClauses(syntax.body) &&
    holds(syntax.body, { start: problem.start - offset, end: problem.end - offset });
  return isInTerm ? `${told}\n\`:reprove ${definition}\` starts it afresh.` : told;
}

function newErrors(before: Module, after: Module): Problem[] {
  const keysOf = ({ problems, text }: Module): string[] =>
    problems.map((x) => `${x.definition} ${x.code} ${x.isOfStep && text.slice(x.start, x.end)}`);
  const [known, keys] = [new Set(keysOf(before)), keysOf(after)];
  return after.problems.filter((problem, i) => isError(problem) && !known.has(keys[i]!));
}

const MOST_TOLD = 10;

/** The errors that a line has brought about, unless the reply or the focused goal has them. */
export function whatBroke(before: Proof, { module, focused }: Proof, told: string): string[] {
  if (module === before.module || module.status !== 'error') return [];
  const errors = newErrors(before.module, module).filter(({ message }) => !told.includes(message));
  const lines = linesOf(module);
  const news = errors.slice(0, MOST_TOLD).map((problem) => {
    const what = `${problem.isOfStep ? 'A step of ' : ''}${problem.definition ?? 'The document'}`;
    const lead = `${what} now fails, at line ${lines.locate(problem.start).line}`;
    if (problem.isOfStep && focused && holds(focused, problem)) return `${lead}.`;
    return `${lead}:\n${withOffer(module, problem)}`.replaceAll('\n', '\n  ');
  });
  const more = errors.length - news.length;
  return more > 0 ? [...news, `And ${more} more.`] : news;
}

/** To the first goal from `offset` on within its declaration, else to the next anywhere. */
function focusedAt(proof: Proof, offset: number): Proof {
  const declaration = declarationAt(proof.module, { start: offset, end: offset });
  const focus = [
    proof.goals.findIndex((goal) => goal.declaration === declaration && goal.end > offset),
    proof.goals.findIndex(({ start }) => start >= (declaration?.start ?? 0)),
  ].find((index) => index >= 0);
  return proof.with({ focus: focus ?? 0, latest: declaration && nameOf(declaration.syntax) });
}

const verdictOn = ({ module }: Proof): string =>
  module.status === 'ok' ? ' The whole document checks.' : '';

function instead({ line, from, argument, proof, width }: CommandCall): Answer {
  const typed = ' '.repeat(from) + line.slice(from);
  if (argument !== '') parseScript(typed);
  const { module, focused } = proof;
  const failed = module.problems.filter(({ isOfStep }) => isOfStep);
  const problem =
    (focused && spotOf(focused)?.failed && failed.find((each) => holds(focused, each))) ??
    failed.find(isError) ??
    failed[0] ??
    refuse('no-goal', 'No step has failed.');
  const declaration = declarationAt(module, problem)!;
  const { offset, outcome, syntax } = declaration;
  const { block, step } = outcome.script!.failures.findLast(({ step }) =>
    holds(step, { start: problem.start - offset, end: problem.end - offset }),
  )!;
  const edit = withStepReplaced(proof.document, { block, offset }, step, withoutStop(argument));
  const { proof: next, notes = [] } = checkedEdit(proof, { declaration }, edit, typed);
  const advance = { proof: focusedAt(next, edit.start), notes: argument === '' ? [] : notes };
  return afterSteps(advance, nameOf(syntax), width);
}

function fix({ proof }: CommandCall): Answer {
  const { module, document } = proof;
  const errors = module.problems.filter(isError);
  for (const problem of errors) {
    const repair = repairOf(module, problem);
    if (!repair) continue;
    const next = proof.at(edited(document, repair, repair.text));
    const isAbove = repair.end < problem.start;
    const at = isAbove
      ? problem.start + next.document.text.length - document.text.length
      : repair.start;
    const place = problem.definition === undefined ? '' : ` ${problem.definition}`;
    const mended = next.declarationOf(problem.definition);
    return {
      proof: focusedAt(next, at),
      text: `Fixed${place}: ${repair.title}.${verdictOn(next)}`,
      ...(mended?.outcome.proved && {
        proved: { name: problem.definition!, source: next.sourceOf(mended) },
      }),
    };
  }
  if (!errors[0]) refuse('no-progress', 'The document has no error to fix.');
  const { line } = linesOf(module).locate(errors[0].start);
  return refuse(
    'no-progress',
    `No error offers a repair. The first is at line ${line}:\n${withOffer(module, errors[0])}`,
  );
}

function reprove({ argument, from, proof }: CommandCall): Answer {
  if (argument === '') refuse('usage', 'Name the definition, as in `:reprove addComm`.');
  const name = { text: argument, start: from, end: from + argument.length };
  const declaration =
    proof.module.declarations.findLast(({ syntax }) =>
      definedNames(syntax).some(({ text }) => text === argument),
    ) ?? refuse('unknown-name', `This document does not define ${argument}.`, name);
  const edit = emptiedBody(proof.document.text, declaration, name);
  return { proof: focusedAt(proof.at(edited(proof.document, edit, edit.text)), edit.start) };
}

/** What a declaration is known by. */
const keysOf = (syntax: Declaration): string[] =>
  syntax.kind === 'import'
    ? [`import ${syntax.path.text}`]
    : syntax.kind === 'module'
      ? ['the module header']
      : definedNames(syntax).map(({ text }) => text);

function redefine({ argument, from, proof }: CommandCall): Answer {
  const usage = 'Give one whole declaration, as in `:redefine data Bit = low | high.`';
  if (!/\s/.test(argument)) refuse('usage', usage);
  const { source, declarations } = parseTyped(argument, from);
  if (declarations.length !== 1) refuse('usage', usage);
  const [name] = keysOf(declarations[0]!) as [string];
  const old =
    proof.module.declarations.find(({ syntax }) => keysOf(syntax).includes(name)) ??
    refuse(
      'unknown-name',
      `This document has no ${name} to replace. Leave out \`:redefine\` to add it.`,
    );
  const next = redefined(proof, old, { source, shift: from });
  const goalsIn = ({ goals }: Proof, name: string | undefined): number =>
    goals.filter(({ declaration }) => nameOf(declaration.syntax) === name).length;
  const opened = [...new Set(next.goals.map(({ declaration }) => declaration))].filter(
    ({ syntax }) => goalsIn(next, nameOf(syntax)) > goalsIn(proof, nameOf(syntax)),
  );
  const starts = [...newErrors(proof.module, next.module), ...opened].map(({ start }) => start);
  const names = opened.map(({ syntax }) => nameOf(syntax)).join(', ');
  return {
    proof: focusedAt(next, starts.length > 0 ? Math.min(...starts) : old.start),
    text: [
      `Redefined ${name}.${verdictOn(next)}`,
      ...caveats(next, declarationAt(next.module, old)!),
      ...(names ? [`Goals have opened in ${names}.`] : []),
    ].join('\n'),
  };
}

export const repairCommands: readonly Command[] = [
  {
    name: ':redefine',
    usage: ':redefine DECLARATION',
    summary: 'Replace the declaration of that name, and list what breaks',
    details: 'Tab after a name puts its present text on the line.',
    argument: 'declaration',
    run: redefine,
  },
  {
    name: ':fix',
    usage: ':fix',
    summary: 'Make the first repair that an error offers',
    details:
      'It adds missing clauses, groups of names or an import, respells a name, or deletes a step that has no goal.',
    argument: 'none',
    run: fix,
  },
  {
    name: ':instead',
    usage: ':instead [STEP]',
    summary: 'Replace or delete a step that has failed',
    details: "It is the focused goal's step, or else the first in the document that has failed.",
    argument: 'step',
    run: instead,
  },
  {
    name: ':reprove',
    usage: ':reprove NAME',
    summary: "Empty a definition's body and keep its statement",
    argument: 'definition',
    run: reprove,
  },
];
