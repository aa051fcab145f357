// The types that the kernel works with, in a form that Core can be told.
//
// After a ρ, the kernel's type is an instance of the guide: its terms may be untyped, and it need
// have no kind. Core wants a well-kinded type on every λ. So a type is kept as a well-kinded one
// and the rewrites that lead from it to the kernel's. Annotations use the first. The rewrites
// follow it into domains and bodies, and become ρs only where a found type meets an expected one.
//
// Core has no cast for types, so where a rewrite changes a kind, the type is η-expanded and its
// arguments are cast. Types have no η rule, and that shows if the type ends up as the argument of a
// variable. So from the first expansion on, the types that meet are compared.

import { convertible } from '../kernel/convert.ts';
import { evaluate } from '../kernel/evaluate.ts';
import { kernelTerms } from './kernel-terms.ts';
import { bind, type Binder, type Graph, Inexpressible, type Node, variable } from './nodes.ts';

/** Leads from the guide at the left side of the proof's equation to the guide at its right. */
export interface Rewrite {
  readonly proof: Node;
  readonly guide: Binder;
  readonly left: Node;
  readonly right: Node;
}

/** What the classifiers of one definition share. */
export interface Setting {
  readonly graph: Graph;
  hasExpanded: boolean;
}

export class Classifier {
  constructor(
    private readonly setting: Setting,
    /** What Core finds for a term that has this classifier. */
    readonly kinded: Node,
    private readonly rewrites: readonly Rewrite[] = [],
  ) {}

  private get graph(): Graph {
    return this.setting.graph;
  }

  rewritten(rewrite: Rewrite): Classifier {
    const { variable: x, body } = rewrite.guide;
    if (!body.free.includes(x)) return this;
    return new Classifier(this.setting, this.kinded, [...this.rewrites, rewrite]);
  }

  /** The `Π`, `∀` or `ι` that the well-kinded type unfolds to. */
  binder(): Binder {
    return asBinder(this.graph.whnf(this.kinded));
  }

  domain(): Classifier {
    return this.map((shape) => asBinder(shape).variable.classifier!);
  }

  body(argument: Node): Classifier {
    return this.map((shape) => this.graph.instantiate(asBinder(shape), argument));
  }

  /** For an equation: the same, turned round. */
  flipped(): Classifier {
    return this.map((shape) => {
      const [left, right] = sidesOf(shape);
      return this.graph.make('≃', right, left);
    });
  }

  /** For an equation: its sides, as the kernel has them. */
  sides(): readonly [Node, Node] {
    return sidesOf(this.graph.whnf(this.stages().at(-1)!));
  }

  /** Casts a term from the well-kinded type to the kernel's. */
  forward(term: Node): Node {
    const { graph } = this;
    return this.rewrites.reduce(
      (body, { proof, guide }) => graph.make('ρ', graph.symmetry(proof), guide, body),
      term,
    );
  }

  /** Casts a term from the kernel's type to the well-kinded one. */
  back(term: Node): Node {
    return this.rewrites.reduceRight(
      (body, { proof, guide }) => this.graph.make('ρ', proof, guide, body),
      term,
    );
  }

  /** A term or type that has this classifier, where the kernel took it for `expected`. */
  coerce(subject: Node, expected: Classifier): Node {
    if (subject.sort === 'term') {
      if (this.setting.hasExpanded)
        demandPairwise([...this.stages(), ...expected.stages().reverse()]);
      return expected.back(this.forward(subject));
    }
    if (!this.differsFrom(expected)) return subject;
    const domain = expected.domain();
    const x = variable(expected.binder().variable.name, domain.kinded);
    const argument = domain.coerce(x, this.domain());
    const applied = this.graph.apply(subject, argument);
    return bind('λ', x, this.body(argument).coerce(applied, expected.body(x)));
  }

  /** Whether Core tells apart two classifiers that the kernel does not. If so, a type must change. */
  differsFrom(other: Classifier): boolean {
    if (!this.setting.hasExpanded && this.rewrites.length + other.rewrites.length === 0)
      return false;
    if (areConvertible(this.kinded, other.kinded)) return false;
    this.setting.hasExpanded = true;
    return true;
  }

  /** The well-kinded type, then the type before and after each rewrite. */
  private stages(): Node[] {
    const instances = this.rewrites.flatMap(({ guide, left, right }) =>
      [left, right].map((side) => this.graph.instantiate(guide, side)),
    );
    return [this.kinded, ...instances];
  }

  /** Takes the same part of the type and of each guide. No term decides the form of a type. */
  private map(partOf: (shape: Node) => Node): Classifier {
    const { graph } = this;
    return this.rewrites.reduce(
      (part, rewrite) => {
        const x = variable(rewrite.guide.variable.name);
        const guide = bind('λ', x, partOf(graph.whnf(graph.instantiate(rewrite.guide, x))));
        return part.rewritten({ ...rewrite, guide });
      },
      new Classifier(this.setting, partOf(graph.whnf(this.kinded))),
    );
  }
}

function areConvertible(a: Node, b: Node): boolean {
  const [s, t] = kernelTerms([a, b]);
  return convertible(evaluate(s!), evaluate(t!), null);
}

function demandPairwise(types: readonly Node[]): void {
  for (let i = 0; i < types.length; i += 2)
    if (!areConvertible(types[i]!, types[i + 1]!))
      throw new Inexpressible('a ρ changes the kind of an argument of a type variable');
}

function asBinder(shape: Node): Binder {
  if ('variable' in shape) return shape;
  throw new TypeError('a type that the kernel took for a binder is none');
}

function sidesOf(shape: Node): readonly [Node, Node] {
  if (shape.tag === '≃') return shape.parts;
  throw new TypeError('a type that the kernel took for an equation is none');
}
