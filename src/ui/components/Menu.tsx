// The lists that open above the input line.

import { type ReactNode, useMemo } from 'react';
import { oneLine } from '../../protocol/replies.ts';
import { code } from '../format.ts';
import { glyphs, shown } from '../look.ts';
import { briefly } from '../problems.ts';
import type { MenuMode } from '../state.ts';
import { type Line, span, textWidth } from '../text.ts';
import { ListPane } from './Pane.tsx';
import { useFormat } from './Row.tsx';

/** After its label comes a note in words, or a term. */
type Entry = { label: string; note?: string | undefined; term?: string | undefined };

const TITLES = {
  completion: 'Completions',
  hints: 'Hints',
  problems: 'Errors and warnings',
  search: 'History',
};

function entriesOf({ kind, items }: MenuMode, turnstile: string): Entry[] {
  switch (kind) {
    case 'completion':
      return items.map(({ text, detail, type }) => ({
        label: text,
        note: detail,
        term: type && `: ${type}`,
      }));
    case 'hints':
      return items.map(({ tactic, leaves }, i) => ({
        label: `${i < 9 ? i + 1 : ' '} ${tactic}`,
        ...(leaves.length > 0
          ? { term: `${turnstile} ${leaves.join('  and  ')}` }
          : { note: 'closes the goal' }),
      }));
    case 'problems':
      return items.map((each) => ({ label: `${each.line}:${each.column}`, note: briefly(each) }));
    case 'places':
      return items;
    case 'search':
      return items.map((label) => ({ label }));
  }
}

/** Hints stand in the order in which they were found, so the best may be out of sight. */
function newsOf({ items, rest }: MenuMode & { kind: 'hints' }): string {
  const closer = items.find(({ leaves }) => leaves.length === 0);
  if (closer && closer !== items[0]) return `: ${closer.tactic} closes the goal`;
  return rest && !closer ? ': trying more' : '';
}

export function Menu({ mode }: { mode: MenuMode }): ReactNode {
  const format = useFormat();
  const { entries, labels, column } = useMemo(() => {
    const entries = entriesOf(mode, glyphs(format).turnstile);
    const labels = entries.map(({ label }) => shown(oneLine(label), format));
    const widest = labels.reduce((most, label) => Math.max(most, textWidth(label)), 0);
    return { entries, labels, column: Math.min(format.width >> 1, widest) };
  }, [mode.items, format]);
  const lineOf = ({ note = '', term }: Entry, i: number): Line => {
    const text = oneLine(term ?? note).slice(0, format.width);
    const detail = term ? code(text, format) : [span(shown(text, format), 'quiet')];
    const gap = ' '.repeat(1 + Math.max(0, column - textWidth(labels[i]!)));
    return [span(labels[i]!, 'strong'), span(gap), ...detail];
  };
  const title =
    (mode.kind === 'places' ? mode.title : TITLES[mode.kind]) +
    (mode.kind === 'hints' ? newsOf(mode) : '');
  return <ListPane name="menu" title={title} items={entries} chosen={mode.index} lineOf={lineOf} />;
}
