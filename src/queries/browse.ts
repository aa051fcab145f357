// `:browse` without a terminal, and the data of the full-screen browser.

import { closest } from 'fastest-levenshtein';
import { type Outline, printParameters } from '../modules/outline.ts';
import { printExpr } from '../print/print.ts';
import { refuse } from '../meta/refusal.ts';
import { plural } from '../print/words.ts';
import type { Answer, CommandCall } from './command.ts';
import type { ModuleListing } from '../protocol/protocol.ts';
import { oneLine } from '../protocol/replies.ts';
import { Catalogue } from './catalogue.ts';
import { heading, indented, prose, signature } from './listing.ts';

const MOST_ROWS = 300;
const FIRST_SENTENCE = /^(?:`[^`]*`|.)*?(?:\.(?= )|$)/;

export function listingsOf(catalogue: Catalogue): ModuleListing[] {
  return catalogue.modules.map((outline) => ({
    name: outline.name,
    parameters: printParameters(outline),
    doc: [outline.doc, reexportsOf(outline)].filter(Boolean).join('\n\n'),
    imported: catalogue.isImported(outline),
    definitions: outline.items.map((item) => ({
      name: item.name,
      type: printExpr(catalogue.typeOf(outline, item), { width: Infinity }),
    })),
  }));
}

const reexportsOf = ({ reexports }: Outline): string =>
  reexports.length > 0 ? `Re-exports ${reexports.join(', ')}.` : '';

export function browse(call: CommandCall): Answer {
  const { argument: name, width, from } = call;
  const catalogue = new Catalogue(call);
  const outline = name === '' ? undefined : catalogue.find(name);
  if (outline) return { text: showModule(catalogue, outline, width) };

  const folder = name.replace(/\.\*?$/, '');
  const inside = catalogue.modules.filter((each) => !name || each.name.startsWith(`${folder}.`));
  if (inside.length > 0) return { text: showModules(catalogue, inside, width) };
  const names = catalogue.modules.map((each) => each.name);
  const alike = names.filter((each) => each.toLowerCase().endsWith(name.toLowerCase()));
  const near = alike.slice(0, 3).join(' or ') || closest(name, names);
  return refuse(
    'import-not-found',
    `There is no module ${name}. Did you mean ${near}? \`:browse\` lists them all.`,
    { start: from, end: from + name.length },
  );
}

function showModules(catalogue: Catalogue, outlines: readonly Outline[], width: number): string {
  // The library comes last, and must not be the part that is cut.
  const shown = outlines.slice(-MOST_ROWS);
  const margin = Math.min(Math.max(...shown.map(({ name }) => name.length)), 30);
  const rows = shown.map((outline) => {
    const summary = FIRST_SENTENCE.exec(oneLine(outline.doc))![0];
    const mark = catalogue.isImported(outline) ? '*' : ' ';
    const row = `${mark} ${outline.name.padEnd(margin)}  ${summary}`.trimEnd();
    return row.length > width ? `${row.slice(0, width - 1)}…` : row;
  });
  if (shown.length < outlines.length) {
    rows.unshift(`  … ${plural(outlines.length - shown.length, 'more module')}`);
  }
  return [...rows, '', "* is in scope. `:browse MODULE` lists a module's definitions."].join('\n');
}

export function showModule(catalogue: Catalogue, outline: Outline, width: number): string {
  let room = MOST_ROWS;
  const sections = catalogue.withReexports(outline).flatMap((part, i) => {
    if (i > 0 && part.items.length === 0) return [];
    const parameters = printParameters(part);
    const shown = part.items.slice(0, room);
    const hidden = part.items.length - shown.length;
    room -= shown.length;
    const lines = [
      i === 0 ? heading(part, catalogue.isImported(part)) : `from ${part.name}`,
      parameters && `  parameters ${parameters}`,
      i === 0 && part.doc && indented(prose(part.doc, width - 2)) + (shown.length > 0 ? '\n' : ''),
      ...shown.map((item) => signature(catalogue, part, item, width)),
      hidden > 0 && `  … ${plural(hidden, 'more definition')}; \`:search\` finds them.`,
    ];
    return [lines.filter(Boolean).join('\n')];
  });
  return sections.join('\n\n');
}
