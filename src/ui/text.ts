// Styled text, measured and broken in terminal columns.

import { eastAsianWidth } from 'get-east-asian-width';
import type { Style } from './styles.ts';

export interface Span {
  readonly text: string;
  readonly style?: Style | undefined;
}

export type Line = readonly Span[];

export function span(text: string, style?: Style): Span {
  return { text, style };
}

export function characterWidth(character: string): number {
  const code = character.codePointAt(0)!;
  if (code < 0x300) return 1;
  return /[\p{Mn}\p{Me}\p{Cf}]/u.test(character) ? 0 : eastAsianWidth(code);
}

export function textWidth(text: string): number {
  let width = 0;
  for (const character of text) width += characterWidth(character);
  return width;
}

export function lineWidth(line: Line): number {
  return line.reduce((width, { text }) => width + textWidth(text), 0);
}

/** The longest start of `text` that fits. */
export function fitting(text: string, width: number): string {
  let length = 0;
  for (const character of text) {
    width -= characterWidth(character);
    if (width < 0) break;
    length += character.length;
  }
  return text.slice(0, length);
}

export function truncate(line: Line, width: number, ellipsis = ''): Line {
  if (lineWidth(line) <= width) return line;
  const kept: Span[] = [];
  let room = width - ellipsis.length;
  for (const { text, style } of line) {
    const part = fitting(text, room);
    kept.push(span(part, style));
    room -= textWidth(part);
    if (part !== text) break;
  }
  return width < ellipsis.length ? kept : [...kept, span(ellipsis, 'quiet')];
}

export function splitLines(spans: Line): Line[] {
  const lines: Span[][] = [[]];
  for (const { text, style } of spans) {
    for (const [i, part] of text.split('\n').entries()) {
      if (i > 0) lines.push([]);
      if (part !== '') lines.at(-1)!.push(span(part, style));
    }
  }
  return lines;
}

/** Breaks at line ends, then at the spaces that matter least, then anywhere. */
export function wrap(spans: Line, width: number, kind: 'prose' | 'code'): Line[] {
  return splitLines(spans).flatMap((line) => wrapLine(line, Math.max(width, 4), kind === 'code'));
}

function wrapLine(line: Line, width: number, isCode: boolean): Line[] {
  if (lineWidth(line) <= width) return [line];
  const cells = line.flatMap(({ text, style }) => [...text].map((each) => span(each, style)));
  // A row of a two-column table carries on under its second column.
  const margin = isCode ? /^ +/ : /^ +(?:\S(?:.{0,21}?\S)? {2,})?/;
  const start =
    margin.exec(
      cells
        .slice(0, width)
        .map(({ text }) => text)
        .join(''),
    )?.[0].length ?? 0;
  const indent = span(' '.repeat(Math.min(start + (isCode ? 4 : 0), width >> 1)));
  const rows: Line[] = [];
  for (let from = 0; from < cells.length;) {
    const lead = rows.length === 0 ? [] : [indent];
    const to = rowEnd(cells, from, width - lineWidth(lead), isCode);
    rows.push([...lead, ...joined(cells.slice(from, to))]);
    for (from = to; cells[from]?.text === ' ';) from++;
  }
  return rows;
}

/** A term breaks outside brackets and before an arrow if it can, and prose outside quoted code. */
function rowEnd(cells: Line, from: number, room: number, isCode: boolean): number {
  let best = { at: 0, cost: Infinity };
  let [at, used, depth] = [from, 0, 0];
  for (; at < cells.length; at++) {
    const { text, style } = cells[at]!;
    if (text === ' ' && at > from && cells[at - 1]!.text !== ' ') {
      const next = cells[at + 1]?.text ?? '';
      const joint = '➔➾≃='.includes(next)
        ? 0
        : next === '(' || '.,'.includes(cells[at - 1]!.text)
          ? 1
          : 2;
      const cost = used < room * 0.4 ? 1000 : isCode ? 3 * depth + joint : Number(style === 'code');
      if (cost <= best.cost) best = { at, cost };
    }
    depth += Number('([{'.includes(text)) - Number(')]}'.includes(text));
    used += characterWidth(text);
    if (used > room) return best.cost < Infinity ? best.at : at;
  }
  return at;
}

/** Merges neighbours of the same style. */
export function joined(cells: Line): Span[] {
  const spans: Span[] = [];
  for (const cell of cells) {
    const goesOn = spans.length > 0 && spans.at(-1)!.style === cell.style;
    spans.push(goesOn ? span(spans.pop()!.text + cell.text, cell.style) : cell);
  }
  return spans;
}
