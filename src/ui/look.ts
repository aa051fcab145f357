// How text is shown on this terminal: its colours, and whether it is held to ASCII.

import { printable } from '../print/safe.ts';
import { toAscii } from '../syntax/spellings.ts';
import { ATTRIBUTES, COLOURS, STYLES, type Style, type TextProps } from './styles.ts';
import type { Line } from './text.ts';

export interface Look {
  /** Bold, underline and the like, which NO_COLOR leaves on. */
  readonly styled: boolean;
  readonly colour: boolean;
  readonly ascii: boolean;
}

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
  marks: { error: '✗', goal: '●', warning: '!' },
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
  marks: { error: 'x', goal: '?', warning: '!' },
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
      const codes = Object.keys(attributes).map(
        (name) => ATTRIBUTES[name as keyof typeof ATTRIBUTES],
      );
      if (color) codes.push(COLOURS[color]);
      const start = codes.map((code) => `\x1b[${code}m`).join('');
      return start === '' || text === '' ? text : `${start}${text}\x1b[0m`;
    })
    .join('');
}
