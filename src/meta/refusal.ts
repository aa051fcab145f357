// Refusing a line, and telling a misfit from a fault.

import { Abandoned, type ErrorCode, Failure, unlessThrown } from '../elaborate/failure.ts';
import type { Workspace } from '../modules/workspace.ts';
import { SyntaxFailure } from '../syntax/failure.ts';
import { nowhere, type Span } from '../syntax/tree.ts';

/** Why a line was not carried out. The span lies in that line; an empty one blames all of it. */
export class Refusal extends Error {
  constructor(
    readonly code: ErrorCode,
    message: string,
    readonly span: Span = nowhere,
  ) {
    super(message);
  }
}

/** A line starts with a word that is no tactic or command. */
export class UnknownWord extends Refusal {
  readonly complaint: string;

  constructor(
    readonly word: string,
    kind: 'tactic' | 'command',
    advice: string,
    span?: Span,
  ) {
    const complaint = `${word} is not a ${kind}.`;
    super(kind === 'tactic' ? 'syntax' : 'unknown-command', `${complaint} ${advice}`, span);
    this.complaint = complaint;
  }
}

export function refuse(code: ErrorCode, message: string, span?: Span): never {
  throw new Refusal(code, message, span);
}

export const plural = (count: number, noun: string): string =>
  `${count} ${noun}${count === 1 ? '' : 's'}`;

/** What the user is told of `error`. Cancellation and faults of the program are thrown on. */
export function asRefusal(workspace: Workspace, error: unknown): Refusal {
  if (error instanceof Refusal) return error;
  if (error instanceof SyntaxFailure) {
    return new Refusal(error.problem.code, error.problem.message, error.problem);
  }
  if (error instanceof Abandoned) {
    return new Refusal('unfinished', 'This rests on something that has an error or an open type.');
  }
  const { code, message, span } = workspace.explain(error, nowhere);
  return new Refusal(code, message, span);
}

/** Whether `error` only says that something does not fit, so that another way may be tried. */
export const isMisfit = (error: unknown): boolean =>
  error instanceof Refusal || error instanceof Failure || error instanceof Abandoned;

/** The result of `work`, or nothing if it does not fit. */
export const unlessMisfit = <T>(work: () => T): T | undefined => unlessThrown(isMisfit, work);
