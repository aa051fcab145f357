// The lines that `:browse`, `:search` and `:info` have in common.

import { isKindExpr } from '../elaborate/shapes.ts';
import type { Item, Outline } from '../modules/outline.ts';
import { printExpr } from '../print/print.ts';
import { filled } from './abridge.ts';
import type { Catalogue } from './catalogue.ts';

const LINES_PER_TYPE = 6;

export const indented = (text: string, by = 2): string => text.replace(/^(?=.)/gm, ' '.repeat(by));

/** A doc comment at the width of the page. One with indented lines keeps its own layout. */
export function prose(doc: string, width: number): string {
  const paragraphs = doc.split(/\n\s*\n/);
  return paragraphs
    .map((each) => (/\n[\s*-]/.test(each) ? each : filled(each, width)))
    .join('\n\n');
}

export function firstLines(text: string, most: number): string {
  const lines = text.split('\n');
  return lines.length > most + 1 ? [...lines.slice(0, most), '  …'].join('\n') : text;
}

/** The line that would import a module, with its parameters' names for arguments. */
export function importLine({ name, parameters }: Outline): string {
  const args = parameters.map(({ name: { text }, erased, classifier }) => {
    return isKindExpr(classifier) ? `·${text}` : erased ? `-${text}` : text;
  });
  return [':import', name, ...args].join(' ');
}

/** A module's name, and how to come by its definitions. */
export const heading = (outline: Outline, isInScope: boolean): string =>
  `${outline.name}  (${isInScope ? 'in scope' : importLine(outline)})`;

export function signature(
  catalogue: Catalogue,
  outline: Outline,
  item: Item,
  width: number,
): string {
  const lead = `  ${item.name} : `;
  const page = { width, indent: 4, column: lead.length };
  return firstLines(lead + printExpr(catalogue.typeOf(outline, item), page), LINES_PER_TYPE);
}
