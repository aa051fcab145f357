// Editing the steps of a block. Only white space is ever changed around them, so comments stay.

import { lineEndOf } from '../io/encoding.ts';
import { columnOf } from '../syntax/blocks.ts';
import { lineStart } from '../syntax/lines.ts';
import { shifted, type Block, type Span } from '../syntax/tree.ts';
import { type Document, edited, type TextEdit } from './document.ts';

/** A block of the document. Its spans, and those of its steps, are yet to have `offset` added. */
interface PlacedBlock {
  readonly block: Block;
  readonly offset: number;
}

/** The edited document, and the place in it of the last new step. */
export interface StepEdit extends Span {
  readonly document: Document;
}

const WIDTH = 100;

/** The white space that lines up with `offset`. */
const paddingTo = (text: string, offset: number): string =>
  text.slice(lineStart(text, offset), offset).replace(/\S/g, ' ');

const marginAt = (text: string, offset: number): string =>
  /^[ \t]*/.exec(text.slice(lineStart(text, offset), offset))![0];

const startsLine = (text: string, offset: number): boolean =>
  text.slice(lineStart(text, offset), offset).trim() === '';

/** The later lines of a step must lie deeper than its first, but for a closing brace. */
function indented(step: string, padding: string, newline: string): string {
  const extra = /\n[^\s}]/.test(step) ? '  ' : '';
  return step.replace(
    /(\n+)(\}$)?/g,
    (_, ends: string, brace?: string) => newline.repeat(ends.length) + padding + (brace ?? extra),
  );
}

/** Adds steps at the end of a block, or `before` one of its steps. */
export function withSteps(
  document: Document,
  { block, offset }: PlacedBlock,
  steps: readonly string[],
  before?: Span,
): StepEdit {
  if (block.text === '') {
    // That of a measure is written with its first step.
    const at = block.start + offset;
    const braces = { ...block, start: block.start + 4, end: block.start + 7, text: '{ }' };
    return withSteps(
      edited(document, { start: at, end: at }, ' by { }'),
      { block: braces, offset },
      steps,
    );
  }
  const { text } = document;
  const newline = lineEndOf(text);
  const [open, close] = [block.start + offset, block.end - 1 + offset];
  const put = (from: number, to: number, lead: string, padding: string, rest: string): StepEdit => {
    const lines = steps.map((each) => indented(each, padding, newline));
    const written = lead + lines.join(newline + padding);
    const end = from + written.length;
    return {
      document: edited(document, { start: from, end: to }, written + rest),
      start: end - lines.at(-1)!.length,
      end,
    };
  };
  const step = steps.join('\n');
  const inside = text.slice(open + 1, close);
  const last = block.steps.at(-1);
  const fits = !/\n|--/.test(step) && columnOf(text, open) + step.length + 5 <= WIDTH;
  if (/^[ \t]*$/.test(inside) && fits) return put(open + 1, close, ' ', '', ' ');

  // A block of one line gets a line for each step.
  if (!/[\r\n]/.test(inside)) {
    const margin = marginAt(text, open);
    const [line, end] = [`${newline}${margin}  `, newline + margin];
    const old = inside.trim() && line + inside.trim();
    return put(
      open + 1,
      close,
      before ? line : old + line,
      `${margin}  `,
      before ? old + end : end,
    );
  }
  if (before) {
    const padding = paddingTo(text, before.start + offset);
    return put(before.start + offset, before.start + offset, '', padding, newline + padding);
  }
  const padding = last ? paddingTo(text, last.start + offset) : `${marginAt(text, close)}  `;
  if (startsLine(text, close))
    return put(lineStart(text, close), lineStart(text, close), padding, padding, newline);
  const end = open + 1 + inside.trimEnd().length;
  return put(end, end, newline + padding, padding, step.includes('--') ? newline + padding : '');
}

export function withStepReplaced(
  document: Document,
  { offset }: PlacedBlock,
  old: Span,
  step: string,
): StepEdit {
  const { text } = document;
  const newline = lineEndOf(text);
  const span = shifted(old, offset);
  const padding = paddingTo(text, span.start);
  const { start } = span;
  if (step !== '') {
    const hidesRest = step.includes('--') && lineEndAt(text, span.end) === undefined;
    const written = indented(step, padding, newline) + (hidesRest ? newline + padding : '');
    return { document: edited(document, span, written), start, end: start + written.length };
  }
  return { document: edited(document, stepRemoval(text, span), ''), start, end: start };
}

const lineEndAt = (text: string, offset: number): string | undefined =>
  /^[ \t]*(?:\r\n?|\n)/.exec(text.slice(offset, offset + 200))?.[0];

/** A step that has a line to itself takes that line along. */
export function stepRemoval(text: string, { start, end }: Span): TextEdit {
  const rest = lineEndAt(text, end);
  return rest !== undefined && startsLine(text, start)
    ? { start: lineStart(text, start), end: end + rest.length, text: '' }
    : { start, end: end + Number(text[end] === ' '), text: '' };
}
