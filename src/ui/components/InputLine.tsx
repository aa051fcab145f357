// The input line. The edits themselves are in editor.ts.

import { type ReactNode, useLayoutEffect, useMemo } from 'react';
import { oneLine } from '../../protocol/replies.ts';
import { highlight } from '../highlight.ts';
import { glyphs, shown } from '../look.ts';
import type { State } from '../state.ts';
import type { Cursor } from '../terminal.ts';
import { type Line, type Span, characterWidth, span, truncate } from '../text.ts';
import { Row } from './Row.tsx';

interface Input {
  lines: Line[];
  cursor?: Cursor;
}

interface Props extends Input {
  /** The row of the screen that it starts on. */
  top: number;
  /** Ink's `useCursor` works only when Ink paints. */
  onCursor(cursor: Cursor | undefined): void;
}

export function InputLine({ lines, cursor, top, onCursor }: Props): ReactNode {
  useLayoutEffect(() => onCursor(cursor && { ...cursor, row: top + cursor.row }));
  return lines.map((line, i) => <Row key={i} line={line} />);
}

/** The rows around the cursor, which take at most a third of the screen. */
export function useInputLines({ mode, editor, columns, rows, look, reading }: State): Input {
  const tactic = reading?.page?.tactic;
  return useMemo(() => {
    const prompt = `${glyphs(look).prompt} `;
    if (mode.kind === 'replay') {
      const input = shown(oneLine(mode.frames[mode.index]!.step.input).slice(0, columns), look);
      return { lines: [truncate([span(prompt, 'quiet'), ...highlight(input)], columns)] };
    }
    if (mode.kind === 'source')
      return {
        lines: [tactic ? [span(shown(` ${tactic.usage}: ${tactic.summary}`, look), 'quiet')] : []],
      };
    const isQuery = 'query' in mode;
    const label = isQuery
      ? `${mode.kind === 'search' ? 'search history' : mode.kind === 'find' ? 'search' : 'filter'} ${prompt}`
      : prompt;
    const { text, cursor } = isQuery ? { text: mode.query, cursor: mode.query.length } : editor;
    const height = Math.max(1, Math.floor(rows / 3));
    const from = Math.max(0, cursor - columns * height);
    // What the user typed stays as typed, even under `--ascii`.
    const upTo = (end: number): string => shown(text.slice(from, end), { ...look, ascii: false });
    const spans = [span(label, 'accent'), ...highlight(upTo(cursor + columns * height))];
    const { lines, at } = fold(spans, label.length + upTo(cursor).length, columns);
    const top = Math.max(0, at.row - height + 1);
    return { lines: lines.slice(top, top + height), cursor: { ...at, row: at.row - top } };
  }, [mode, editor, columns, rows, look, tactic]);
}

/** Breaks at the margin, not at spaces, so that text does not jump about while it is typed. */
function fold(spans: Line, cursor: number, columns: number): { lines: Line[]; at: Cursor } {
  const lines: Span[][] = [[]];
  let [offset, column] = [0, 0];
  let at: Cursor | undefined;
  for (const { text, style } of spans) {
    let run = '';
    for (const character of text) {
      const size = character === '\n' ? 0 : characterWidth(character);
      const overflows = column + size >= columns;
      if (offset === cursor)
        at = overflows ? { row: lines.length, column: 2 } : { row: lines.length - 1, column };
      if (character === '\n' || overflows) {
        lines.at(-1)!.push(span(run, style));
        lines.push([span('  ')]);
        [run, column] = ['', 2];
      }
      if (character !== '\n') run += character;
      column += size;
      offset += character.length;
    }
    lines.at(-1)!.push(span(run, style));
  }
  return { lines, at: at ?? { row: lines.length - 1, column } };
}
