// Rewriting to normal form, with each subterm done once. `simp`, the search and the inductive
// prover all run this loop, and say what a term, a step and its proof are.

/** `left` comes to `right`. No path is needed where they compute alike. */
export interface Derivation<T, P> {
  readonly left: T;
  readonly right: T;
  readonly path: P | undefined;
}

export abstract class Normaliser<T, P> {
  private readonly normal = new Map<T, Derivation<T, P>>();
  /** How many terms wait for the normal form of the present one. */
  protected depth = 0;

  /** The next step, if any. `trail` has the steps at this place that led to `term`. */
  protected abstract step(
    term: T,
    trail: readonly Derivation<T, P>[],
  ): Derivation<T, P> | undefined;
  /** The first derivation and then the second. */
  protected abstract joined(first: Derivation<T, P>, second: Derivation<T, P>): Derivation<T, P>;
  /** Whether a term is to be looked at; if not, it is left as it is this time. */
  protected abstract mayEnter(term: T): boolean;

  normalise(term: T): Derivation<T, P> {
    const trail: Derivation<T, P>[] = [];
    const { normal, depth } = this;
    let result: Derivation<T, P> | undefined;
    while (!(result = normal.get(term))) {
      result = { left: term, right: term, path: undefined };
      if (!this.mayEnter(term)) break;
      // A term that is met again on the way is left as it is, which ends every cycle.
      normal.set(term, result);
      this.depth++;
      const step = this.step(term, trail);
      if (!step) break;
      trail.push(step);
      term = step.right;
    }
    this.depth = depth;
    for (const step of trail.reverse()) normal.set(step.left, (result = this.joined(step, result)));
    return result;
  }
}
