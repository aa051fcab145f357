// What a command of the interpreter is.

import type { History } from '../document/document.ts';
import type { Proof, Surroundings } from '../document/proof.ts';
import type { CommandHelp, InterpreterOptions, Reply } from '../protocol/protocol.ts';

export interface Command extends CommandHelp {
  /** Such a command is not run for a preview. */
  readonly touchesFiles?: boolean;
  /** Refuses by throwing a `Refusal`, a `Failure` or a `SyntaxFailure`, placed in `call.line`. */
  readonly run: (call: CommandCall) => Answer;
}

export interface CommandCall {
  readonly line: string;
  /** The rest of the line, trimmed, and where it starts. */
  readonly argument: string;
  readonly from: number;
  /** The present state. It is checked when first asked for. */
  readonly proof: Proof;
  /** The same, unless that would take checking. */
  readonly previous: Proof | undefined;
  readonly surroundings: Surroundings;
  readonly history: History;
  readonly options: InterpreterOptions;
  readonly width: number;
  /** Whether the user has asked to see inferred arguments and casts. */
  readonly explicit: boolean;
}

export interface Answer extends Partial<Pick<Reply, 'text' | 'proved' | 'cost' | 'value'>> {
  /** The next state. It is one step for `:undo`, unless `history` is given too. */
  readonly proof?: Proof;
  readonly history?: History;
  readonly explicit?: boolean;
  /** The document was read afresh, so its faults are reported. */
  readonly loaded?: boolean;
}
