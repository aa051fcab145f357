// How text is shown on this terminal: its colours, and whether it is held to ASCII.

import { printable } from '../print/safe.ts';
import { toAscii } from '../syntax/spellings.ts';
import type { Line, Style } from './text.ts';

export interface Look {
  /** Bold, underline and the like, which NO_COLOR leaves on. */
  readonly styled: boolean;
  readonly colour: boolean;
  readonly ascii: boolean;
}

// Attributes, then a colour. No black, white or yellow, so light and dark backgrounds both work.
const STYLES: Record<Style, { attributes: number[]; colour?: number }> = {
  binder: { attributes: [], colour: 35 },
  operator: { attributes: [], colour: 36 },
  literal: { attributes: [], colour: 36 },
  hole: { attributes: [1], colour: 31 },
  focus: { attributes: [1, 7] },
  changed: { attributes: [4], colour: 32 },
  quiet: { attributes: [2] },
  strong: { attributes: [1] },
  code: { attributes: [1], colour: 36 },
  accent: { attributes: [1], colour: 34 },
  error: { attributes: [1], colour: 31 },
  fault: { attributes: [1, 4], colour: 31 },
  success: { attributes: [1], colour: 32 },
  bar: { attributes: [7] },
};

const UNICODE_GLYPHS = {
  rule: '─',
  divider: '│',
  turnstile: '⊢',
  pointer: '▸',
  prompt: '❯',
  ellipsis: '…',
  good: '✓',
  bad: '✗',
  open: '⟦',
  close: '⟧',
  up: '↑',
  down: '↓',
  spinner: '⠋⠙⠹⠸⠼⠴⠦⠧⠇⠏',
};

const ASCII_GLYPHS: typeof UNICODE_GLYPHS = {
  rule: '-',
  divider: '|',
  turnstile: '|-',
  pointer: '>',
  prompt: '>',
  ellipsis: '...',
  good: 'ok:',
  bad: 'error:',
  open: '[[',
  close: ']]',
  up: '^',
  down: 'v',
  spinner: '|/-\\',
};

export function lookFor(stream: { isTTY?: boolean }, ascii: boolean): Look {
  const { NO_COLOR, TERM } = process.env;
  const styled = stream.isTTY === true && TERM !== 'dumb';
  return { styled, colour: styled && !NO_COLOR, ascii };
}

export function glyphs({ ascii }: Look): typeof UNICODE_GLYPHS {
  return ascii ? ASCII_GLYPHS : UNICODE_GLYPHS;
}

/** All text from a file, a reply or the user passes through here on its way to the terminal. */
export function shown(text: string, { ascii }: Look): string {
  const safe = printable(text.replaceAll('\t', '  ').replace(/\r\n?/g, '\n'));
  return ascii ? toAscii(safe) : safe;
}

export function ansi(line: Line, look: Look): string {
  return line
    .map(({ text, style }) => {
      if (!look.styled || !style || text === '') return text;
      const { attributes, colour } = STYLES[style];
      const codes = look.colour && colour ? [...attributes, colour] : attributes;
      return codes.length === 0
        ? text
        : `${codes.map((code) => `\x1b[${code}m`).join('')}${text}\x1b[0m`;
    })
    .join('');
}
