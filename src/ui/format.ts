// Terms and prose as highlighted lines that fit a pane. Ink's own wrapping knows no brackets, and
// does not say how many lines it made.

import { excerpt } from '../protocol/plain.ts';
import type { Diagnostic } from '../protocol/protocol.ts';
import { highlight, highlightChanges, highlightProse } from './highlight.ts';
import { type Look, shown } from './look.ts';
import { type Line, lineWidth, span, splitLines, wrap } from './text.ts';

export interface Format extends Look {
  readonly width: number;
}

/** Past this a term is of no use on a screen, and would slow every key. */
const LONGEST_SHOWN = 200_000;
/** Comparing is quadratic at worst. */
const LONGEST_COMPARED = 10_000;

function clipped(text: string, look: Look): string {
  return shown(text.length > LONGEST_SHOWN ? `${text.slice(0, LONGEST_SHOWN)}…` : text, look);
}

const indented = (line: Line): Line => [span(' '), ...line];

/** With what has changed since `old` marked. */
export function code(text: string, look: Look, old = text): Line {
  if (old === text || old.length + text.length >= LONGEST_COMPARED)
    return highlight(clipped(text, look));
  return highlightChanges(shown(old, look), shown(text, look));
}

export function codeBlock(line: Line, { width }: Format): Line[] {
  return wrap(line, width - 1, 'code').map(indented);
}

export function prose(text: string, format: Format): Line[] {
  return wrap(highlightProse(clipped(text, format)), format.width - 2, 'prose').map(indented);
}

/** `body` after `label`, its later lines indented to match. */
export function hanging(label: Line, body: Line, { width }: Format): Line[] {
  const indent = span(' '.repeat(Math.min(lineWidth(label), 8)));
  return splitLines(body).flatMap((line, i) =>
    wrap([...(i === 0 ? label : [indent]), ...line], width, 'code'),
  );
}

/** The line of `text` that `fault` is on, with its part marked. */
export function faultLines(text: string, fault: Diagnostic, format: Format): Line[] {
  const source = text.split(/\r\n|\r|\n/)[fault.line - 1] ?? '';
  const { before, marked, after } = excerpt(source, fault, 2 * format.width);
  const line = [
    span(shown(before, format), 'quiet'),
    span(shown(marked, format), 'fault'),
    span(shown(after, format), 'quiet'),
  ];
  return codeBlock(line, format);
}
