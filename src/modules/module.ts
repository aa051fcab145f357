// What checking a file gives.

import { memoized } from '../core/memo.ts';
import type { Context } from '../elaborate/context.ts';
import type { Dependency } from '../elaborate/dependencies.ts';
import type { ErrorCode, Remedy } from '../elaborate/failure.ts';
import type { Hole } from '../elaborate/holes.ts';
import type { Entry } from '../elaborate/scope.ts';
import type { Checkpoint } from '../elaborate/tails.ts';
import { LineIndex } from '../syntax/lines.ts';
import type { Block, Declaration, Span } from '../syntax/tree.ts';
import type { Import } from './exports.ts';
import type { ModuleNames } from './full-names.ts';

export interface Problem extends Span {
  readonly severity: 'error' | 'warning';
  readonly code: ErrorCode;
  readonly message: string;
  readonly definition?: string | undefined;
  /** It is that of a step in a block, which can be mended where it stands. */
  readonly isOfStep?: boolean;
  readonly remedy?: Remedy;
}

export const isError = ({ severity }: Problem): boolean => severity === 'error';

/** Where a goal that a block has left stands in it. */
export interface Spot {
  readonly block: Block;
  /** The goals that a further step of that block would meet. */
  readonly siblings: readonly Hole[];
  /** The step that has failed on this goal. */
  readonly failed?: Span | undefined;
}

/** What became of the blocks of a declaration. */
export interface Scripted {
  readonly spots: ReadonlyMap<Hole, Spot>;
  readonly failures: readonly { readonly block: Block; readonly step: Span }[];
}

/** A declaration's tree outlives edits before it: add `offset` to its spans to place them. */
export interface Parsed extends Span {
  readonly syntax: Declaration;
  readonly offset: number;
  /** It is yet to be parsed and checked, as reading its tree or its outcome would have it be. */
  readonly waits?: boolean;
}

/** What a declaration came to. Its spans are those of the tree. */
export interface Outcome {
  readonly bindings: readonly (readonly [name: string, entry: Entry])[];
  readonly problems: readonly Problem[];
  readonly holes: readonly Hole[];
  /** Whether something was let pass, being stuck on a hole or an unfinished definition. */
  readonly isProvisional?: boolean;
  /** Where the holes stand, if some have outlived the tree that they were read in. */
  readonly places?: ReadonlyMap<Hole, Span>;
  readonly script?: Scripted;
  /** Where the check of an unfinished definition can be taken up again. */
  readonly checkpoints?: readonly Checkpoint[] | undefined;
  /** The top-level names that it looked up, and what they meant. */
  readonly lookups: ReadonlyMap<string, Entry | undefined>;
  /** Whether the kernel has accepted it, and all that it rests on. */
  readonly proved: boolean;
  /** A listing vouches for it. Reading `proved` or `lookups` has it checked. */
  readonly isListed?: boolean;
  /** It could have bound names that are not known. */
  readonly incomplete?: boolean;
  /** For a header: the context with its parameters. */
  readonly header?: Context;
  /** For an import. */
  readonly imported?: Module;
  /** What an import brings into scope. Its `bindings` are empty. */
  readonly names?: Import;
}

export const placeOf = ({ places }: Outcome, hole: Hole): Span => places?.get(hole) ?? hole.span;

export interface Checked extends Parsed {
  readonly outcome: Outcome;
  /** The names and parameters that the declaration saw. */
  readonly context: Context;
  /** All that it asked of that scope. Without them, it is not kept through an edit above it. */
  readonly dependencies?: readonly Dependency[] | undefined;
  /** For one that may wait: the names, as defined, of what it looks up. */
  readonly uses?: readonly string[];
}

/** A hole, placed in the module's text. */
export interface OpenGoal extends Span {
  readonly hole: Hole;
  readonly context: Context;
  readonly declaration: Checked;
}

/** The digests by which a listing is told to hold. */
export interface Keys {
  /** Of the header and the imports, however indirect, but not of the definitions. */
  readonly shape: string;
  readonly whole: string;
}

export interface Module {
  /** Absolute. */
  readonly path: string;
  readonly text: string;
  readonly declarations: readonly Checked[];
  /** What the end of the file sees. Its variables are the module's parameters. */
  readonly context: Context;
  readonly fullNames: ModuleNames;
  /** Placed in `text`, in order. */
  readonly problems: readonly Problem[];
  /** In the order of the text. */
  readonly goals: readonly OpenGoal[];
  readonly status: 'ok' | 'holes' | 'error';
  /** Its text has characters that may read as others. */
  readonly mayMislead?: boolean;
  /** It is of the library, and its declarations are checked as they are needed. */
  readonly isDeferred?: boolean;
  /** Only for a file that is listed, or could be. */
  readonly keys?: Keys | undefined;
}

/** The name that a declaration's problems and goals are filed under. */
export function nameOf(syntax: Declaration): string | undefined {
  if (syntax.kind === 'unparsed') return syntax.names[0]?.text;
  return syntax.kind === 'import' || syntax.kind === 'module' ? undefined : syntax.name.text;
}

/** The header and the imports, among others. It has no declaration parsed that waits. */
export const notWaiting = (declarations: readonly Checked[]): Checked[] =>
  declarations.filter(({ waits }) => !waits);

export const isExported = (each: Parsed): boolean =>
  each.waits || each.syntax.kind !== 'import' || each.syntax.public;

export const linesOf = memoized(({ text }: Module) => new LineIndex(text));
