// The text being worked on, and its history. All of it is immutable data.

import { castDraft, produce } from 'immer';
import type { Encoding } from '../io/encoding.ts';
import { type Patch, patchBetween, patched } from '../syntax/difference.ts';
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
  /** The latest line of tactics, from which `:keep script` can rebuild a term's steps. */
  readonly tactic?: TacticLine | undefined;
}

export interface TacticLine {
  readonly line: string;
  /** Where its declaration stood in the version before. */
  readonly declaration: Span;
  /** Its goal, among those of that declaration. */
  readonly goal: number;
  /** The checksum of the declaration after it. */
  readonly result: number;
}

export function newDocument(text: string, traits: Partial<Document> = {}): Document {
  const blank = { encoding: 'utf-8', fillings: [], focus: 0, started: [] } as const;
  return { text, savedText: text, ...blank, ...traits };
}

/** `text` is to stand in place of the span. */
export interface TextEdit extends Span {
  readonly text: string;
}

/** Puts `text` in place of `span`. With a `tree`, the new text is the filling that prints it. */
export function edited(document: Document, span: Span, text: string, tree?: Expr): Document {
  const growth = text.length - (span.end - span.start);
  const fillings = document.fillings.flatMap((filling) => {
    if (filling.end <= span.start) return [filling];
    if (filling.start < span.end) return [];
    return [
      Object.freeze({ ...filling, start: filling.start + growth, end: filling.end + growth }),
    ];
  });
  // Immer would walk the whole tree to freeze it, but stops at what is frozen.
  const end = span.start + text.length;
  if (tree) fillings.push(Object.freeze({ start: span.start, end, tree }));
  return produce(document, (draft) => {
    draft.text = document.text.slice(0, span.start) + text + document.text.slice(span.end);
    draft.fillings = castDraft(fillings);
  });
}

/** Another version. Its texts are patches to those of its neighbour on the side of the present. */
interface Version extends Omit<Document, 'text' | 'savedText'> {
  readonly text: Patch;
  readonly savedText: Patch;
}

const versionOf = (document: Document, neighbour: Document): Version => ({
  ...document,
  text: patchBetween(neighbour.text, document.text),
  savedText: patchBetween(neighbour.savedText, document.savedText),
});

const restored = (version: Version, neighbour: Document): Document => ({
  ...version,
  text: patched(neighbour.text, version.text),
  savedText: patched(neighbour.savedText, version.savedText),
});

/** In `past` and `future`, the version nearest to the present comes last. */
export interface History {
  readonly past: readonly Version[];
  readonly present: Document;
  readonly future: readonly Version[];
}

export const newHistory = (present: Document): History => ({ past: [], present, future: [] });

export const advanced = (history: History, next: Document): History =>
  produce(history, (draft) => {
    draft.past.push(castDraft(versionOf(history.present, next)));
    draft.present = castDraft(next);
    draft.future = [];
  });

/** A change that is no step of its own, such as a move of the focus. */
export const amended = (history: History, present: Document): History =>
  produce(history, (draft) => {
    draft.present = castDraft(present);
    for (const side of ['past', 'future'] as const) {
      const nearest = history[side].at(-1);
      if (!nearest) continue;
      const version = versionOf(restored(nearest, history.present), present);
      draft[side][history[side].length - 1] = castDraft(version);
    }
  });

function travelled(history: History, to: 'past' | 'future', from: 'past' | 'future'): History {
  const present = restored(history[to].at(-1)!, history.present);
  return produce(history, (draft) => {
    draft[to].pop();
    draft[from].push(castDraft(versionOf(history.present, present)));
    draft.present = castDraft(present);
  });
}

/** The present, then each earlier version. */
export function* backwards({ past, present }: History): Generator<Document> {
  yield present;
  for (let i = past.length - 1; i >= 0; i--) yield (present = restored(past[i]!, present));
}

export const undone = (history: History): History => travelled(history, 'past', 'future');

export const redone = (history: History): History => travelled(history, 'future', 'past');

/** Versions that stem from another state of the file must still not be saved over this one. */
export function savedAs({ past, present, future }: History, path: string): History {
  const afterSaving = (versions: readonly Version[]): Version[] => {
    // The saved text of the version last passed, before this save and after it.
    let [was, is] = [present.savedText, present.text];
    const updated = versions.toReversed().map((version) => {
      was = patched(was, version.savedText);
      const isOfThisFile = version.path === present.path && was === present.savedText;
      const neighbour = is;
      is = isOfThisFile ? present.text : was;
      return { ...version, ...(isOfThisFile && { path }), savedText: patchBetween(neighbour, is) };
    });
    return updated.reverse();
  };
  return {
    past: afterSaving(past),
    present: { ...present, path, savedText: present.text },
    future: afterSaving(future),
  };
}
