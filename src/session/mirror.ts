// The main thread's copy of the undo history, from which a new worker carries on. Each reply
// brings only the versions that are new.

import type { History } from '../document/document.ts';

type Side = 'past' | 'future';

/** Each side keeps its first `kept` versions, and then has those that are `added`. */
export type HistoryChange = Pick<History, 'present'> &
  Record<Side, { readonly kept: number; readonly added: History[Side] }>;

/** Trees may be too deep to cross threads. Without them the text is read as a loaded file is. */
const flat = <T>(version: T): T => ({ ...version, fillings: [] });

export function changeBetween(old: History | undefined, history: History): HistoryChange {
  const changeIn = (side: Side): HistoryChange[Side] => {
    const versions = history[side];
    let kept = 0;
    while (kept < versions.length && versions[kept] === old?.[side][kept]) kept++;
    return { kept, added: versions.slice(kept).map(flat) };
  };
  return { past: changeIn('past'), present: flat(history.present), future: changeIn('future') };
}

export function changed(old: History | undefined, change: HistoryChange): History {
  const versionsIn = (side: Side): History[Side] =>
    (old?.[side] ?? []).slice(0, change[side].kept).concat(change[side].added);
  return { past: versionsIn('past'), present: change.present, future: versionsIn('future') };
}
