// The term bank: erased terms, hash-consed so that equal ones are one object, with their normal
// forms memoised and a lexicographic path order.

import { applicationOf } from '../core/applications.ts';
import { app, lam } from '../core/build.ts';
import { erase } from '../core/erase.ts';
import { isGlobal } from '../kernel/definitions.ts';
import type { Term, TermOf } from '../kernel/term.ts';
import type { Unfolder } from '../meta/unfolding/unfolder.ts';
import type { Effort } from './effort.ts';

interface TermInfo {
  readonly id: number;
  readonly size: number;
  applied?: Map<Term, Term>;
  bound?: Term;
  normal?: Term;
  args?: Term[];
  head?: Term;
  rank?: number;
  exceeds?: Map<Term, boolean>;
}

export class TermBank {
  private readonly info = new Map<Term, TermInfo>();
  private readonly indices: Term[] = [];

  constructor(
    readonly unfolder: Unfolder,
    readonly effort: Effort,
  ) {}

  /** The term must have no `let`. */
  share(term: Term): Term {
    if (this.info.has(term)) return term;
    if (term.tag === 'app') return this.app(this.share(term.fn), this.share(term.argument));
    if (term.tag === 'var') return (this.indices[term.index] ??= this.added(term, 1));
    if (term.tag !== 'lam') return this.added(term, 1);
    const body = this.share(term.body);
    const facts = this.info.get(body)!;
    return (facts.bound ??= this.added(lam(term.name, body), facts.size + 1));
  }

  app(fn: Term, argument: Term): Term {
    const facts = this.info.get(fn)!;
    const known = (facts.applied ??= new Map<Term, Term>());
    if (!known.has(argument))
      known.set(argument, this.added(app(fn, argument), facts.size + this.size(argument)));
    return known.get(argument)!;
  }

  normal(term: Term): Term {
    const facts = this.info.get(term);
    if (!facts) return this.share(this.unfolder.term(term));
    return (facts.normal ??= this.share(this.unfolder.term(term)));
  }

  /** Both sides of an equation, erased and computed. */
  sidesOf({ left, right }: TermOf<'equation'>): [Term, Term] {
    return [this.normal(erase(left)), this.normal(erase(right))];
  }

  size(term: Term): number {
    return this.info.get(term)!.size;
  }

  headOf(term: Term): Term {
    return (this.info.get(term)!.head ??= term.tag === 'app' ? this.headOf(term.fn) : term);
  }

  argsOf(term: Term): Term[] {
    return (this.info.get(term)!.args ??= applicationOf(term).args);
  }

  /** The term, its arguments, theirs, and so on. */
  partsOf(term: Term, found = new Set<Term>()): Set<Term> {
    if (!found.has(term)) for (const part of this.argsOf(term)) this.partsOf(part, found);
    return found.add(term);
  }

  /**
   * The lexicographic path order in which later definitions stand above earlier ones, those above
   * variables, and those above constructors. Rewriting down it ends, and takes definitions apart.
   */
  exceeds(a: Term, b: Term): boolean {
    if (a === b) return false;
    const known = (this.info.get(a)!.exceeds ??= new Map());
    let result = known.get(b);
    if (result === undefined) known.set(b, (result = this.compare(a, b)));
    return result;
  }

  private compare(a: Term, b: Term): boolean {
    this.effort.spend(0.2);
    const [ours, theirs] = [this.argsOf(a), this.argsOf(b)];
    if (ours.some((part) => part === b || this.exceeds(part, b))) return true;
    const lead = this.rankOf(a) - this.rankOf(b) || ours.length - theirs.length;
    const differing = ours.findIndex((part, i) => part !== theirs[i]);
    const isAhead =
      lead === 0 ? differing >= 0 && this.exceeds(ours[differing]!, theirs[differing]!) : lead > 0;
    return isAhead && theirs.every((part) => this.exceeds(a, part));
  }

  private rankOf(term: Term): number {
    return (this.info.get(term)!.rank ??= this.rank(term));
  }

  private rank(term: Term): number {
    const head = this.headOf(term);
    if (head.tag !== 'ref') return this.info.get(head)!.id;
    const tier = !isGlobal(head.head) ? 2 : this.unfolder.isValue(term) ? 1 : 3;
    return tier * 2 ** 44 + head.head.order;
  }

  private added(term: Term, size: number): Term {
    this.info.set(term, { id: this.info.size, size });
    return term;
  }
}
