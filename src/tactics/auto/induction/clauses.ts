// Conditional equations, and proofs of them as the search records them.

import type { Context } from '../../../elaborate/context.ts';
import type { Term } from '../../../kernel/term.ts';
import type { Expr } from '../../../syntax/tree.ts';
import {
  match,
  mix,
  type Node,
  substitute,
  type Substitution,
  supplyAvoiding,
  variablesIn,
} from './terms.ts';

export interface Equation {
  readonly left: Node;
  readonly right: Node;
}

/** A Horn clause. Without a conclusion, it says that the premises contradict one another. */
export interface Clause {
  readonly premises: readonly Equation[];
  readonly conclusion: Equation | undefined;
}

/** What a proof cites. The writer names those that the search has brought in. */
export interface Source {
  /** For a hypothesis or a lemma in scope: its instance, and the type of its conclusion. */
  readonly given?: {
    readonly cite: (context: Context, terms: readonly Expr[], premises: readonly Expr[]) => Expr;
    readonly conclusion: Term;
  };
}

/** A clause that is known for all values of `variables`. Its other variables are fixed. */
export interface Rule extends Clause {
  readonly variables: readonly Node[];
  readonly source: Source;
}

export interface Instance {
  readonly source: Source;
  readonly terms: readonly Node[];
  readonly premises: readonly Fact[];
}

/** Why two terms are equal. Nothing is needed where they compute alike. */
export type Path =
  | undefined
  | ({ readonly kind: 'instance' } & Equation & Instance)
  | ({ readonly kind: 'field'; readonly whole: Fact } & Equation)
  | { readonly kind: 'within'; readonly frame: (part: Node) => Node; readonly path: Path }
  | { readonly kind: 'then'; readonly first: Path; readonly second: Path }
  | { readonly kind: 'back'; readonly path: Path };

export interface Fact extends Equation {
  readonly path: Path;
}

export const then = (first: Path, second: Path): Path =>
  first && second ? { kind: 'then', first, second } : (first ?? second);
export const back = (path: Path): Path => path && { kind: 'back', path };
export const within = (frame: (part: Node) => Node, path: Path): Path =>
  path && { kind: 'within', frame, path };
export const flipped = ({ left, right, path }: Fact): Fact => ({
  left: right,
  right: left,
  path: back(path),
});

export function factOf({ left, right }: Equation, instance: Instance): Fact {
  return { left, right, path: { kind: 'instance', left, right, ...instance } };
}

export const assumed = (equation: Equation, source: Source): Fact =>
  factOf(equation, { source, terms: [], premises: [] });

export type Proof =
  /** The two sides compute alike. */
  | { readonly kind: 'computed' }
  /** Each side of the goal is rewritten, from the left of its fact to the right. */
  | { readonly kind: 'rewritten'; readonly left: Fact; readonly right: Fact; readonly rest: Proof }
  | { readonly kind: 'clash'; readonly fact: Fact }
  | { readonly kind: 'refuted'; readonly instance: Instance }
  | Split
  | Induction;

/** A case for each constructor. The motive replaces the subject wherever the goal shows it. */
export interface Split {
  readonly kind: 'split';
  readonly subject: Node;
  readonly cases: readonly { value: Node; equation: Source; proof: Proof }[];
}

/** Proves the goal from `premises`, for all values of `subject` and `generalised`. */
export interface Induction {
  readonly kind: 'induction';
  readonly subject: Node;
  readonly generalised: readonly Node[];
  readonly premises: readonly Fact[];
  /** With a stride of `k`, the goal is proved of `k` successive values at once. */
  readonly stride: number;
  readonly cases: readonly InductionCase[];
}

export interface InductionCase {
  readonly value: Node;
  /** One for each recursive field, or for each of the successive values. */
  readonly hypotheses: readonly Source[];
  readonly goals: readonly {
    /** The other fields of the constructors that `value` is put under, from the inside. */
    readonly outer: readonly Node[];
    readonly value: Node;
    readonly premises: readonly Source[];
    readonly proof: Proof;
  }[];
}

/** A clause with its proof, which may cite `premises`. */
export interface Lemma extends Rule {
  readonly assumptions: readonly Source[];
  readonly proof: Proof;
}

export const equationsOf = ({ premises, conclusion }: Clause): readonly Equation[] =>
  conclusion ? [conclusion, ...premises] : premises;

export const sidesOf = (equations: readonly Equation[]): Node[] => {
  const sides: Node[] = [];
  for (const { left, right } of equations) sides.push(left, right);
  return sides;
};

export const variablesOf = (clause: Clause): Node[] => variablesIn(sidesOf(equationsOf(clause)));

export const sizeOf = (clause: Clause): number =>
  sidesOf(equationsOf(clause)).reduce((sum, { size }) => sum + size, 0);

export const mapSides = ({ left, right }: Equation, visit: (side: Node) => Node): Equation => ({
  left: visit(left),
  right: visit(right),
});

export const mapClause = (clause: Clause, visit: (side: Node) => Node): Clause => ({
  conclusion: clause.conclusion && mapSides(clause.conclusion, visit),
  premises: clause.premises.map((premise) => mapSides(premise, visit)),
});

export const instantiated = (clause: Clause, by: Substitution): Clause =>
  mapClause(clause, (side) => substitute(side, by));

/** The same for terms that differ only in their variables. */
const outline = ({ fn, args }: Node): number =>
  fn.kind === 'variable' ? 0 : args.reduce((hash, part) => mix(hash, outline(part)), fn.id);

/** With its premises sorted, and its variables numbered in order. */
export function canonical({ premises, conclusion }: Clause): Clause {
  const sorted = {
    premises: premises.toSorted((a, b) => outline(a.left) - outline(b.left)),
    conclusion,
  };
  const fresh = supplyAvoiding([]);
  return instantiated(sorted, new Map(variablesOf(sorted).map((x) => [x, fresh(x.sort)])));
}

/** Two clauses with one key are all but surely the same, and a mistake only loses a conjecture. */
export const clauseKey = (clause: Clause): string =>
  sidesOf(equationsOf(clause)).reduce(
    (key, { hash }) => `${key} ${hash}`,
    clause.conclusion ? '' : '⊥',
  );

/** Whether one use of `general`, which has no premises, turns one side of `special` into the other. */
export function subsumes(general: Equation, { left, right }: Equation): boolean {
  const open = variablesIn([general.left, general.right]);
  const fits = (a: Node, b: Node): boolean => {
    const bindings = new Map<Node, Node>();
    return match(general.left, a, open, bindings) && match(general.right, b, open, bindings);
  };
  if (fits(left, right) || fits(right, left)) return true;
  const differing =
    left.fn === right.fn ? left.args.flatMap((part, i) => (part === right.args[i] ? [] : i)) : [];
  return (
    differing.length > 0 &&
    differing.every((i) => subsumes(general, { left: left.args[i]!, right: right.args[i]! }))
  );
}

function sourcesIn(proof: Proof, found: Set<Source>): void {
  const inInstance = ({ source, premises }: Instance): void => {
    found.add(source);
    for (const { path } of premises) inPath(path);
  };
  const inPath = (path: Path): void => {
    if (path?.kind === 'instance') inInstance(path);
    else if (path?.kind === 'field') inPath(path.whole.path);
    else if (path?.kind === 'then') [path.first, path.second].forEach(inPath);
    else if (path) inPath(path.path);
  };
  if (proof.kind === 'clash') inPath(proof.fact.path);
  if (proof.kind === 'refuted') inInstance(proof.instance);
  if (proof.kind === 'split') for (const each of proof.cases) sourcesIn(each.proof, found);
  if (proof.kind === 'rewritten') {
    inPath(then(proof.left.path, proof.right.path));
    sourcesIn(proof.rest, found);
  }
  if (proof.kind === 'induction') {
    for (const { path } of proof.premises) inPath(path);
    for (const each of proof.cases.flatMap(({ goals }) => goals)) sourcesIn(each.proof, found);
  }
}

/** Those of `lemmas` that the proof rests on. Each lemma cites only earlier ones. */
export function lemmasCitedBy(proof: Proof, lemmas: readonly Lemma[]): Lemma[] {
  const cited = new Set<Source>();
  sourcesIn(proof, cited);
  for (const lemma of lemmas.toReversed())
    if (cited.has(lemma.source)) sourcesIn(lemma.proof, cited);
  return lemmas.filter(({ source }) => cited.has(source));
}
