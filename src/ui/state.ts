// Everything that the screen shows.

import type {
  Description,
  Diagnostic,
  Goal,
  Hint,
  ModuleListing,
  Reply,
  TypedName,
  View,
} from '../protocol/protocol.ts';
import type { Course } from '../session/course.ts';
import type { Page, Place, Position, Source } from '../protocol/reading.ts';
import type { Candidate } from '../session/completion.ts';
import type { Abandoned } from '../session/recovery.ts';
import type { Frame } from '../session/replay.ts';
import type { LineIndex } from '../syntax/lines.ts';
import type { Editor } from './editor.ts';
import type { Look } from './look.ts';

export type PaneName =
  | 'lesson'
  | 'definition'
  | 'problems'
  | 'goal'
  | 'others'
  | 'message'
  | 'preview'
  | 'menu'
  | 'modules'
  | 'names'
  | 'description';

export interface Message {
  /** The line that it answers. */
  readonly input: string;
  readonly reply: Reply;
}

export interface FooterKey {
  readonly key: string;
  readonly label: string;
}

export interface BrowserRow {
  readonly module: ModuleListing;
  /** Absent in the row that heads a module. */
  readonly definition?: TypedName;
}

/** The source view's file and cursor. */
export interface Reading extends Source {
  lines: LineIndex;
  offset: number;
  /** How often the cursor has been widened. */
  level: number;
  /** What was last learnt of the cursor's place. */
  page?: Page;
  /** The places that jumps have left. */
  trail: Position[];
  sought: string;
  /** The document's text and focus when the file was read. */
  of: { text: string; focus: number | undefined };
}

interface Modes {
  input: object;
  /** Each item in turn stands in the line from `start` on; an `index` of -1 is none yet. */
  completion: { items: Candidate[]; index: number; start: number };
  /** `rest` settles once all have been tried. */
  hints: { items: Hint[]; index: number; rest?: Promise<unknown> | undefined };
  problems: { items: Diagnostic[]; index: number };
  search: { items: string[]; index: number; query: string };
  quit: object;
  recover: { question: string; found: Abandoned };
  help: { text: string };
  browser: {
    catalogue: ModuleListing[];
    query: string;
    rows: BrowserRow[];
    index: number;
    description?: Description | undefined;
  };
  replay: { name: string; frames: Frame[]; index: number };
  source: object;
  places: { title: string; all: Place[]; items: Place[]; index: number; query: string };
  find: { query: string; from: number };
}

interface Nested {
  /** The mode that closing this one returns to, if that is not the input line. */
  back?: Mode | undefined;
}

export type ModeOf<K extends keyof Modes> = K extends unknown
  ? { kind: K } & Modes[K] & Nested
  : never;
export type Mode = ModeOf<keyof Modes>;
export type MenuMode = Extract<Mode, { items: unknown }>;

export interface State {
  readonly look: Look;
  readonly columns: number;
  readonly rows: number;
  readonly mode: Mode;
  readonly editor: Editor;
  /** Absent until the checker has started. */
  readonly view?: View | undefined;
  /** The text of the document. */
  readonly text: string;
  /** The goal that the last step worked on, against which changes are marked. */
  readonly before?: Goal | undefined;
  readonly message?: Message | undefined;
  readonly preview?: Reply | undefined;
  /** Present while the definition is shown as the term that its steps have built. */
  readonly term?: string | undefined;
  /** Present once work has gone on long enough to mention. */
  readonly busy?: { activity: string; ticks: number } | undefined;
  /** Kept while the source view is closed, so that it can carry on. */
  readonly reading?: Reading | undefined;
  readonly tutorial: Course | undefined;
  /** Whether the command line named a file. */
  readonly hasFile: boolean;
  readonly recording: boolean;
  /** The first line shown of each pane that the user has scrolled. */
  readonly scroll: Partial<Record<PaneName, number>>;
  /** The pane that the user chose to enlarge. */
  readonly chosenPane?: PaneName | undefined;
}

export const isReading = ({ kind }: Mode): boolean =>
  kind === 'source' || kind === 'places' || kind === 'find';

export function shownView({ mode, view }: State): View | undefined {
  return mode.kind === 'replay' ? mode.frames[mode.index]?.view : view;
}

export function focusedGoal(holder: Pick<View, 'goals' | 'focus'> | undefined): Goal | undefined {
  return holder?.goals[holder.focus ?? 0];
}
