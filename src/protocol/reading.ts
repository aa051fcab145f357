// What the source view and the language server read of a file. Places are UTF-16 offsets in its text.

import type { Span } from '../syntax/tree.ts';
import type { Goal } from './protocol.ts';

/** A name where it is bound, or the start of a module. Lines and columns count code points from 1. */
export interface Location extends Span {
  path: string;
  line: number;
  column: number;
}

export interface Expression extends Span {
  /** Absent for a kind, in the side of an equation, and where an error has kept it from being known. */
  type?: string | undefined;
  /** For a term. */
  erasure?: string | undefined;
}

export interface Meaning {
  /** As defined: for an operator, the name that it stands for. */
  name: string;
  /** No text binds an `invented` name, and it is located at the tactic that made it. */
  kind: 'definition' | 'variable' | 'invented' | 'module';
  location: Location;
  doc: string;
}

/** All that is known of one place. */
export interface Facts {
  /** What lies around the place, innermost first, out to the declaration. */
  enclosing: Span[];
  /** The one of those that was asked for, if it is an expression, a pattern or a binder. */
  expression?: Expression | undefined;
  meaning?: Meaning | undefined;
  /** On a tactic's word: its usage and its summary. */
  tactic?: { usage: string; summary: string } | undefined;
  /** At a hole, and in a block: those that the tactic or the next step meets. None if it waits. */
  goals?: Goal[] | undefined;
  /** Those that the tactic or the step leaves, if it works. */
  after?: Goal[] | undefined;
  /** The index, in the module's goals, of the one that is open here. */
  open?: number | undefined;
}

export interface Use extends Span {
  isBinder: boolean;
}

export type TokenClass =
  | 'comment'
  | 'keyword'
  | 'operator'
  | 'number'
  | 'hole'
  | 'tactic'
  | 'module'
  | 'type'
  | 'constructor'
  | 'function'
  | 'variable';

/** A comment may span lines. */
export interface ClassedToken extends Span {
  class: TokenClass;
}

/** An entry of the outline. Its span is that of the whole declaration, or of a member's name. */
export interface Section extends Span {
  name: string;
  nameSpan: Span;
  kind: 'module' | 'import' | 'definition' | 'data' | 'constructor' | 'kind' | 'operator';
  /** The statement as it is written, on one line. */
  detail: string;
  status: 'ok' | 'holes' | 'error';
  /** Constructors, fields, and the others of a mutual group. */
  members: Section[];
}

export interface Completion {
  name: string;
  kind: 'definition' | 'variable' | 'tactic' | 'module';
  /** Its type, or what a tactic does. */
  detail?: string;
}

/** A file as the source view has it. */
export interface Source {
  path: string;
  text: string;
  isDocument: boolean;
  marks: (Span & { kind: 'error' | 'warning' | 'goal'; message?: string })[];
}

/** With no path, it is in the document. */
export interface Position {
  path?: string | undefined;
  offset: number;
}

/** A row of a list to jump by. */
export interface Place extends Position {
  label: string;
  term: string;
}

/** The cursor, how often it has been widened, and how far around it text may be in sight. */
export interface Sight extends Position {
  level: number;
  reach: number;
}

/** Its `open` is an index in `View.goals`. */
export interface Page extends Facts {
  tokens: ClassedToken[];
}
