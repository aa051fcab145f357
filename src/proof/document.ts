// The text being worked on, and its history. All of it is immutable data.

import { castDraft, produce } from 'immer';
import type { Encoding } from '../io/encoding.ts';
import type { Expr, Span } from '../syntax/tree.ts';

/** What stands so far where a hole stood. It is printed afresh after each step. */
interface Filling extends Span {
  readonly tree: Expr;
}

export interface Document {
  /** Absolute; absent until the document has a file. */
  readonly path?: string | undefined;
  /** With the line ends of the file. */
  readonly text: string;
  /** What the file held when it was last read or written. */
  readonly savedText: string;
  readonly encoding: Encoding;
  readonly fillings: readonly Filling[];
  /** An index among the goals. */
  readonly focus: number;
  /** The definition last added or worked on. */
  readonly latest?: string | undefined;
  /** Unfinished definitions that were typed in, not read from the file. */
  readonly started: readonly string[];
}

export function newDocument(text: string, traits: Partial<Document> = {}): Document {
  const blank = { encoding: 'utf-8', fillings: [], focus: 0, started: [] } as const;
  return { text, savedText: text, ...blank, ...traits };
}

/** Puts `text` in place of `span`. With a `tree`, the new text is the filling that prints it. */
export function edited(document: Document, span: Span, text: string, tree?: Expr): Document {
  const growth = text.length - (span.end - span.start);
  const fillings = document.fillings.flatMap((filling) => {
    if (filling.end <= span.start) return [filling];
    if (filling.start < span.end) return [];
    return [{ ...filling, start: filling.start + growth, end: filling.end + growth }];
  });
  if (tree) fillings.push({ start: span.start, end: span.start + text.length, tree });
  return produce(document, (draft) => {
    draft.text = document.text.slice(0, span.start) + text + document.text.slice(span.end);
    draft.fillings = castDraft(fillings);
  });
}

export interface History {
  readonly past: readonly Document[];
  readonly present: Document;
  readonly future: readonly Document[];
}

export const newHistory = (present: Document): History => ({ past: [], present, future: [] });

export const advanced = (history: History, next: Document): History =>
  produce(history, (draft) => {
    draft.past.push(castDraft(history.present));
    draft.present = castDraft(next);
    draft.future = [];
  });

/** A change that is no step of its own, such as a move of the focus. */
export const amended = (history: History, present: Document): History =>
  produce(history, (draft) => {
    draft.present = castDraft(present);
  });

export const undone = (history: History): History =>
  produce(history, (draft) => {
    draft.future.push(draft.present);
    draft.present = draft.past.pop()!;
  });

export const redone = (history: History): History =>
  produce(history, (draft) => {
    draft.past.push(draft.present);
    draft.present = draft.future.pop()!;
  });

/** Versions that stem from another state of the file must still not be saved over this one. */
export function savedAs(history: History, path: string): History {
  const { present } = history;
  return produce(history, (draft) => {
    for (const version of [...draft.past, draft.present, ...draft.future]) {
      if (version.path !== present.path || version.savedText !== present.savedText) continue;
      version.path = path;
      version.savedText = present.text;
    }
  });
}
