// What elimination by a match and by an eliminator share: the request, and the naming of cases.

import { headOf } from '../../core/applications.ts';
import { isGeneratedName } from '../../core/roles.ts';
import type { Context } from '../../elaborate/context.ts';
import type { Remedy } from '../../elaborate/failure.ts';
import type { Term } from '../../kernel/term.ts';
import type { Head } from '../../kernel/value.ts';
import { freshName, nameFor } from '../../meta/names.ts';
import { refuse } from '../../meta/refusal.ts';
import { plural } from '../../print/words.ts';
import type { Expr, Name } from '../../syntax/tree.ts';
import type { Call } from '../script.ts';
import type { Abstraction, Motive } from './motive.ts';

/** What one case binds. */
export interface CaseNames {
  readonly fields: readonly string[];
  readonly equations: readonly string[];
}

export interface Request extends Omit<Abstraction, 'kind' | 'targets' | 'value'> {
  readonly subject: Expr;
  /** Whether the motive is written even where it could be inferred. */
  readonly explicit?: boolean;
  /** Whether a principle of rule induction, whose motive takes only the indices, is preferred. */
  readonly byRules?: boolean;
  readonly using?: Expr | undefined;
  /** For all the cases, from left to right. */
  readonly names?: readonly Name[] | undefined;
  /** For one case of `count`. Here, `_` leaves a name to be invented. */
  readonly namesFor?:
    ((fields: readonly Head[], i: number, count: number) => readonly Name[]) | undefined;
  /** Names not to invent. */
  readonly reserved?: readonly string[];
  readonly onCase?: (names: CaseNames) => void;
}

export interface Subject {
  readonly expr: Expr;
  readonly term: Term;
  readonly type: Term;
}

/** Hands out the user's names from left to right, and invents the rest. */
export class Namer {
  private used = 0;
  private cases = 0;
  /** The names bound so far in the present case. */
  private taken: string[] = [];
  private given: readonly Name[];

  constructor(
    private readonly context: Context,
    private readonly request: Request,
    private readonly subject: Subject,
    private readonly caseCount: number,
  ) {
    this.given = request.names ?? [];
  }

  /** The names of the present case, and those that it must leave free. */
  get unavailable(): string[] {
    const { reserved = [], equation } = this.request;
    return [...this.taken, ...reserved, ...(equation ? [equation.text] : [])];
  }

  startCase(fields: readonly Head[]): void {
    this.taken = [];
    const group = this.request.namesFor?.(fields, this.cases++, this.caseCount);
    if (group) [this.given, this.used] = [group, 0];
  }

  next(wanted: string, type?: Term): string {
    const reserved = [...this.unavailable, ...this.given.map(({ text }) => text)];
    const given = this.given[this.used++]?.text;
    const name =
      given !== undefined && (given !== '_' || !this.request.namesFor)
        ? given
        : freshName(this.context, type ? this.suited(wanted, type) : wanted, reserved);
    this.taken.push(name);
    return name;
  }

  /** The hole of the present case, under what `motive` binds again there. */
  endCase(motive: Motive): Expr {
    const { namesFor, onCase } = this.request;
    if (namesFor) tooManyNames(this.given, this.used, 'This case has');
    const { body, equations } = motive.inCase(this.unavailable, this.taken);
    onCase?.({ fields: this.taken, equations });
    return body;
  }

  private suited(wanted: string, type: Term): string {
    const { expr } = this.subject;
    const isAlike =
      headOf(type) === headOf(this.subject.type) || isGeneratedName(headOf(type)?.name ?? '');
    return wanted === '_' && isAlike && expr.kind === 'name' ? expr.text : nameFor(wanted, type);
  }

  finish(): void {
    tooManyNames(this.given, this.used);
  }
}

export function tooManyNames(names: readonly Name[], room: number, lead?: string): void {
  const extra = names[room];
  if (!extra) return;
  const count = plural(room, 'variable');
  const fact = lead ? `${lead} ${count}` : `The cases have ${count} in all`;
  refuse('too-many-names', `${fact}, so ${extra.text} names nothing.`, extra);
}

export function expectGroups(call: Call, cases: number, remedy?: Remedy): void {
  const groups = call.groups!;
  if (groups.length === cases || (cases === 0 && groups.flat().length === 0)) return;
  const counts = `${plural(cases, 'case')}, and this has ${plural(groups.length, 'group')}`;
  refuse('wrong-count', `That makes ${counts} of names.`, call, remedy);
}
