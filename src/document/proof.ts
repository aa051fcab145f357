// A document together with what checking it gave.

import { join } from 'node:path';
import { produce } from 'immer';
import type { Context } from '../elaborate/context.ts';
import { shownHoles } from '../elaborate/holes.ts';
import { refuse } from '../meta/refusal.ts';
import {
  type Checked,
  isError,
  type Module,
  nameOf,
  type OpenGoal,
  type Problem,
} from '../modules/module.ts';
import type { Workspace } from '../modules/workspace.ts';
import { type Document, newDocument } from './document.ts';

export interface Surroundings {
  readonly workspace: Workspace;
  /** Where a document with no file is taken to lie. */
  readonly directory: string;
}

export const pathOf = ({ path }: Document, { directory }: Surroundings): string =>
  path ?? join(directory, '(unsaved).ced');

export class Proof {
  private shown: readonly OpenGoal[] | undefined;

  private constructor(
    readonly surroundings: Surroundings,
    readonly document: Document,
    readonly module: Module,
  ) {}

  static of(surroundings: Surroundings, document: Document, previous?: Module): Proof {
    const path = pathOf(document, surroundings);
    const module = surroundings.workspace.checkText(path, document.text, previous);
    return new Proof(surroundings, document, module);
  }

  /** Of a module that has been checked already. */
  static over(surroundings: Surroundings, module: Module): Proof {
    return new Proof(surroundings, newDocument(module.text, { path: module.path }), module);
  }

  get workspace(): Workspace {
    return this.surroundings.workspace;
  }

  get goals(): readonly OpenGoal[] {
    if (this.shown) return this.shown;
    const { goals } = this.module;
    const outcomes = new Set(goals.map(({ declaration }) => declaration.outcome));
    const shown = new Set([...outcomes].flatMap(({ holes }) => shownHoles(holes)));
    return (this.shown = goals.filter(({ hole }) => shown.has(hole)));
  }

  get focus(): number | undefined {
    const last = this.goals.length - 1;
    return last < 0 ? undefined : Math.min(this.document.focus, last);
  }

  get focused(): OpenGoal | undefined {
    return this.goals[this.focus ?? 0];
  }

  /** What a typed expression sees: the focused goal's context, else the end of the document. */
  get context(): Context {
    return (this.focused ?? this.module).context.restart();
  }

  /** The definition with the focused goal, else the one last worked on. */
  get current(): Checked | undefined {
    return this.focused?.declaration ?? this.declarationOf(this.document.latest);
  }

  declarationOf(name: string | undefined): Checked | undefined {
    if (name === undefined) return undefined;
    return this.module.declarations.findLast(({ syntax }) => nameOf(syntax) === name);
  }

  sourceOf({ start, end }: Checked): string {
    return this.document.text.slice(start, end).replace(/\r\n?/g, '\n');
  }

  /** Checks again whatever differs in `document`. */
  at(document: Document): Proof {
    const { text, path } = this.document;
    if (document.text !== text || document.path !== path) {
      return Proof.of(this.surroundings, document, this.module);
    }
    return new Proof(this.surroundings, document, this.module);
  }

  /** The same, but an error that was not there before is a refusal. */
  soundlyAt(document: Document, within?: string): Proof {
    const next = this.at(document);
    const fault = newError(this.module, next.module);
    if (!fault) return next;
    const elsewhere = fault.definition !== undefined && fault.definition !== within;
    const lead = elsewhere ? `This would break ${fault.definition}:\n` : '';
    return refuse(fault.code, lead + fault.message);
  }

  with(changes: Partial<Pick<Document, 'focus' | 'latest' | 'started' | 'tactic'>>): Proof {
    return this.at(produce(this.document, (draft) => void Object.assign(draft, changes)));
  }
}

/** Unless `isStrict`, a step that has come to fail is none, since a script is there to be repaired. */
export function newError(before: Module, after: Module, isStrict = false): Problem | undefined {
  const keyOf = ({ definition, code }: Problem): string => `${definition} ${code}`;
  const known = new Map<string, number>();
  for (const key of before.problems.filter(isError).map(keyOf)) {
    known.set(key, (known.get(key) ?? 0) + 1);
  }
  return after.problems.filter(isError).find((problem) => {
    if (problem.isOfStep && !isStrict) return false;
    const left = known.get(keyOf(problem)) ?? 0;
    known.set(keyOf(problem), left - 1);
    return left <= 0;
  });
}
