// The kernel checks terms against types, and Core only synthesises. So the kernel's rules are
// replayed here, case for case, to write down what they knew: the domain of each λ, the guide of
// each pair, the subject of each β. Nothing is compared again; Core will do that.
//
// A local definition is replaced by its value, which the graph holds once.

import { memo } from '../core/memo.ts';
import { mapChildren } from '../core/substitute.ts';
import { type Term, type TermOf, unannotated } from '../kernel/term.ts';
import type { Head } from '../kernel/value.ts';
import { refute } from './bohm.ts';
import { bind, type Binder, type Global, Graph, type Node, STAR, variable } from './nodes.ts';
import { Classifier, type Rewrite } from './transport.ts';

interface Typed {
  readonly node: Node;
  readonly type: Classifier;
}

/** What the indices stand for, innermost first. In an untyped term, they have no types. */
type Env = { readonly id: number; readonly meaning: Partial<Typed>; readonly rest: Env } | null;

type Quantifier = TermOf<'pi' | 'iota' | 'family'>;

const symbolOf = (binder: Quantifier): Binder['tag'] =>
  binder.tag === 'pi' ? (binder.erased ? '∀' : 'Π') : binder.tag === 'iota' ? 'ι' : 'λ';

/** A definition that the kernel has accepted. `resolve` gives the definitions that it mentions. */
export function annotate(
  classifier: Term,
  body: Term,
  resolve: (head: Head) => Global,
): { classifier: Node; body: Node } {
  const replay = new Replay(resolve);
  const stated = replay.classifier(null, classifier);
  return { classifier: stated.kinded, body: replay.check(null, body, stated) };
}

class Replay {
  private readonly graph = new Graph();
  private readonly setting = { graph: this.graph, hasExpanded: false };
  private readonly star = this.plain(STAR);
  private bindings = 0;
  // A subterm that is shared is replayed once for each meaning of its variables.
  private readonly indices = new Map<Term, readonly number[]>();
  private readonly inferred = new Map<Term, Map<string, Typed>>();
  private readonly erased = new Map<Term, Map<string, Node>>();

  constructor(private readonly resolve: (head: Head) => Global) {}

  classifier(env: Env, term: Term): Classifier {
    return this.plain(this.infer(env, term).node);
  }

  /** A term or a type, for which Core finds `expected.kinded`. */
  check(env: Env, term: Term, expected: Classifier): Node {
    const { graph } = this;
    switch (term.tag) {
      case 'lam':
      case 'erasedLam':
      case 'family': {
        const domain = expected.domain();
        const written = term.tag === 'family' && this.classifier(env, term.domain);
        const type = written && !written.differsFrom(domain) ? written : domain;
        const node = variable(term.name, type.kinded);
        const body = this.check(this.extend(env, { node, type }), term.body, expected.body(node));
        return bind(term.tag === 'erasedLam' ? 'Λ' : 'λ', node, body);
      }
      case 'pair': {
        const first = this.check(env, term.first, expected.domain());
        const second = this.check(env, term.second, expected.body(first));
        return graph.make('pair', first, second, expected.binder());
      }
      case 'beta':
        return expected.back(graph.make('β', expected.sides()[0], this.untyped(env, term.witness)));
      case 'symmetry':
        return graph.symmetry(this.check(env, term.proof, expected.flipped()));
      case 'rho': {
        const rewrite = { ...this.equation(env, term.proof), guide: this.guide(env, term) };
        return this.check(env, term.body, expected.rewritten(rewrite));
      }
      case 'phi':
        return this.cast(env, term, this.check(env, term.typed, expected));
      case 'delta': {
        const { proof, left, right } = this.equation(env, term.proof);
        return graph.make('erasedApp', refute(graph, proof, left, right), expected.kinded);
      }
      case 'let':
        return this.check(this.define(env, term), term.body, expected);
      default: {
        const { node, type } = this.infer(env, term);
        return type.coerce(node, expected);
      }
    }
  }

  private infer(env: Env, term: Term): Typed {
    if (term.tag === 'var') return lookup(env, term.index)!.meaning as Typed;
    return this.once(this.inferred, env, term, () => this.inferAnew(env, term));
  }

  private inferAnew(env: Env, term: Term): Typed {
    const { graph } = this;
    switch (term.tag) {
      case 'ref': {
        const node = this.resolve(term.head);
        return { node, type: this.plain(node.classifier) };
      }
      case 'star':
      case 'equation':
        return { node: this.untyped(env, term), type: this.star };
      case 'pi':
      case 'iota': {
        const type = this.classifier(env, term.domain);
        const node = variable(term.name, type.kinded);
        const body = this.infer(this.extend(env, { node, type }), term.body);
        return { node: bind(symbolOf(term), node, body.node), type: this.star };
      }
      case 'app':
      case 'typeApp':
      case 'erasedApp': {
        const fn = this.infer(env, term.fn);
        const argument = this.check(env, term.argument, fn.type.domain());
        const node =
          term.tag === 'erasedApp'
            ? graph.make('erasedApp', fn.node, argument)
            : graph.apply(fn.node, argument);
        return { node, type: fn.type.body(argument) };
      }
      case 'view': {
        const { node, type } = this.infer(env, term.pair);
        const first = graph.make('.1', node);
        if (term.index === 1) return { node: first, type: type.domain() };
        return { node: graph.make('.2', node), type: type.body(first) };
      }
      case 'symmetry': {
        const { node, type } = this.infer(env, term.proof);
        return { node: graph.symmetry(node), type: type.flipped() };
      }
      case 'rho': {
        const { proof, left, right } = this.equation(env, term.proof);
        const { node, type } = this.infer(env, term.body);
        const backwards = { proof: graph.symmetry(proof), left: right, right: left };
        return { node, type: type.rewritten({ ...backwards, guide: this.guide(env, term) }) };
      }
      case 'phi': {
        const { node, type } = this.infer(env, term.typed);
        return { node: this.cast(env, term, node), type };
      }
      case 'chi':
        return this.ascribe(env, term.body, term.type);
      case 'let':
        return this.infer(this.define(env, term), term.body);
      default:
        throw new TypeError(`the kernel finds no type for a ${term.tag}`);
    }
  }

  private ascribe(env: Env, term: Term, classifier: Term): Typed {
    const type = this.classifier(env, classifier);
    return { node: this.check(env, term, type), type };
  }

  private define(env: Env, { value, classifier }: TermOf<'let'>): Env {
    const meaning = classifier ? this.ascribe(env, value, classifier) : this.infer(env, value);
    return this.extend(env, meaning);
  }

  /** A proof for which Core finds the very equation that the kernel found. */
  private equation(env: Env, term: Term): Omit<Rewrite, 'guide'> {
    const { node, type } = this.infer(env, term);
    const [left, right] = type.sides();
    return { proof: type.forward(node), left, right };
  }

  private cast(env: Env, term: TermOf<'phi'>, typed: Node): Node {
    const erasure = this.untyped(env, term.erasure);
    const proof = this.check(env, term.proof, this.plain(this.graph.make('≃', typed, erasure)));
    return this.graph.make('φ', proof, typed, erasure);
  }

  private guide(env: Env, { guide }: TermOf<'rho'>): Binder {
    const node = variable('x');
    return bind('λ', node, this.untyped(this.extend(env, { node }), guide));
  }

  /** A term or a guide that the kernel did not type. Its annotations may be anything. */
  private untyped(env: Env, term: Term): Node {
    if (term.tag === 'var') return lookup(env, term.index)!.meaning.node!;
    const typed = this.inferred.get(term)?.get(this.keyOf(env, term));
    return typed?.node ?? this.once(this.erased, env, term, () => this.untypedAnew(env, term));
  }

  private untypedAnew(env: Env, term: Exclude<Term, TermOf<'var'>>): Node {
    const { graph } = this;
    switch (term.tag) {
      case 'ref':
        return this.resolve(term.head);
      case 'star':
        return STAR;
      case 'equation':
        return graph.make('≃', this.untyped(env, term.left), this.untyped(env, term.right));
      case 'app':
      case 'typeApp':
        return graph.apply(this.untyped(env, term.fn), this.untyped(env, term.argument));
      case 'lam':
      case 'pi':
      case 'iota':
      case 'family': {
        const isPure = term.tag === 'lam';
        const node = variable(term.name, isPure ? undefined : this.untyped(env, term.domain));
        const body = this.untyped(this.extend(env, { node }), term.body);
        return bind(isPure ? 'λ' : symbolOf(term), node, body);
      }
      case 'erasedLam':
        return this.untyped(this.extend(env, {}), term.body);
      case 'let': {
        const meaning = term.erased ? {} : { node: this.untyped(env, term.value) };
        return this.untyped(this.extend(env, meaning), term.body);
      }
      default:
        return this.untyped(env, unannotated(term));
    }
  }

  private plain(classifier: Node): Classifier {
    return new Classifier(this.setting, classifier);
  }

  private extend(rest: Env, meaning: Partial<Typed>): Env {
    return { id: this.bindings++, meaning, rest };
  }

  private once<T>(table: Map<Term, Map<string, T>>, env: Env, term: Term, work: () => T): T {
    const results = memo(table, term, () => new Map());
    return memo(results, this.keyOf(env, term), work);
  }

  private keyOf(env: Env, term: Term): string {
    return this.freeIndices(term)
      .map((index) => lookup(env, index)?.id)
      .join();
  }

  private freeIndices(term: Term): readonly number[] {
    if (term.tag === 'var') return [term.index];
    if (!this.indices.has(term)) {
      const found = new Set<number>();
      mapChildren(term, 0, (child, depth) => {
        for (const index of this.freeIndices(child)) if (index >= depth) found.add(index - depth);
        return child;
      });
      this.indices.set(term, [...found]);
    }
    return this.indices.get(term)!;
  }
}

function lookup(env: Env, index: number): Env {
  while (env && index-- > 0) env = env.rest;
  return env;
}
