// What elimination by a match and by an eliminator share: the request, and the naming of cases.

import type { Context } from '../../elaborate/context.ts';
import { headOf } from '../../core/applications.ts';
import { isGeneratedName } from '../../core/roles.ts';
import type { Term } from '../../kernel/term.ts';
import { refuse } from '../../meta/refusal.ts';
import type { Expr, Name } from '../../syntax/tree.ts';
import { freshName, nameFor } from '../../meta/names.ts';
import type { Abstraction } from './motive.ts';

export interface Request extends Pick<Abstraction, 'generalizing' | 'remembers' | 'spent'> {
  readonly subject: Expr;
  /** Whether the cases get induction hypotheses. */
  readonly recursive: boolean;
  /** Whether the motive is written even where it could be inferred. */
  readonly explicit?: boolean;
  readonly using?: Expr | undefined;
  readonly names?: readonly Name[] | undefined;
}

export interface Subject {
  readonly expr: Expr;
  readonly term: Term;
  readonly type: Term;
}

/** Hands out the user's names from left to right, and invents the rest. */
export class Namer {
  private used = 0;
  /** The names bound so far in the present case. */
  taken: string[] = [];
  private readonly given: readonly Name[];

  constructor(
    private readonly context: Context,
    { names = [] }: Request,
    private readonly subject: Subject,
  ) {
    this.given = names;
  }

  next(wanted: string, type?: Term): string {
    const reserved = [...this.taken, ...this.given.map(({ text }) => text)];
    const name =
      this.given[this.used++]?.text ??
      freshName(this.context, type ? this.suited(wanted, type) : wanted, reserved);
    this.taken.push(name);
    return name;
  }

  private suited(wanted: string, type: Term): string {
    const { expr } = this.subject;
    const isAlike =
      headOf(type) === headOf(this.subject.type) || isGeneratedName(headOf(type)?.name ?? '');
    return wanted === '_' && isAlike && expr.kind === 'name' ? expr.text : nameFor(wanted, type);
  }

  finish(): void {
    const extra = this.given[this.used];
    if (!extra) return;
    const count = `${this.used} variable${this.used === 1 ? '' : 's'}`;
    refuse(
      'too-many-names',
      `The cases have ${count} in all, so ${extra.text} names nothing.`,
      extra,
    );
  }
}
