import { highlight } from '../highlight.ts';
import { type Look, glyphs, shown } from '../look.ts';
import type { PaneName } from '../state.ts';
import { type Line, type Style, lineWidth, span, splitLines, truncate, wrap } from '../text.ts';

export interface Pane {
  readonly name: PaneName;
  readonly title: string;
  readonly titleStyle?: Style | undefined;
  /** None is wider than the pane. */
  readonly lines: readonly Line[];
  /** The lines to keep in sight until the user scrolls. */
  readonly anchor?: { from: number; to: number } | undefined;
}

/** Past this a term is of no use on a screen, and would slow every key. */
const LONGEST = 200_000;

export function clipped(text: string, look: Look): string {
  return shown(text.length > LONGEST ? `${text.slice(0, LONGEST)}…` : text, look);
}

export function code(text: string, look: Look): Line {
  return highlight(clipped(text, look));
}

/** `body` after `label`, its later lines indented to match. */
export function hanging(label: Line, body: Line, width: number): Line[] {
  const indent = span(' '.repeat(Math.min(lineWidth(label), 8)));
  return splitLines(body).flatMap((line, i) =>
    wrap([...(i === 0 ? label : [indent]), ...line], width, 'code'),
  );
}

/** One row of a list; the chosen one is marked by more than colour. */
export function listRow(line: Line, chosen: boolean, width: number, look: Look): Line {
  const { pointer, ellipsis } = glyphs(look);
  const [first, ...rest] = line;
  const row =
    chosen && first
      ? [span(`${pointer} `, 'accent'), span(first.text, 'focus'), ...rest]
      : [span('  '), ...line];
  return truncate(row, width, ellipsis);
}

/** Remembers the last answer, since most keys change one pane at most. */
export function remembered<A extends unknown[], R>(build: (...args: A) => R): (...args: A) => R {
  let last: { args: A; result: R } | undefined;
  return (...args) => {
    if (!last?.args.every((arg, i) => arg === args[i])) last = { args, result: build(...args) };
    return last!.result;
  };
}
