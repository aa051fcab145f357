// Finding the library module to suggest for an unknown name.

import { libraryListings } from './listing.ts';
import { modulesUnder } from './locate.ts';

/** Which library modules define a name, as their listings tell. */
export class LibraryIndex {
  private definers: Map<string, string[]> | undefined;

  constructor(private readonly library: string) {}

  modulesDefining(name: string): readonly string[] {
    return (this.definers ??= this.read()).get(name) ?? [];
  }

  private read(): Map<string, string[]> {
    const definers = new Map<string, string[]>();
    for (const module of modulesUnder(this.library)) {
      const listing = libraryListings(this.library).read(module.path);
      for (const listed of listing?.declarations ?? []) {
        for (const [name, { isPrivate }] of 'bindings' in listed ? listed.bindings : [])
          if (!isPrivate) definers.set(name, [...(definers.get(name) ?? []), module.name]);
      }
    }
    return definers;
  }
}
