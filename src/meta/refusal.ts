// Refusing a line, and telling a misfit from a fault.

import { closest, distance } from 'fastest-levenshtein';
import {
  Abandoned,
  type ErrorCode,
  Failure,
  type Remedy,
  unlessThrown,
} from '../elaborate/failure.ts';
import { SyntaxFailure } from '../syntax/failure.ts';
import { nowhere, type Span } from '../syntax/tree.ts';

/** Why a line was not carried out. The span lies in that line; an empty one blames all of it. */
export class Refusal extends Error {
  constructor(
    readonly code: ErrorCode,
    message: string,
    readonly span: Span = nowhere,
    readonly remedy?: Remedy,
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
    remedy?: Remedy,
  ) {
    const complaint = `${word} is not a ${kind}.`;
    super(kind === 'tactic' ? 'syntax' : 'unknown-command', `${complaint} ${advice}`, span, remedy);
    this.complaint = complaint;
  }
}

export function refuse(code: ErrorCode, message: string, span?: Span, remedy?: Remedy): never {
  throw new Refusal(code, message, span, remedy);
}

/** The one of `words` that `word` is most likely a slip for. */
export function respelling(word: string, words: readonly string[]): Remedy | undefined {
  const name = words.length > 0 ? closest(word, words) : undefined;
  const isSlip = name !== undefined && distance(word, name) <= Math.min(2, word.length / 2);
  return isSlip ? { kind: 'respell', name } : undefined;
}

/** What the user is told of `error`. Cancellation and faults of the program are thrown on. */
export function asRefusal(
  workspace: { explain(error: unknown, at: Span): Failure },
  error: unknown,
): Refusal {
  if (error instanceof Refusal) return error;
  if (error instanceof SyntaxFailure) {
    return new Refusal(error.problem.code, error.problem.message, error.problem);
  }
  if (error instanceof Abandoned) {
    return new Refusal('unfinished', 'This rests on something that has an error or an open type.');
  }
  const { code, message, span, remedy } = workspace.explain(error, nowhere);
  return new Refusal(code, message, span, remedy);
}

/** Whether `error` only says that something does not fit, so that another way may be tried. */
export const isMisfit = (error: unknown): boolean =>
  error instanceof Refusal || error instanceof Failure || error instanceof Abandoned;

/** The result of `work`, or nothing if it does not fit. */
export const unlessMisfit = <T>(work: () => T): T | undefined => unlessThrown(isMisfit, work);
