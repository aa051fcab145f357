// A place in a proof that is being written: its variables, and the local definitions around it.

import { newestOf } from '../../../core/build.ts';
import { usesBound } from '../../../core/inspect.ts';
import { annotate, classifierOf } from '../../../core/quote.ts';
import { declare, instantiate, substitute } from '../../../core/substitute.ts';
import type { Context } from '../../../elaborate/context.ts';
import { checkType } from '../../../elaborate/rules/classifiers.ts';
import { check } from '../../../elaborate/rules/terms.ts';
import { evaluate } from '../../../kernel/evaluate.ts';
import { isKind, type Term, type TermOf } from '../../../kernel/term.ts';
import { type Head, nextOrder } from '../../../kernel/value.ts';
import { freshName, nameFor } from '../../../meta/names.ts';
import { write } from '../../../meta/write.ts';
import * as build from '../../../syntax/build.ts';
import type { Expr } from '../../../syntax/tree.ts';

/** Where local definitions gather, to be put in front of the term that is written there. */
interface Block {
  readonly variables: Context;
  /** Whatever is in scope within the block, and older than this, is in scope at its start. */
  readonly since: number;
  readonly definitions: { variable: Head; type: Expr; value: Expr }[];
}

interface State {
  readonly variables: Context;
  /** Outermost first. */
  readonly blocks: readonly Block[];
  /** The names of all definitions so far. One may move out past another, so no two are alike. */
  readonly taken: string[];
  /** Whether to leave little to inference. */
  readonly explicit: boolean;
  /** In a negative position, the function type whose domain made it so. */
  readonly negatedBy?: Term;
  /** The datatypes that are being taken apart around here. */
  readonly opened: readonly Term[];
  /** The hypotheses in the chain of casts around here. */
  readonly links: readonly string[];
}

export class Place {
  private constructor(readonly state: State) {}

  static at(variables: Context, explicit: boolean): Place {
    return new Place({ variables, blocks: [], taken: [], explicit, opened: [], links: [] });
  }

  with(change: Partial<State>): Place {
    return new Place({ ...this.state, ...change });
  }

  /** The variables, and the definitions made so far. */
  get context(): Context {
    return this.state.blocks
      .flatMap(({ definitions }) => definitions)
      .reduce((inner, { variable }) => inner.bind(variable), this.state.variables);
  }

  /** The term that `body` writes, after the definitions that it needs and that belong here. */
  block(body: (inner: Place) => Expr): Expr {
    const { variables, blocks } = this.state;
    const block: Block = { variables, since: nextOrder(), definitions: [] };
    const term = body(this.with({ blocks: [...blocks, block] }));
    return block.definitions.reduceRight(
      (inner, { variable, type, value }) => build.local(variable.name, type, value, inner),
      term,
    );
  }

  /** Names a term of `type`, as far out as that type can be written. */
  define(wanted: string, type: Term, valueAt: (home: Place) => Expr): Expr {
    const { blocks } = this.state;
    const block = blocks.find(({ since }) => newestOf(type) < since) ?? blocks.at(-1)!;
    const around = blocks.slice(0, blocks.indexOf(block) + 1);
    const home = this.with({ variables: block.variables, blocks: around });
    return home.defineHere(wanted, type, valueAt(home));
  }

  /** Names `value` in the innermost block. */
  defineHere(wanted: string, type: Term, value: Expr): Expr {
    const { blocks, taken } = this.state;
    const name = freshName(this.context, wanted, taken);
    taken.push(name);
    const definition = { variable: declare(name, type), type: this.write(type), value };
    blocks.at(-1)!.definitions.push(definition);
    return build.name(name);
  }

  withVariable(variable: Head): Place {
    return this.with({ variables: this.state.variables.bind(variable) });
  }

  /** A new variable, under a name that hides nothing. */
  bind(wanted: string, type: Term, erased = false): [Place, Head] {
    const variable = declare(freshName(this.context, nameFor(wanted, type)), type, erased);
    return [this.withVariable(variable), variable];
  }

  /** Binds a copy of each variable of a telescope. */
  bindAll(
    variables: readonly Head[],
    typeOf: (variable: Head) => Term = classifierOf,
    wanted = ({ name }: Head): string => name,
  ): { inner: Place; bound: Head[]; renamed: (term: Term) => Term } {
    const copies = new Map<Head, Term>();
    const renamed = (term: Term): Term => substitute(term, copies);
    const bound: Head[] = [];
    const inner = variables.reduce<Place>((outer, x) => {
      const [place, copy] = outer.bind(wanted(x), renamed(typeOf(x)), x.erased);
      copies.set(x, copy.term);
      bound.push(copy);
      return place;
    }, this);
    return { inner, bound, renamed };
  }

  write(term: Term, explicit = this.state.explicit): Expr {
    return write(this.context, term, explicit);
  }

  /** What `expr` means, for a type that depends on it. */
  elaborate(expr: Expr, classifier: Term): Term {
    const [context, expected] = [this.context.restart().erased(), evaluate(classifier)];
    if (isKind(classifier)) return checkType(context, expr, expected);
    return annotate(check(context, expr, expected), expected);
  }

  bodyAt({ domain, body }: TermOf<'pi' | 'iota'>, argument: Expr): Term {
    return usesBound(body) ? instantiate(body, this.elaborate(argument, domain)) : body;
  }
}
