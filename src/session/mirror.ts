// The main thread's copy of the undo history, from which a new worker carries on. Each reply
// brings only the versions that are new, and what has changed in the text.

import type { History } from '../document/document.ts';
import { type Patch, patchBetween, patched } from '../syntax/difference.ts';

type Side = 'past' | 'future';

/** Each side keeps its first `kept` versions, and then has those that are `added`. */
export type HistoryChange = { readonly present: History['past'][number] } & Record<
  Side,
  { readonly kept: number; readonly added: History[Side] }
>;

/** Trees may be too deep to cross threads. Without them the text is read as a loaded file is. */
const flat = <T>(version: T): T => ({ ...version, fillings: [] });

export function changeBetween(old: History | undefined, history: History): HistoryChange {
  const changeIn = (side: Side): HistoryChange[Side] => {
    const versions = history[side];
    const kept = versions.findLastIndex((version, i) => version === old?.[side][i]) + 1;
    return { kept, added: versions.slice(kept).map(flat) };
  };
  const patchTo = (key: 'text' | 'savedText'): Patch =>
    old
      ? patchBetween(old.present[key], history.present[key])
      : { start: 0, end: Infinity, text: history.present[key] };
  const present = {
    ...flat(history.present),
    text: patchTo('text'),
    savedText: patchTo('savedText'),
  };
  return { past: changeIn('past'), present, future: changeIn('future') };
}

export function changed(old: History | undefined, change: HistoryChange): History {
  const versionsIn = (side: Side): History[Side] =>
    (old?.[side] ?? []).slice(0, change[side].kept).concat(change[side].added);
  const text = patched(old?.present.text ?? '', change.present.text);
  const savedText = patched(old?.present.savedText ?? '', change.present.savedText);
  const present = { ...change.present, text, savedText };
  return { past: versionsIn('past'), present, future: versionsIn('future') };
}
