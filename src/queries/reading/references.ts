// The uses of a name across files, and renaming it.

import { refuse } from '../../meta/refusal.ts';
import { isInside, shortPath } from '../../modules/locate.ts';
import { isError, linesOf, type Module } from '../../modules/module.ts';
import type { Workspace } from '../../modules/workspace.ts';
import type { Meaning, Use } from '../../protocol/reading.ts';
import { type Patch, patched } from '../../syntax/difference.ts';
import { unescapeName } from '../../syntax/spellings.ts';
import type { Span } from '../../syntax/tree.ts';
import { Reader } from './reader.ts';

interface Usage {
  readonly module: Module;
  readonly uses: readonly Use[];
}

/** Checks only those of `files` whose text `fits`. */
export const mentioning = (
  workspace: Workspace,
  files: readonly string[],
  fits: (text: string) => boolean,
): Module[] =>
  files.flatMap((path) => {
    const text = workspace.textOf(path);
    return typeof text === 'string' && fits(unescapeName(text)) ? workspace.checkFile(path) : [];
  });

/** Of what is named at `offset`: in its own module, and in each of `files` that has it or `other`. */
export function references(
  reader: Reader,
  offset: number,
  files: readonly string[],
  other?: string,
): Usage[] {
  const { workspace, module } = reader;
  const meaning = reader.meaningAt(offset);
  if (meaning?.kind !== 'definition') return [{ module, uses: reader.usesAt(offset) }];
  const { name, location } = meaning;
  const { scope } = workspace.open(location.path).context;
  const operators = [...scope.operators()].filter(([, target]) => target.name === name);
  const spellings = [name, other ?? name, ...operators.map(([symbol]) => symbol)];
  const fits = (text: string): boolean => spellings.some((each) => text.includes(each));
  const others = [...new Set([location.path, ...files])].filter((path) => path !== module.path);
  return [module, ...mentioning(workspace, others, fits)].map((each) => ({
    module: each,
    uses: new Reader(workspace, each).usesOf({ path: location.path, name }),
  }));
}

/** The part of a use that spells the name: not its qualifier, and none of an operator for it. */
function spelling({ text }: Module, { start, end }: Span, name: string): Span | undefined {
  start += text.slice(start, end).lastIndexOf('.') + 1;
  return unescapeName(text.slice(start, end)) === name ? { start, end } : undefined;
}

/** What a new name would replace at `offset`. Refuses what cannot be renamed. */
export function renamable(reader: Reader, offset: number): Span & { meaning: Meaning } {
  const { workspace, module } = reader;
  const meaning = reader.meaningAt(offset) ?? refuse('usage', 'There is no name here.');
  const { name, kind, location } = meaning;
  const { library } = workspace.searchPath;
  if (kind === 'module') refuse('usage', 'A module is named by its file.');
  if (isInside(library, location.path) && !isInside(library, module.path))
    refuse('usage', `${name} belongs to the library.`);
  if (kind === 'invented')
    refuse('usage', `A tactic invented ${name}. Give it a name there, as with \`as\`.`);
  if (!spelling(workspace.open(location.path), location, name))
    refuse('usage', `${name} is generated, so no text gives its name.`);
  const span = spelling(module, reader.at(offset).enclosing[0]!, name);
  return { ...(span ?? refuse('usage', `This stands for ${name}. Rename that.`)), meaning };
}

/** The edits are tried first. They must bring no error, and leave each name meaning what it did. */
export function renamed(
  reader: Reader,
  offset: number,
  newName: string,
  files: readonly string[],
): { module: Module; edits: Patch[] }[] {
  const { name, kind, location } = renamable(reader, offset).meaning;
  if (!/^\S+$/.test(newName)) refuse('usage', 'A name is one word.');
  const trial = reader.workspace.fork();
  const changes = references(reader, offset, files, newName).map(({ module, uses }) => {
    const spans = uses.flatMap((use) => spelling(module, use, name) ?? []);
    const edits = [
      ...new Map(spans.map((span) => [span.start, { ...span, text: newName }])).values(),
    ];
    edits.sort((a, b) => a.start - b.start);
    trial.setBuffer(module.path, edits.reduceRight(patched, module.text));
    return { module, uses, edits };
  });
  for (const { module, uses, edits } of changes) {
    const next = trial.checkFile(module.path);
    const stop = (why: string, of: Module, { start }: Span): never => {
      const place = `${shortPath(of.path)}:${linesOf(of).locate(start).line}`;
      return refuse('usage', `${name} cannot become ${newName}, because of ${place}: ${why}`);
    };
    const moved = (at: number): number =>
      edits.reduce((x, { start, end }) => x + (end <= at ? newName.length - end + start : 0), at);
    const known = new Set(module.problems.filter(isError).map(({ start }) => moved(start)));
    const fault = next.problems.find((each) => isError(each) && !known.has(each.start));
    if (fault) stop(fault.message, next, fault);
    const unread = module.declarations.find(
      ({ syntax, start, end }) =>
        syntax.kind === 'unparsed' &&
        (kind === 'definition' || (start <= offset && offset < end)) &&
        module.text.slice(start, end).includes(name),
    );
    if (unread) stop('a declaration that does not parse may use it.', module, unread);

    const again = new Reader(trial, next);
    const now =
      kind === 'definition'
        ? again.usesOf({ path: location.path, name: unescapeName(newName) })
        : again.usesAt(moved(location.start));
    const [was, is] = [uses.map(({ start }) => moved(start)), now.map(({ start }) => start)];
    const captured = was.find((at) => !is.includes(at)) ?? is.find((at) => !was.includes(at));
    if (captured !== undefined)
      stop(`${newName} would mean something else there.`, next, { start: captured, end: captured });
  }
  return changes.filter(({ edits }) => edits.length > 0);
}
