// The build's table of contents for each library module, by which a declaration can wait to be
// read and checked until it is needed. It says where things are; it makes nothing true.

import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join, relative } from 'node:path';
import { crc32 } from 'node:zlib';
import { headsIn } from '../core/inspect.ts';
import { classifierOf } from '../core/quote.ts';
import type { Context } from '../elaborate/context.ts';
import { eliminatedBy } from '../elaborate/datatypes/eliminators.ts';
import { show } from '../elaborate/display/display.ts';
import { isCast } from '../elaborate/infer/restore.ts';
import type { Named } from '../elaborate/scope.ts';
import { endingsOf, PARAMETER, type Statement, type Summary } from '../elaborate/summary.ts';
import { isGlobal } from '../kernel/definitions.ts';
import type { DeclarationOf, Span } from '../syntax/tree.ts';
import type { Checked, Module } from './module.ts';

/** The header and the imports are needed at once, so they come parsed. */
export type Listed = ListedDefinitions | DeclarationOf<'import' | 'module'>;

export interface ListedDefinitions extends Span {
  /** What the names that it looks up are called where they are defined. */
  readonly uses: readonly string[];
  readonly bindings: readonly (readonly [name: string, summary: Stored])[];
}

type Stored = Omit<Summary, 'path' | 'orderBound'>;

interface Listing {
  /** Of the text that it was made from. */
  readonly checksum: number;
  readonly declarations: readonly Listed[];
}

const fileFor = (library: string, path: string): string =>
  join(library, '..', 'dist', 'listings', `${relative(library, path)}.json`);

/** Nothing unless the build found this very text to check, without a warning. */
export function readListing(
  library: string,
  path: string,
  text: string,
): Listing['declarations'] | undefined {
  try {
    const listing = JSON.parse(readFileSync(fileFor(library, path), 'utf8')) as Listing;
    return listing.checksum === crc32(text) ? listing.declarations : undefined;
  } catch {
    return undefined;
  }
}

export function writeListing(library: string, module: Module): void {
  if (module.status !== 'ok' || module.problems.length > 0) return;
  const listing: Listing = {
    checksum: crc32(module.text),
    declarations: module.declarations.map((each) => listed(module, each)),
  };
  const file = fileFor(library, module.path);
  mkdirSync(dirname(file), { recursive: true });
  writeFileSync(file, JSON.stringify(listing));
}

function listed(module: Module, { syntax, start, end, outcome }: Checked): Listed {
  if (syntax.kind === 'import' || syntax.kind === 'module') return syntax;
  const bindings = outcome.bindings.map(
    ([name, entry]) => [name, summaryOf(module.context, { name, entry })] as const,
  );
  const uses = [...outcome.lookups.values()].flatMap((entry) => entry?.origin.name ?? []);
  return { start, end, bindings, uses };
}

function summaryOf(context: Context, named: Named): Stored {
  const { name, head, operator, parameters, mark } = named.entry.definition;
  if (operator) return { name, operator: { fixity: operator.fixity, name: operator.target.name } };
  if (!head) return { name };
  const type = classifierOf(head);
  const summary = { name, ...(parameters.length === 0 && { shown: show(context, type) }) };
  if (head.isType) return summary;
  const eliminates = eliminatedBy(context, named).map((x) => (isGlobal(x) ? x.name : PARAMETER));
  const statement: Statement = {
    endsIn: endingsOf(head),
    mentions: headsIn(type).map((each) => each.name),
    ...(eliminates.length > 0 && { eliminates }),
    ...(isCast(head) && { isCast: true }),
    ...(mark && { mark }),
  };
  return { ...summary, statement };
}
