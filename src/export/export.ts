// Checked files as one file for Cedille Core: each definition, after all that it uses.

import { isAbbreviation } from '../core/abbreviations.ts';
import { quoteShared } from '../core/quote.ts';
import { isProved } from '../kernel/definitions.ts';
import type { Head } from '../kernel/value.ts';
import { definedNames } from '../modules/declare.ts';
import { DEFAULT_FUEL } from '../modules/limits.ts';
import { isError } from '../modules/module.ts';
import type { Workspace } from '../modules/workspace.ts';
import { nowhere } from '../syntax/tree.ts';
import { annotate } from './annotate.ts';
import { spell, unlike } from './names.ts';
import { global, type Global, Inexpressible } from './nodes.ts';
import { comment, headsOf, type Location, moduleNameOf, type Source, Sources } from './sources.ts';
import { writeDefinition } from './write.ts';

export interface Exported extends Location {
  name: string;
  /** Its name in the export. */
  as: string;
}

export interface Omitted extends Location {
  name: string;
  cause: 'error' | 'unfinished' | 'inexpressible';
  reason: string;
}

/** `definitions` and `omitted` are those of the files that were asked for. */
export interface Export {
  text: string;
  definitions: Exported[];
  omitted: Omitted[];
}

const PREAMBLE = `Written by \`ogonek export\`, for Cedille Core.
\`name = (λ it : T. it) (proof).\` checks only if the proof has the type T.`;

export function exportFiles(workspace: Workspace, paths: readonly string[]): Export {
  const modules = paths.map((path) => workspace.checkFile(path));
  const sources = new Sources(modules, workspace.searchPath.library);
  const exporter = new Exporter(workspace, sources);
  const wanted = [...new Set(modules)].flatMap((module) =>
    module.declarations.map((declaration) => ({ module, declaration })),
  );
  // Where names clash, those that were asked for keep theirs.
  for (const source of wanted)
    for (const head of headsOf(source.declaration)) exporter.nameOf(head, source);

  const definitions: Exported[] = [];
  const omitted: Omitted[] = [];
  for (const source of wanted) {
    const { syntax, outcome } = source.declaration;
    const place = sources.place(source);
    if (!outcome.proved) {
      for (const { text: name } of definedNames(syntax))
        omitted.push({ name, ...place, ...whyUnproved(source) });
      continue;
    }
    for (const head of headsOf(source.declaration)) {
      const { name } = head;
      const result = exporter.add(head, name);
      if (typeof result !== 'string') definitions.push({ name, as: result.name, ...place });
      else omitted.push({ name, ...place, cause: 'inexpressible', reason: result });
    }
  }
  const notes = omitted.map(
    ({ name, path, line, reason }) => `${path}:${line}: ${name} is left out: ${reason}.`,
  );
  const blocks = [comment([PREAMBLE, ...notes].join('\n')), ...exporter.blocks];
  return { text: `${blocks.join('\n\n')}\n`, definitions, omitted };
}

function whyUnproved({ declaration: { outcome } }: Source): Pick<Omitted, 'cause' | 'reason'> {
  if (outcome.problems.some(isError)) return { cause: 'error', reason: 'it has an error' };
  if (outcome.holes.length > 0) return { cause: 'unfinished', reason: 'it has a hole' };
  const [name] =
    [...outcome.lookups].find(([, entry]) => {
      const { head, kind } = entry?.meaning.definition ?? {};
      return entry && !kind && !(head && isProved(head));
    }) ?? [];
  const cause = name ? `${name}, which is unfinished` : 'something unfinished';
  return { cause: 'unfinished', reason: `it rests on ${cause}` };
}

/** Writes definitions on demand, each once. */
export class Exporter {
  readonly blocks: string[] = [];
  /** For each definition that was tried: its node, or why it has none. */
  private readonly results = new Map<Head, Global | string>();
  private readonly names = new Map<Head, string>();
  private readonly taken = new Set<string>();
  private readonly partCounts = new Map<string, number>();

  constructor(
    private readonly workspace: Workspace,
    private readonly sources: Sources,
  ) {}

  nameOf(head: Head, source: Source | undefined): string {
    if (!this.names.has(head)) {
      const plain = head.name === '_' ? 'anonymous' : spell(head.name);
      const isQualified = source && this.taken.has(plain);
      const name = isQualified ? spell(`${moduleNameOf(source)}-${plain}`) : plain;
      this.names.set(head, this.claim(name));
    }
    return this.names.get(head)!;
  }

  /** `user` is the nearest definition with a source that needs this one. */
  add(head: Head, user: string): Global | string {
    if (!this.results.has(head)) {
      const { workspace } = this;
      const fuel = Math.max(workspace.fuel, DEFAULT_FUEL);
      try {
        this.results.set(
          head,
          workspace.metered(() => this.write(head, user), fuel),
        );
      } catch (error) {
        const { message } =
          error instanceof Inexpressible ? error : workspace.explain(error, nowhere);
        const reason = message.replace(/\.?(\n[^]*)?$/, '');
        this.results.set(head, reason.charAt(0).toLowerCase() + reason.slice(1));
      }
    }
    return this.results.get(head)!;
  }

  private write(head: Head, user: string): Global {
    if (!isProved(head)) throw new Inexpressible('it is unfinished');
    const source = this.sources.of(head);
    const owner = source ? head.name : user;
    const resolve = (used: Head): Global => {
      const result = this.add(used, owner);
      if (typeof result !== 'string') return result;
      const isPassedOn = result.startsWith('it rests on ');
      throw new Inexpressible(isPassedOn ? result : `it rests on ${used.name}, where ${result}`);
    };
    const stated = quoteShared(head.classifier!);
    const { classifier, body } = annotate(stated, head.definition!.term, resolve);
    const isPart = isAbbreviation(head);
    const name = isPart ? this.claimPart(spell(user)) : this.nameOf(head, source);
    const { parts, command } = writeDefinition(name, classifier, body, (isTaken) =>
      this.claimPart(name, isTaken),
    );
    if (parts.length > 0)
      this.blocks.push([comment(`Parts that ${name} uses more than once`), ...parts].join('\n'));
    const description = source
      ? this.sources.describe(head, source)
      : `${isPart ? 'An inferred part' : `${head.name}, generated`}; first needed by ${user}`;
    this.blocks.push(`${comment(description)}\n${command}`);
    return global(head, name, classifier, body);
  }

  private claimPart(whole: string, isTaken?: (name: string) => boolean): string {
    const count = (this.partCounts.get(whole) ?? 0) + 1;
    this.partCounts.set(whole, count);
    return this.claim(`${whole}-part${count}`, isTaken);
  }

  private claim(wanted: string, isTaken?: (name: string) => boolean): string {
    const name = unlike(wanted, (each) => this.taken.has(each) || isTaken?.(each) === true);
    this.taken.add(name);
    return name;
  }
}
