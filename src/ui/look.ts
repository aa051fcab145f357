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

/** The props of Ink's `Text` that are used here, and their codes for output that Ink does not draw. */
const ATTRIBUTES = { bold: 1, dimColor: 2, underline: 4, inverse: 7 };
// No black, white or yellow, so light and dark backgrounds both work.
const COLOURS = { red: 31, green: 32, blue: 34, magenta: 35, cyan: 36 };

type Attribute = keyof typeof ATTRIBUTES;
type TextProps = { [A in Attribute]?: true } & { color?: keyof typeof COLOURS | undefined };

const STYLES: Record<Style, TextProps> = {
  binder: { color: 'magenta' },
  operator: { color: 'cyan' },
  literal: { color: 'cyan' },
  hole: { bold: true, color: 'red' },
  focus: { bold: true, inverse: true },
  changed: { underline: true, color: 'green' },
  quiet: { dimColor: true },
  strong: { bold: true },
  code: { bold: true, color: 'cyan' },
  accent: { bold: true, color: 'blue' },
  error: { bold: true, color: 'red' },
  fault: { bold: true, underline: true, color: 'red' },
  success: { bold: true, color: 'green' },
  bar: { inverse: true },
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

export function textProps(style: Style | undefined, look: Look): TextProps {
  if (!style || !look.styled) return {};
  return look.colour ? STYLES[style] : { ...STYLES[style], color: undefined };
}

/** For the commands that print, and never load Ink. */
export function ansi(line: Line, look: Look): string {
  return line
    .map(({ text, style }) => {
      const { color, ...attributes } = textProps(style, look);
      const codes = Object.keys(attributes).map((name) => ATTRIBUTES[name as Attribute]);
      if (color) codes.push(COLOURS[color]);
      const start = codes.map((code) => `\x1b[${code}m`).join('');
      return start === '' || text === '' ? text : `${start}${text}\x1b[0m`;
    })
    .join('');
}
