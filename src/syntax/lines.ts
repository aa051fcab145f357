/** Lines and columns, counted from 1 in code points. A line ends with LF, CRLF or a lone CR. */
export class LineIndex {
  private readonly text: string;
  private readonly starts: number[];
  /** The offsets of the second halves of surrogate pairs, which take no column. */
  private readonly trailers: number[] = [];

  constructor(text: string) {
    this.text = text;
    this.starts = [0];
    for (const { 0: found, index } of text.matchAll(/\r\n?|\n|[\ud800-\udbff][\udc00-\udfff]/g)) {
      if (found > '\r\n') this.trailers.push(index + 1);
      else this.starts.push(index + found.length);
    }
  }

  locate(offset: number): { line: number; column: number } {
    const within = Math.max(0, Math.min(offset, this.text.length));
    const line = countBelow(this.starts, within + 1);
    const start = this.starts[line - 1]!;
    const trailers = countBelow(this.trailers, within) - countBelow(this.trailers, start);
    return { line, column: within - start - trailers + 1 };
  }

  get length(): number {
    return this.starts.length;
  }

  /** Where a line starts and ends, without its line end. */
  spanOf(line: number): { start: number; end: number } {
    const next = this.starts[line];
    const end = next === undefined ? this.text.length : endAbove(this.text, next);
    return { start: this.starts[line - 1]!, end };
  }

  /** A column that is past the end of its line is at that end. */
  offsetOf(line: number, column: number): number {
    const { start, end } = this.spanOf(line);
    let offset = start;
    while (--column > 0 && offset < end) offset += this.text.codePointAt(offset)! > 0xffff ? 2 : 1;
    return offset;
  }
}

function countBelow(sorted: readonly number[], bound: number): number {
  let low = 0;
  for (let high = sorted.length; low < high;) {
    const middle = (low + high) >>> 1;
    if (sorted[middle]! < bound) low = middle + 1;
    else high = middle;
  }
  return low;
}

export function lineStart(text: string, offset: number): number {
  while (offset > 0 && text[offset - 1] !== '\n' && text[offset - 1] !== '\r') offset--;
  return offset;
}

/** The end of the line above the one that starts at `start`. */
export const endAbove = (text: string, start: number): number =>
  start - (start >= 2 && text.startsWith('\r\n', start - 2) ? 2 : 1);

/** The `--` lines or the `{- -}` block directly above `offset`, without their markers. */
export function commentBefore(text: string, offset: number): string | undefined {
  let start = lineStart(text, offset);
  if (start === 0 || text.slice(start, offset).trim() !== '') return undefined;
  const lines: string[] = [];
  while (start > 0) {
    const end = endAbove(text, start);
    start = lineStart(text, end);
    const line = text.slice(start, end).trim();
    if (line.startsWith('--') && !/^-+\}$/.test(line)) lines.push(line.replace(/^--+\|? ?/, ''));
    else if (lines.length === 0 && line.endsWith('-}')) return blockBefore(text, end);
    else break;
  }
  return lines.reverse().join('\n').trim() || undefined;
}

function blockBefore(text: string, lineEnd: number): string | undefined {
  const end = text.lastIndexOf('-}', lineEnd);
  for (let offset = end - 2, depth = 1; offset >= 0; offset--) {
    if (text.startsWith('-}', offset)) depth++;
    if (!text.startsWith('{-', offset) || --depth > 0) continue;
    // A comment after code on its line belongs to that code.
    if (text.slice(lineStart(text, offset), offset).trim() !== '') return undefined;
    const [first = '', ...others] = text.slice(offset + 2, end).split(/\r\n?|\n/);
    const margin = others.reduce(
      (least, line) => Math.min(least, /\S/.exec(line)?.index ?? least),
      Infinity,
    );
    const lines = [first.replace(/^\|/, ''), ...others.map((line) => line.slice(margin))];
    return (
      lines
        .map((line) => line.trimEnd())
        .join('\n')
        .trim() || undefined
    );
  }
  return undefined;
}
