// Finding the library module to suggest for an unknown name.

import { readTextIfAny } from '../io/read.ts';
import { parseDeclarations } from '../syntax/parse.ts';
import { modulesUnder } from './locate.ts';
import { nameOf } from './module.ts';

/** Which library modules define a name. It parses the library, but checks none of it. */
export class LibraryIndex {
  private definers: Map<string, string[]> | undefined;

  constructor(private readonly library: string) {}

  modulesDefining(name: string): readonly string[] {
    return (this.definers ??= this.read()).get(name) ?? [];
  }

  private read(): Map<string, string[]> {
    const definers = new Map<string, string[]>();
    for (const module of modulesUnder(this.library)) {
      for (const syntax of parseDeclarations(readTextIfAny(module.path) ?? '')) {
        const constructors =
          syntax.kind === 'data' ? syntax.constructors.map(({ name }) => name.text) : [];
        for (const name of [nameOf(syntax), ...constructors]) {
          if (name) definers.set(name, [...(definers.get(name) ?? []), module.name]);
        }
      }
    }
    return definers;
  }
}
