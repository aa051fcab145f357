// Colours for source text. It goes by token and never fails, since half-typed text is coloured too.

import { changes } from '../session/merge.ts';
import type { Style } from './styles.ts';
import { type Line, type Span, span } from './text.ts';

const TOKENS: [Style | undefined, string][] = [
  ['quiet', String.raw`--.*|\{-[^]*?(?:-\}|$)`],
  ['hole', String.raw`●|\?[\p{L}\p{N}_']*`],
  ['binder', String.raw`[λΛΠ∀ιΣβρφςδχμσθε]|/\\|\\[A-Za-z]{3,}|\\`],
  [
    'binder',
    String.raw`(?:forall|Pi|iota|let|in|module|import|public|data|opaque)(?![\p{L}\p{N}_'])`,
  ],
  ['operator', String.raw`[➔➾≃≠×+★·◂*]|->|=>|==|!=`],
  ['literal', String.raw`\d+`],
  [undefined, String.raw`[\p{L}_](?:[\p{L}\p{N}_']|-(?![->]))*|\s+|[^]`],
];

let pattern: RegExp | undefined;

export function highlight(text: string): Span[] {
  pattern ??= new RegExp(TOKENS.map(([, source]) => `(${source})`).join('|'), 'gu');
  return [...text.matchAll(pattern)].map((match) =>
    span(match[0], TOKENS.find((_, i) => match[i + 1] !== undefined)![0]),
  );
}

/** Like `highlight`, with the tokens that `before` did not have marked. */
export function highlightChanges(before: string, text: string): Line {
  const isWord = (token: Span): boolean => token.text.trim() !== '';
  const words = (tokens: Span[]): string[] => tokens.filter(isWord).map((token) => token.text);
  const tokens = highlight(text);
  const fresh = new Set<number>();
  let shift = 0;
  for (const { start, end, items } of changes(words(highlight(before)), words(tokens))) {
    items.forEach((_, i) => fresh.add(start + shift + i));
    shift += items.length - (end - start);
  }
  let index = 0;
  return tokens.map((token) => {
    const isFresh = isWord(token) ? fresh.has(index++) : fresh.has(index - 1) && fresh.has(index);
    return isFresh ? span(token.text, 'changed') : token;
  });
}

/** Prose. A row of `^` becomes a mark on the line above it, which survives wrapping. */
export function highlightProse(text: string): Line {
  const lines = text.split('\n');
  const isMarks = (line = ''): boolean => /^ *\^[ ^]*$/.test(line);
  return lines
    .flatMap((line, i) => {
      if (i > 0 && isMarks(line)) return [];
      const marks = lines[i + 1];
      const spans = isMarks(marks)
        ? [...line].map((each, at) => span(each, marks![at] === '^' ? 'fault' : undefined))
        : highlightQuotes(line);
      return [span('\n'), ...spans];
    })
    .slice(1);
}

function highlightQuotes(text: string): Line {
  return text
    .split(/`([^`\n]+)`/)
    .flatMap((part, i) =>
      i % 2 === 1
        ? [span(part, 'code')]
        : part
            .split(/([λΛΠ∀ιΣ➔➾≃≠★])/)
            .flatMap((piece, j) => (j % 2 ? highlight(piece) : span(piece))),
    );
}
