// A diagnostic as a compiler prints one: its place, its message, and the source line marked.

import { excerpt } from '../protocol/plain.ts';
import type { Diagnostic } from '../protocol/protocol.ts';
import { type Look, shown } from '../ui/look.ts';
import { type Line, span, textWidth } from '../ui/text.ts';

export function diagnosticLines(
  path: string,
  source: readonly string[],
  diagnostic: Diagnostic,
  look: Look,
): Line[] {
  const { severity, code, message, line, column } = diagnostic;
  const [headline = '', ...details] = shown(message, look).split('\n');
  const style = severity === 'error' ? 'error' : 'accent';
  const place = span(`${shown(path, look)}:${line}:${column}: `, 'strong');
  return [
    [place, span(`${severity}: `, style), span(headline), span(` [${code}]`, 'quiet')],
    // What merely rests on a hole or an error has no part to blame.
    ...(code === 'unfinished' ? [] : markedLines(source[line - 1] ?? '', diagnostic, look)),
    ...details.map((detail) => [span(`  ${detail}`)]),
  ];
}

function markedLines(sourceLine: string, diagnostic: Diagnostic, look: Look): Line[] {
  if (sourceLine.trim() === '') return [];
  const parts = excerpt(sourceLine, diagnostic, 160);
  const [before, marked, after] = [
    shown(parts.before, look),
    shown(parts.marked, look),
    shown(parts.after, look),
  ];
  const number = `  ${diagnostic.line}`;
  const marks = span('^'.repeat(Math.max(1, textWidth(marked))), 'error');
  return [
    [span(`${number} | `, 'quiet'), span(before + marked + after)],
    [span(`${' '.repeat(number.length)} | `, 'quiet'), span(' '.repeat(textWidth(before))), marks],
  ];
}
