// What passes between the interpreter and its three faces: the screen, the piped REPL and replay.
// Everything here is plain data that can be posted between threads. Text is Unicode with `\n` line
// ends and no colour: the faces colour it, escape control characters and apply `--ascii`.

import type { ErrorCode } from '../elaborate/failure.ts';
import type { Goal, Hypothesis } from '../modules/goals.ts';
import type { Diagnostic, FileReport } from '../modules/report.ts';
import type { Hint } from '../tactics/hints.ts';

export type { Diagnostic, ErrorCode, Goal, Hint, Hypothesis };

export interface InterpreterOptions {
  /** The folder that relative paths in commands, and imports of a document with no file, start from. */
  directory: string;
  includes: string[];
  /** The folder of the bundled library. */
  library: string;
  fuel?: number;
  /** Where what was checked is kept, and the build that an entry must be from. */
  cache?: { folder: string; build: number } | undefined;
  /** Polled during long work. Once it is true the call ends soon, with the error `cancelled`. */
  isCancelled?: () => boolean;
  /** Told what long work is doing now, in a few words. */
  onProgress?: (activity: string) => void;
}

export interface Reply {
  /** False when the line was refused. Loading a file that has errors is not a refusal. */
  ok: boolean;
  /** The answer or the reason for refusal. A step's goals are left out: the faces show them. */
  text: string;
  /** Every open goal of the document afterwards, in the order of the text. */
  goals: Goal[];
  /** The index in `goals` of the focused goal, if there is one. */
  focus?: number;
  /** Whether the document or the focus changed. */
  changed: boolean;
  /**
   * After a refusal, at least one error, placed in the line that was run (all of it, if no part is
   * to blame). After a success, the faults of a document that was just loaded or checked again,
   * placed in that.
   */
  diagnostics: Diagnostic[];
  proved?: { name: string; source: string };
  cost?: { headSteps: number; steps: number; size: number };
  /** The expression that `:type`, `:erase` or `:eval` answered with. Recordings keep it. */
  value?: string;
}

export interface View {
  /** The absolute path of the open file. */
  path?: string;
  unsaved: boolean;
  /** The absolute paths of the files that were read to check the document. */
  imports?: string[];
  /** The definition that holds the focused goal; with no goal, the one last added or finished. */
  definition?: DefinitionView;
  goals: Goal[];
  focus?: number;
  /** As `check` would give it. Absent until the document has been checked. */
  status?: FileReport['status'];
  /** The document's own faults, placed in the text of `snapshot()`. */
  diagnostics: Diagnostic[];
}

export interface DefinitionView {
  name: string;
  /** The definition as it stands in the document. */
  source: string;
  /** The line of the document on which `source` starts, from 1. */
  line: number;
  /** UTF-16 offsets into `source`; `goal` is an index in `View.goals`. */
  holes: { start: number; end: number; goal: number }[];
  /** The long annotations that tactics have written, at such offsets. */
  scaffolding?: { start: number; end: number }[];
}

/** Enough to carry on in another interpreter. The document is unsaved when the two texts differ. */
export interface Snapshot {
  /** Absolute; absent for a document with no file. */
  path?: string;
  text: string;
  /** The text as last loaded or saved: `:save` refuses if the file now holds anything else. */
  savedText: string;
  focus?: number;
}

export interface Help {
  /** With its colon, for a command. */
  name: string;
  /** As in `:save [FILE]` or `rewrite [<-] E [at N…]`. */
  usage: string;
  /** One short line. */
  summary: string;
  /** More for `:help NAME`, such as an example. */
  details?: string;
}

export interface CommandHelp extends Help {
  /** What Tab offers after the command, when that is not the names in scope. */
  argument?: 'path' | 'module' | 'goal' | 'topic' | 'step' | 'definition' | 'declaration' | 'none';
}

export interface TypedName {
  name: string;
  /** On one line. */
  type: string;
}

export interface ModuleListing {
  name: string;
  /** As in its header, such as `(F : ★ ➔ ★)`; empty if it has none. */
  parameters: string;
  doc: string;
  /** Whether the document already sees its names. */
  imported: boolean;
  definitions: TypedName[];
}

export interface Description {
  type: string;
  doc: string;
  source: string;
  /** Absent for a type or a kind. */
  erasure?: string;
}
