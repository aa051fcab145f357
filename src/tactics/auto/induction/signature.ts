// From erased terms to first-order ones, by sort inference, monomorphisation and lambda lifting.

import { applicationOf } from '../../../core/applications.ts';
import { app, apps, erasedApp, lam, termsOf } from '../../../core/build.ts';
import { matcherOf } from '../../../core/case-tree.ts';
import { erase } from '../../../core/erase.ts';
import { headsIn } from '../../../core/inspect.ts';
import { asSuccessor, literalOf } from '../../../core/numerals.ts';
import { classifierOf } from '../../../core/quote.ts';
import { applyReducing, erasureOf } from '../../../core/reduce.ts';
import { roleOf } from '../../../core/roles.ts';
import { abstract, declare, instantiate } from '../../../core/substitute.ts';
import type { Context } from '../../../elaborate/context.ts';
import { datatypeOf } from '../../../elaborate/datatypes/view.ts';
import { isKind, type Term, type TermOf } from '../../../kernel/term.ts';
import { Head } from '../../../kernel/value.ts';
import { arityOf } from '../../../meta/unfolding/calls.ts';
import type { Unfolder } from '../../../meta/unfolding/unfolder.ts';
import { keyOf } from '../state.ts';
import type { Equation } from './clauses.ts';
import { Definer } from './definitions.ts';
import { bodiesOf, rank } from './recursion.ts';
import {
  functionShape,
  giveUp,
  resolved,
  type Shape,
  Sorts,
  typeOfKind,
  unify,
  unknown,
} from './sorts.ts';
import { Fn, make, type Node, type Sort, subtermsIn } from './terms.ts';

/** The node for each variable that a term may mention. */
export type Variables = ReadonlyMap<Head, Node>;

/** A term whose sorts are still being inferred. It is built once they all are. */
interface Inferred {
  readonly shape: Shape;
  readonly build: () => Node;
}

/** Unfolding that does not fold back, and polymorphic recursion, make symbols without end. */
const MOST_SYMBOLS = 400;

const DEEPEST_TERM = 500;

export class Signature {
  readonly sorts: Sorts;
  private readonly symbols = new Map<string, Fn>();
  private readonly undefinedYet = new Map<Fn, () => void>();
  /** The functions that closures call. */
  private readonly calls = new Set<Fn>();
  /** The variables of λs, whose bodies are only inferred, and built when the closure is defined. */
  private readonly bound = new Map<Head, Shape>();
  private readonly definer: Definer;

  /** `unfolder` sees through abbreviations. */
  constructor(context: Context, unfolder: Unfolder) {
    this.sorts = new Sorts(context);
    this.definer = new Definer(context, unfolder, (term, variables, sort) => {
      const { shape, build } = this.infer(term, variables);
      unify(shape, sort);
      return build();
    });
  }

  get context(): Context {
    return this.sorts.context;
  }

  /** With its constructors, and those of the sorts in it. */
  sortOf(shape: Shape): Sort {
    const sort = this.sorts.sortOf(shape);
    for (const part of sort.args) this.sortOf(part);
    if (sort.kind !== 'data' || sort.constructors.length > 0) return sort;
    const view = datatypeOf(this.context, sort.type) ?? giveUp();
    const constructors = view.constructors.map(({ head, fields }, index) => {
      const { shape, types } = this.instanceOf(head);
      const domain = fields.map((x) =>
        x.erased ? giveUp() : this.sorts.sortOf(this.sorts.shapeOf(classifierOf(x))),
      );
      unify(
        shape,
        domain.reduceRight<Shape>((range, x) => functionShape(x, range), sort),
      );
      return Object.assign(this.named(head, 'constructor', types, domain, sort), { index });
    });
    sort.constructors.push(...constructors);
    sort.isRecursive = view.isRecursive;
    sort.isInductive = view.encoding.kind !== 'church';
    try {
      for (const { domain } of constructors) for (const part of domain) this.sortOf(part);
    } catch (error) {
      sort.constructors.length = 0;
      throw error;
    }
    return sort;
  }

  equation(left: Term, right: Term, variables: Variables): Equation {
    const [a, b] = [left, right].map((side) => this.infer(erase(side), variables));
    unify(a!.shape, b!.shape);
    return { left: a!.build(), right: b!.build() };
  }

  /** Defines the symbols in `nodes` and all that they use, and returns those. */
  define(nodes: readonly Node[]): Set<Fn> {
    const found = new Set([...subtermsIn(nodes)].map(({ fn }) => fn));
    for (const fn of found) {
      this.undefinedYet.get(fn)?.();
      this.undefinedYet.delete(fn);
      if (fn.call) found.add(fn.call);
      for (const part of subtermsIn(bodiesOf(fn))) found.add(part.fn);
      for (const constructor of fn.sort.constructors) found.add(constructor);
    }
    for (const fn of found) rank(fn);
    return found;
  }

  private infer(term: Term, variables: Variables, depth = 0): Inferred {
    if (depth > DEEPEST_TERM) giveUp();
    const { fn, args } = applicationOf(term);
    if (term.tag === 'lam') return this.closure(term, variables, depth);
    const part = (argument: Term): Inferred => this.infer(argument, variables, depth + 1);
    if (fn.tag === 'lam') return part(applyReducing(fn, args));
    if (fn.tag === 'let') return part(apps(instantiate(fn.body, fn.value), args));
    if (fn.tag !== 'ref') return giveUp();
    if (literalOf(term)) return asSuccessor(term) === term ? giveUp() : part(asSuccessor(term));
    const role = roleOf(fn);
    if (role?.kind === 'match') {
      const subject = part(args[0] ?? giveUp());
      const { type: former, parameters } = role.datatype;
      unify(subject.shape, { kind: 'data', former, args: parameters.map(unknown) });
      return this.lifted([subject], (xs) => apps(fn, [...xs, ...args.slice(1)]), variables);
    }
    const count = matcherOf(fn)?.scrutineeCount;
    if (count !== undefined)
      return this.lifted(
        args.slice(0, count).map(part),
        (xs) => apps(fn, [...xs, ...args.slice(count)]),
        variables,
      );
    const shape = variables.get(fn.head)?.sort ?? this.bound.get(fn.head);
    const arity = shape ? 0 : arityOf(fn.head);
    if (!shape && !this.isConstant(fn.head, variables)) return part(apps(erasureOf(fn.head), args));
    let result: Inferred = shape
      ? { shape, build: () => variables.get(fn.head)! }
      : this.call(fn.head, args.slice(0, arity).map(part));
    for (const [i, argument] of args.entries()) {
      if (i < arity) continue;
      // A value that is applied is its own eliminator.
      if (resolved(result.shape).kind === 'data')
        return this.lifted([result], ([x]) => apps(x!, args.slice(i)), variables);
      result = this.applied(result, part(argument));
    }
    return result;
  }

  /** A local definition is one only if it mentions no variable. */
  private isConstant(head: Head, variables: Variables): boolean {
    if (!head.classifier || !head.definition) return giveUp();
    const isLocal = this.context.variables().includes(head);
    return !isLocal || !headsIn(erasureOf(head)).some((x) => variables.has(x) || !x.definition);
  }

  /** The shape of a definition, with an unknown for each type that it takes. */
  private instanceOf(head: Head): { shape: Shape; types: Shape[] } {
    const parameters = new Map<Head, Shape>();
    const open = (type: Term): Shape => {
      if (type.tag !== 'pi') return this.sorts.shapeOf(type, parameters);
      const x = declare(type.name, type.domain);
      if (x.isType) parameters.set(x, unknown());
      else if (type.erased) giveUp();
      const range = open(instantiate(type.body, x.term));
      return x.isType ? range : functionShape(this.sorts.shapeOf(type.domain, parameters), range);
    };
    return { shape: open(classifierOf(head)), types: [...parameters.values()] };
  }

  private call(head: Head, args: readonly Inferred[]): Inferred {
    const { shape: whole, types } = this.instanceOf(head);
    const shape = unknown();
    unify(
      whole,
      args.reduceRight((range, x) => functionShape(x.shape, range), shape),
    );
    const build = (): Node => {
      const nodes = args.map((each) => each.build());
      const [domain, sort] = [nodes.map((each) => each.sort), this.sortOf(shape)];
      const kind = args.length < arityOf(head) ? 'closure' : 'function';
      return make(this.named(head, kind, types, domain, sort), nodes);
    };
    return { shape, build };
  }

  /** A constructor is known by the time that a term mentions it, since its sort is. */
  private named(head: Head, kind: Fn['kind'], types: Shape[], domain: Sort[], sort: Sort): Fn {
    const sorts = types.map((type) => this.sorts.sortOf(type));
    const spell = (args: readonly Term[], isTyped: boolean): Term => {
      if (!isTyped) return apps(head.term, args);
      const [terms, rest] = [[...args], [...sorts]];
      let term = head.term;
      for (let type = classifierOf(head); type.tag === 'pi';) {
        const isType = isKind(type.domain);
        const argument = isType ? typeOfKind(type.domain, rest.shift()!) : terms.shift();
        if (!argument) break;
        term = isType ? erasedApp(term, argument, true) : app(term, argument);
        type = instantiate(type.body, argument);
      }
      return apps(term, terms);
    };
    return this.symbol(`${head.order} ${sorts.map(({ id }) => id)}`, kind, domain, sort, spell);
  }

  private applied(fn: Inferred, argument: Inferred): Inferred {
    const shape = unknown();
    unify(fn.shape, functionShape(argument.shape, shape));
    const build = (): Node => {
      const [f, x] = [fn.build(), argument.build()];
      const spell = (args: readonly Term[]): Term => app(args[0]!, args[1]!);
      const symbol = this.symbol('apply', 'apply', [f.sort, x.sort], f.sort.args[1]!, spell);
      return make(symbol, [f, x]);
    };
    return { shape, build };
  }

  private closure(term: TermOf<'lam'>, variables: Variables, depth: number): Inferred {
    const x = new Head(term.name);
    const domain = unknown();
    this.bound.set(x, domain);
    const body = this.infer(instantiate(term.body, x.term), variables, depth + 1);
    const shape = functionShape(domain, body.shape);
    return { shape, build: () => this.abstracted('closure', term, variables, shape) };
  }

  private lifted(
    subjects: readonly Inferred[],
    frame: (xs: Term[]) => Term,
    variables: Variables,
  ): Inferred {
    const shape = unknown();
    const build = (): Node => {
      const own = new Map(subjects.map((subject) => [new Head('x'), subject.build()]));
      const term = frame(termsOf([...own.keys()]));
      return this.abstracted('match', term, new Map([...variables, ...own]), shape);
    };
    return { shape, build };
  }

  /** `term` as a new symbol, applied to the variables that it mentions. */
  private abstracted(kind: Fn['kind'], term: Term, variables: Variables, shape: Shape): Node {
    const free = headsIn(term).filter((x) => variables.has(x));
    const template = free.reduceRight((body, x) => lam(x.name, abstract(body, x)), term);
    const args = free.map((x) => variables.get(x)!);
    const domain = args.map(({ sort }) => sort);
    const spell = (parts: readonly Term[]): Term => applyReducing(template, parts);
    return make(this.symbol(keyOf(template), kind, domain, this.sortOf(shape), spell), args);
  }

  private symbol(
    name: string,
    kind: Fn['kind'],
    domain: Sort[],
    sort: Sort,
    spell: Fn['spell'],
  ): Fn {
    const key = `${name} : ${[...domain, sort].map(({ id }) => id)}`;
    const known = this.symbols.get(key);
    if (known) return known;
    if (this.symbols.size > MOST_SYMBOLS) giveUp();
    const fn = new Fn(this.symbols.size + 1, kind, domain, sort, spell);
    this.symbols.set(key, fn);
    if (kind === 'function' || kind === 'match')
      this.undefinedYet.set(fn, () =>
        this.definer.define(fn, kind === 'function' && !this.calls.has(fn)),
      );
    if (kind === 'closure') {
      const [argument, range] = sort.args as [Sort, Sort];
      fn.call = this.symbol(
        `call ${key}`,
        'function',
        [...domain, argument],
        range,
        (args, typed) => app(spell(args.slice(0, -1), typed), args.at(-1)!),
      );
      this.calls.add(fn.call);
    }
    return fn;
  }
}
