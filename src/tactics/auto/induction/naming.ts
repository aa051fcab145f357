// The names that first-order variables and hypotheses have at one place of a proof term.

import { arrow, equation } from '../../../core/build.ts';
import { classifierOf, quantify } from '../../../core/quote.ts';
import { declare } from '../../../core/substitute.ts';
import type { Context } from '../../../elaborate/context.ts';
import { partType } from '../../../elaborate/datatypes/view.ts';
import type { Term } from '../../../kernel/term.ts';
import { Head } from '../../../kernel/value.ts';
import { freshName, nameFor } from '../../../meta/names.ts';
import * as build from '../../../syntax/build.ts';
import type { Expr } from '../../../syntax/tree.ts';
import type { Clause, Equation, Source } from './clauses.ts';
import type { Node } from './terms.ts';

export class Naming {
  constructor(
    readonly context: Context,
    private readonly heads: ReadonlyMap<Node, Head>,
    private readonly sources: ReadonlyMap<Source, Expr> = new Map(),
    private readonly fields = new Set<Head>(),
  ) {}

  /** Binds each of `variables` under a new name. */
  bind(variables: readonly Node[]): [Naming, Head[]] {
    let { context } = this;
    const heads = new Map(this.heads);
    const made = variables.map((x) => {
      const wanted = heads.get(x)?.name ?? nameFor('_', x.sort.type);
      const head = declare(freshName(context, wanted), x.sort.type);
      context = context.bind(head);
      heads.set(x, head);
      return head;
    });
    return [new Naming(context, heads, this.sources, this.fields), made];
  }

  bindFields({ args }: Node): [Naming, Head[]] {
    const [place, heads] = this.bind(args);
    for (const head of heads) this.fields.add(head);
    return [place, heads];
  }

  /** Takes a new name for each of `sources`. */
  name(wanted: string, sources: readonly Source[]): [Naming, string[]] {
    let { context } = this;
    const cited = new Map(this.sources);
    const names = sources.map((source) => {
      const name = freshName(context, wanted);
      context = context.bind(new Head(name));
      cited.set(source, build.name(name));
      return name;
    });
    return [new Naming(context, this.heads, cited, this.fields), names];
  }

  /** Whether the variable may have the type of the parts of a value that is being matched. */
  mayBePart(x: Node): boolean {
    const head = this.heads.get(x)!;
    return this.fields.has(head) || partType(this.context, classifierOf(head)) !== undefined;
  }

  cite(source: Source): Expr {
    return this.sources.get(source)!;
  }

  term(node: Node, isTyped = false, hole?: readonly [Node, Term]): Term {
    if (node === hole?.[0]) return hole[1];
    return (
      this.heads.get(node)?.term ??
      node.fn.spell(
        node.args.map((part) => this.term(part, isTyped, hole)),
        isTyped,
      )
    );
  }

  claim(goal: Equation | undefined, falsehood: Term): Term {
    return goal ? equation(this.term(goal.left), this.term(goal.right)) : falsehood;
  }

  /** The clause as a type, for all values of `variables`. */
  statement({ premises, conclusion }: Clause, variables: readonly Node[], falsehood: Term): Term {
    const [inner, heads] = this.bind(variables);
    const claim = premises.reduceRight(
      (rest, premise) => arrow(inner.claim(premise, falsehood), rest),
      inner.claim(conclusion, falsehood),
    );
    return quantify(heads, claim);
  }
}
