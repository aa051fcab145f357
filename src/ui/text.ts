// Styled text, measured and broken in terminal columns.

import { eastAsianWidth } from 'get-east-asian-width';

export type Style =
  | 'binder'
  | 'operator'
  | 'literal'
  | 'hole'
  | 'focus'
  | 'changed'
  | 'quiet'
  | 'strong'
  | 'accent'
  | 'error'
  | 'fault'
  | 'success'
  | 'bar';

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

export function pad(line: Line, width: number, style?: Style): Line {
  return [...line, span(' '.repeat(Math.max(0, width - lineWidth(line))), style)];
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

/** Breaks at line ends, then at spaces, then anywhere. */
export function wrap(spans: Line, width: number, kind: 'prose' | 'code'): Line[] {
  return splitLines(spans).flatMap((line) => wrapLine(line, Math.max(width, 4), kind === 'code'));
}

function wrapLine(line: Line, width: number, isCode: boolean): Line[] {
  if (lineWidth(line) <= width) return [line];
  const start = line.map(({ text }) => text).join('');
  // A row of a two-column table carries on under its second column.
  const margin = (isCode ? /^ +/ : /^ +(?:\S(?:.{0,21}?\S)? {2,})?/).exec(start)?.[0];
  const indent = Math.min((margin?.length ?? 0) + (isCode ? 4 : 0), width >> 1);
  const rows: Span[][] = [[]];
  let used = 0;
  const breakRow = (): void => {
    rows.push([span(' '.repeat(indent))]);
    used = indent;
  };
  for (const word of isCode ? phrases(words(line), (width - indent) >> 1) : words(line)) {
    const size = lineWidth(word);
    if (used + size > width && word[0]!.text.startsWith(' ')) used = width;
    else {
      if (used + size > width && (size <= width - indent || used >= width)) breakRow();
      for (const piece of word) {
        for (let rest = piece.text; rest !== '';) {
          const part = fitting(rest, width - used);
          rows.at(-1)!.push(span(part, piece.style));
          used += textWidth(part);
          rest = rest.slice(part.length);
          if (rest !== '') breakRow();
        }
      }
    }
  }
  return rows;
}

/** Joins words up to `longest`, so that a term breaks before an arrow or after a binder. */
function phrases(words: Line[], longest: number): Line[] {
  const groups: Line[][] = [[]];
  const text = (word: Line | undefined): string => word?.map((part) => part.text).join('') ?? '';
  for (const [i, word] of words.entries()) {
    const isBreak =
      text(word).startsWith(' ') &&
      (i === 0 || /[.,]$/.test(text(words[i - 1])) || /^[➔➾≃=(]|^->/.test(text(words[i + 1])));
    if (isBreak) groups.push([word], []);
    else groups.at(-1)!.push(word);
  }
  return groups.flatMap((group) =>
    group.length > 0 && lineWidth(group.flat()) <= longest ? [group.flat()] : group,
  );
}

/** Runs of spaces, and runs of anything else. */
function words(line: Line): Line[] {
  const found: Span[][] = [];
  let inSpace: boolean | undefined;
  for (const { text, style } of line) {
    for (const part of text.match(/ +|[^ ]+/g) ?? []) {
      if (part.startsWith(' ') !== inSpace) found.push([]);
      inSpace = part.startsWith(' ');
      found.at(-1)!.push(span(part, style));
    }
  }
  return found;
}
