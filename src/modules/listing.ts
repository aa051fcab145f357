// A module's table of contents, by which a declaration can wait to be read and checked until it is
// needed. The build leaves one for each library module, and the cache holds those of other files.

import { hash } from 'node:crypto';
import { mkdirSync } from 'node:fs';
import { dirname, join, relative } from 'node:path';
import { headsIn } from '../core/inspect.ts';
import { classifierOf } from '../core/quote.ts';
import type { Context } from '../elaborate/context.ts';
import { eliminatedBy } from '../elaborate/datatypes/eliminators.ts';
import { show } from '../elaborate/display/display.ts';
import { isCast } from '../elaborate/infer/restore.ts';
import type { Entry } from '../elaborate/scope.ts';
import { endingsOf, PARAMETER, type Statement, type Summary } from '../elaborate/summary.ts';
import { readSealed, type Store, writeSealed } from '../io/store.ts';
import { isGlobal } from '../kernel/definitions.ts';
import { readingOf } from '../meta/unfolding/lemma-keys.ts';
import type { DeclarationOf, Span } from '../syntax/tree.ts';
import type { Keys, Module } from './module.ts';

/** The header and the imports are needed at once, so they come parsed. A span alone says nothing. */
export type Listed = ListedDefinitions | DeclarationOf<'import' | 'module'> | Span;

/** A declaration that was proved without a warning. */
export interface ListedDefinitions extends Span {
  readonly key: string;
  /** Its queries of the scope. */
  readonly asked: string;
  /** What the names that it looks up are called where they are defined. */
  readonly uses: readonly string[];
  readonly bindings: readonly (readonly [name: string, summary: Stored])[];
  /** At least as many as it makes definitions. */
  readonly orders: number;
  /** Which of the listing's `found` is this declaration, with the terms of its blocks in their place. */
  readonly found?: number | undefined;
}

type Stored = Omit<Summary, 'path' | 'key' | 'orderBound'>;

export interface Listing {
  readonly text: string;
  readonly keys: Keys;
  /** The `whole` key of each import, in order. */
  readonly imports: readonly string[];
  /** Missing if the text does not parse. */
  readonly declarations: readonly Listed[] | undefined;
  /** Trees, as JSON. Most runs need none. */
  readonly found: () => readonly string[];
}

/** Where listings are kept. */
export interface Listings {
  read(path: string): Listing | undefined;
  write(module: Module, listing: Listing): void;
  /** The milliseconds that a declaration's tactics must take for their terms to be kept. */
  readonly dear: number;
}

export const digestOf = (text: string): string => hash('sha256', text, 'base64url').slice(0, 27);

const encoded = (listing: Listing): Buffer =>
  Buffer.from(`${[JSON.stringify(listing), ...listing.found()].join('\n')}\n`);

function decoded(file: Buffer | undefined): Listing | undefined {
  if (!file) return undefined;
  const end = file.indexOf('\n');
  let lines: string[] | undefined;
  const found = (): string[] => (lines ??= file.toString('utf8', end + 1).split('\n'));
  return { ...(JSON.parse(file.toString('utf8', 0, end)) as Listing), found };
}

/** A verdict holds for one budget. */
export function cachedListings(store: Store, fuel: number): Listings {
  const nameOf = (path: string): string => digestOf(`${fuel} ${path}`);
  return {
    read: (path) => decoded(store.read(nameOf(path))),
    write: ({ path }, listing) => store.write(nameOf(path), encoded(listing)),
    dear: 10,
  };
}

/** Only the build writes these. They are of use only while the text is the same. */
export function libraryListings(library: string): Listings {
  const fileFor = (path: string): string =>
    join(library, '..', 'dist', 'listings', `${relative(library, path)}.listing`);
  return {
    read: (path) => decoded(readSealed(fileFor(path))),
    write(module, listing) {
      const declarations = listing.declarations?.map((each, i) =>
        'bindings' in each ? withTypes(module, i, each) : each,
      );
      mkdirSync(dirname(fileFor(module.path)), { recursive: true });
      writeSealed(fileFor(module.path), encoded({ ...listing, declarations }));
    },
    dear: 0,
  };
}

/** Completion shows the types of a library that it has not checked. */
function withTypes(module: Module, index: number, listed: ListedDefinitions): ListedDefinitions {
  const bindings = listed.bindings.map(([name, summary], i) => {
    const { head, parameters } = module.declarations[index]!.outcome.bindings[i]![1].definition;
    const shown = head && parameters.length === 0 && show(module.context, classifierOf(head));
    return [name, shown ? { ...summary, shown } : summary] as const;
  });
  return { ...listed, bindings, asked: '' };
}

export function summaryOf(context: Context, entry: Entry): Stored {
  const { name, isPrivate, head, operator, mark, parameters } = entry.definition;
  if (operator)
    return { name, isPrivate, operator: { fixity: operator.fixity, name: operator.target.name } };
  if (!head || head.isType) return { name, isPrivate };
  const formers = eliminatedBy(context, { name, entry });
  // An import may put anything for a module's parameters.
  const isKeyed = mark === 'simp' && parameters.length === 0;
  const { type, key } = isKeyed ? readingOf(context, head.classifier!) : {};
  const statement: Statement = {
    endsIn: endingsOf(head),
    ...(formers && { eliminates: formers.map((x) => (isGlobal(x) ? x.name : PARAMETER)) }),
    ...(isCast(head) && { isCast: true }),
    ...(mark && { mark }),
    ...(key && { rewrites: { key: key.name, mentions: headsIn(type!).map((x) => x.name) } }),
  };
  return { name, isPrivate, statement };
}
