// Where each definition was written, and in what words.

import { basename, relative } from 'node:path';
import { withoutForeignBytes } from '../io/encoding.ts';
import type { Head } from '../kernel/value.ts';
import { withImports } from '../modules/imports.ts';
import { isInside, shortPath } from '../modules/locate.ts';
import { linesOf, type Checked, type Module, nameOf } from '../modules/module.ts';
import { printable } from '../print/safe.ts';

export interface Source {
  readonly module: Module;
  readonly declaration: Checked;
}

export interface Location {
  path: string;
  line: number;
  column: number;
}

export class Sources {
  private readonly byName = new Map<string, Source[]>();

  constructor(
    modules: readonly Module[],
    private readonly library: string,
  ) {
    const seen = new Set<Module>();
    for (const module of modules.flatMap((each) => withImports(each, seen)))
      for (const declaration of module.declarations)
        for (const [name] of declaration.outcome.bindings)
          this.byName.set(name, [...(this.byName.get(name) ?? []), { module, declaration }]);
  }

  /** A generated definition that has no name in scope has no source either. */
  of(head: Head): Source | undefined {
    return this.byName
      .get(head.name)
      ?.find(({ declaration }) => headsOf(declaration).includes(head));
  }

  place({ module, declaration }: Source): Location {
    return { path: shortPath(module.path), ...linesOf(module).locate(declaration.start) };
  }

  /** The file and the line, then the statement as the source has it. */
  describe(head: Head, source: Source): string {
    const { module } = source;
    const { path, line } = this.place(source);
    const file = isInside(this.library, module.path)
      ? `library: ${relative(this.library, module.path)}`
      : path;
    // The module's parameters are a part of each statement.
    const header = module.declarations.find(
      ({ syntax }) => syntax.kind === 'module' && syntax.parameters.length > 0,
    );
    const parameters = header ? `${module.text.slice(header.start, header.end)}\n` : '';
    return `${file}:${line}\n${parameters}${wordingOf(head, source)}`;
  }
}

export const headsOf = ({ outcome }: Checked): Head[] =>
  outcome.bindings.flatMap(([, entry]) => entry.definition.head ?? []);

export const moduleNameOf = ({ module }: Source): string => basename(module.path, '.ced');

/** A proof is left out. A type's body is what it means, so that stays. */
function wordingOf(head: Head, { module: { text }, declaration }: Source): string {
  const { syntax, offset, start, end } = declaration;
  const between = (from: number, to: number): string =>
    // The span of an expression stops short of its closing parentheses.
    text.slice(from, to) + /^(?:\s*\))*/.exec(text.slice(to, end))![0];
  const owner = nameOf(syntax);
  if (head.name !== owner) {
    const constructors =
      syntax.kind === 'data' ? [syntax, ...syntax.others].flatMap((each) => each.constructors) : [];
    const own =
      constructors.find(({ name }) => name.text === head.name) ??
      (syntax.kind === 'definition' && syntax.others.find(({ name }) => name.text === head.name));
    if (!own) return `${head.name}, which comes with ${owner}`;
    const last = 'fields' in own ? (own.type ?? own.fields.at(-1)) : own.classifier;
    return between(own.name.start + offset, Math.max(own.name.end, last?.end ?? 0) + offset);
  }
  const stated = syntax.kind === 'definition' && !head.isType && syntax.classifier;
  return stated ? between(start, stated.end + offset) : text.slice(start, end);
}

/** No character of `text` can end the comment, or keep Core from reading the file. */
export function comment(text: string): string {
  return withoutForeignBytes(text)
    .split(/\r\n|\r|\n/)
    .map((line) => `-- ${printable(line)}`.trimEnd())
    .join('\n');
}
