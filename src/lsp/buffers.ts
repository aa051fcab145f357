// The editor's documents on the checker's thread, and places in them as the protocol gives them.

import { dirname, join } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import type { Location, Position, Range, TextEdit } from 'vscode-languageserver';
import type { Surroundings } from '../document/proof.ts';
import { canonical, destination } from '../io/paths.ts';
import { filesUnder } from '../io/walk.ts';
import { Cancelled } from '../modules/limits.ts';
import { foldersFor } from '../modules/locate.ts';
import { linesOf, type Module } from '../modules/module.ts';
import { Workspace } from '../modules/workspace.ts';
import type { InterpreterOptions } from '../protocol/protocol.ts';
import type { Patch } from '../syntax/difference.ts';
import type { Span } from '../syntax/tree.ts';
import { checkBlocks } from '../tactics/blocks.ts';

/** A root may be a whole home folder. */
const DEEPEST_FILE = 8;

export class Buffers implements Surroundings {
  readonly workspace: Workspace;
  readonly directory: string;
  roots: readonly string[] = [];
  private readonly paths = new Map<string, string>();
  private isOverdue: (() => boolean) | undefined;

  constructor(
    { directory, ...settings }: InterpreterOptions,
    private readonly isCalledOff: () => boolean,
  ) {
    const isCancelled = (): boolean => isCalledOff() || !!this.isOverdue?.();
    this.workspace = new Workspace({ ...settings, checkBlocks, isCancelled });
    this.directory = directory;
  }

  /** Breaks `work` off once it has had that much of the processor's time. */
  forAtMost(milliseconds: number, work: () => void): void {
    const start = process.cpuUsage();
    this.isOverdue = () => process.cpuUsage(start).user > milliseconds * 1000;
    try {
      work();
    } catch (error) {
      if (!(error instanceof Cancelled) || this.isCalledOff()) throw error;
    } finally {
      this.isOverdue = undefined;
    }
  }

  /** Without a text, the document is closed, and its file counts again. */
  set(uri: string, text: string | undefined): void {
    const path = this.paths.get(uri) ?? this.pathOf(uri);
    if (text === undefined) this.paths.delete(uri);
    else this.paths.set(uri, path);
    this.workspace.setBuffer(path, text);
  }

  checked(uri: string): Module {
    return this.workspace.checkFile(this.paths.get(uri)!);
  }

  /** As the editor knows the file, which may be through a link. */
  uriOf(path: string): string {
    return [...this.paths].find(([, open]) => open === path)?.[0] ?? pathToFileURL(path).href;
  }

  locationOf(module: Module, span: Span): Location {
    return { uri: this.uriOf(module.path), range: rangeOf(module, span) };
  }

  /** Those that are open, those under the editor's roots, and those where imports are looked for. */
  files(): string[] {
    const { searchPath } = this.workspace;
    const open = [...this.paths.values()];
    const roots = this.roots.map((uri) => this.pathOf(uri));
    const near = open.flatMap((path) => foldersFor(path, searchPath));
    const under = (folders: string[], depth: number): string[] =>
      [...new Set(folders)].flatMap((x) =>
        filesUnder(x, '.ced', { depth, onUnreadable: () => undefined }),
      );
    const others = near.filter((x) => x !== searchPath.library);
    const beside = new Set(open.map(dirname));
    const deep = [...roots, ...others.filter((x) => !beside.has(x))];
    const found = [...under(deep, DEEPEST_FILE), ...under(others, 0)];
    return [...new Set([...open, ...found.map(canonical)])];
  }

  private pathOf(uri: string): string {
    try {
      return destination(fileURLToPath(uri));
    } catch {
      // It is no file, as a new document is not.
      return join(this.directory, `(${encodeURIComponent(uri)}).ced`);
    }
  }
}

/** A place past the end of its line, or of the text, is at that end. */
export function offsetOf(module: Module, { line, character }: Position): number {
  const lines = linesOf(module);
  if (line >= lines.length) return module.text.length;
  const { start, end } = lines.spanOf(line + 1);
  return Math.min(start + character, end);
}

export function positionOf(module: Module, offset: number): Position {
  const lines = linesOf(module);
  const { line } = lines.locate(offset);
  return { line: line - 1, character: Math.max(offset - lines.spanOf(line).start, 0) };
}

export const rangeOf = (module: Module, { start, end }: Span): Range => ({
  start: positionOf(module, start),
  end: positionOf(module, end),
});

export const spanOf = (module: Module, { start, end }: Range): Span => ({
  start: offsetOf(module, start),
  end: offsetOf(module, end),
});

export const editOf = (module: Module, patch: Patch): TextEdit => ({
  range: rangeOf(module, patch),
  newText: patch.text,
});
