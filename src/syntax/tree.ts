// The surface tree. Terms, types and kinds share one grammar; the elaborator tells them apart.

/** UTF-16 offsets into the source text; `end` is exclusive. */
export interface Span {
  readonly start: number;
  readonly end: number;
}

/** A name where it is bound or defined. `_` binds nothing. */
export interface Name extends Span {
  readonly text: string;
}

/** `f a`, `f -a` and `f ·A`. */
export type ArgumentMode = 'plain' | 'erased' | 'type';

export interface Argument {
  readonly mode: ArgumentMode;
  readonly value: Expr;
}

/** The `@ x. T` of a rewrite or a pair. */
export interface Guide {
  readonly name: Name;
  readonly type: Expr;
}

export interface Branch extends Span {
  readonly label: Name;
  readonly fields: readonly {
    readonly mode: ArgumentMode;
    readonly name: Name;
    readonly isImplicit?: boolean;
  }[];
  readonly body: Expr;
}

/** `| p, q ➔ body`. A pattern is a name, a numeral, an application, a chain, a tuple or a list. */
export interface Clause extends Span {
  readonly patterns: readonly Expr[];
  readonly body: Expr;
  /** In `| p | q ➔ body`, the clause of `p` has the body of the next. */
  readonly sharesBody?: boolean | undefined;
}

/** A word that is a keyword unless it is in scope, with the tokens on each side of it. */
export interface Word extends Name {
  readonly previousEnd: number;
  readonly nextStart: number;
}

/** `{ STEPS }`. A step is parsed when it is run, so a faulty one spoils no other. */
export interface Block extends Span {
  readonly steps: readonly Span[];
  /** Its source, after as many spaces as there were characters before it on its line. */
  readonly text: string;
}

export interface Fixity {
  /** From 1 to 9; higher binds tighter. */
  readonly level: number;
  readonly associativity: 'left' | 'right' | 'none';
}

interface Forms {
  /** Also qualified (`M.x`), generated (`Type/f`) and kind (`𝒌x`) names. */
  name: { text: string };
  star: object;
  /** `●` and `?` have no name. `by { … }` is a hole that comes with the steps to fill it. */
  hole: { name?: string | undefined; block?: Block };
  /** With no leading zero. A `bigint` would keep trees from being written as JSON. */
  numeral: { digits: string };
  /** One variable each: `∀ X Y : ★. T` is two binders that share a classifier. */
  binder: {
    symbol: 'λ' | 'Λ' | 'Π' | '∀' | 'ι' | 'Σ';
    name: Name;
    classifier?: Expr | undefined;
    body: Expr;
    /** A `Σ` that was written `∃`. */
    isExists?: boolean | undefined;
  };
  /** A `+` here is the sum of types, which only `nestChain` tells from the operator on terms. */
  infix: {
    operator: '➔' | '➾' | '≃' | '≠' | '×' | '+';
    left: Expr;
    right: Expr;
    /** An equation that was written without braces. */
    braceless?: boolean | undefined;
    /** `left ➔ Empty`, written `¬ left`. */
    isNegation?: boolean | undefined;
  };
  /** Operands with operators between them, among which is a `+` or a declared one. */
  chain: {
    operands: readonly Expr[];
    operators: readonly Name[];
    /** Of each operand, with its parentheses. */
    extents?: readonly Span[] | undefined;
    /** That of the outermost operator, in a chain that was built. */
    fixity?: Fixity | undefined;
  };
  /** `(a, b, c)` */
  tuple: { items: readonly Expr[] };
  /** `[a; b; c]` */
  list: { items: readonly Expr[] };
  /** One that was built and `isBraced` is read as if it had been parsed. */
  apply: { fn: Expr; mode: ArgumentMode; argument: Expr; isBraced?: boolean };
  /** `⦃value⦄`, as the plain argument for an implicit parameter. */
  given: { value: Expr };
  /** `β<subject>{witness}` */
  beta: { subject?: Expr | undefined; witness?: Expr | undefined };
  /** `ρ+<occurrences> proof @ guide - body` */
  rho: {
    deep: boolean;
    occurrences?: readonly number[] | undefined;
    proof: Expr;
    guide?: Guide | undefined;
    body: Expr;
  };
  /** `φ proof - typed {erasure}` */
  phi: { proof: Expr; typed: Expr; erasure: Expr };
  symmetry: { proof: Expr };
  delta: { type?: Expr | undefined; proof: Expr };
  chi: { type?: Expr | undefined; body: Expr };
  /** `ε`, `εl`, `εr`; with a `-` they unfold only the head. */
  epsilon: { side: 'both' | 'left' | 'right'; headOnly: boolean; proof: Expr };
  /** `θ`, `θ+` (`withEquation`) and `θ<variables>`. */
  theta: {
    withEquation: boolean;
    variables?: readonly Name[] | undefined;
    head: Expr;
    arguments: readonly Argument[];
  };
  /** `[first, second @ guide]`, or the paper's `[first, second {proof}]`. */
  pair: { first: Expr; second: Expr; proof?: Expr | undefined; guide?: Guide | undefined };
  /** `pair.1`; the elaborator refuses an index other than 1 or 2. */
  view: { pair: Expr; index: number };
  /** `[x : T = t] - u` and `let x ◂ T = t in u`; `{x = t} - u` is erased. */
  let: { erased: boolean; name: Name; classifier?: Expr | undefined; value: Expr; body: Expr };
  /** `open x - t` and `close x - t` */
  opacity: { open: boolean; name: Name; body: Expr };
  /** `μ recursion. scrutinee @motive {…}`; without `recursion`, `μ'<witness>` or `σ<witness>`. */
  match: {
    recursion?: Name | undefined;
    witness?: Expr | undefined;
    scrutinee: Expr;
    motive?: Expr | undefined;
    branches: readonly Branch[];
  };
  /** `match a, b {…}`, or a `μ'` with deeper patterns. With no scrutinee, a definition's clauses. */
  cases: {
    scrutinees: readonly Expr[];
    /** The `eqn h` after each scrutinee, if any has one. */
    equations?: readonly ({ word: Word; name: Name } | undefined)[] | undefined;
    motive?: Expr | undefined;
    clauses: readonly Clause[];
    /** An `if` has clauses for `true` and `false`, and a `let` has one clause. */
    form?: 'if' | 'let' | undefined;
    /** Those of an `if` that was parsed. */
    words?: readonly Word[] | undefined;
  };
}

export type ExprOf<K extends keyof Forms> = K extends unknown
  ? Span & { readonly kind: K } & Readonly<Forms[K]>
  : never;

/** Parentheses leave no node, and lie outside the span of what they enclose. */
export type Expr = ExprOf<keyof Forms>;

/** The span of a tree that was built, not parsed. */
export const nowhere: Span = { start: 0, end: 0 };

export const shifted = ({ start, end }: Span, by: number): Span => ({
  start: start + by,
  end: end + by,
});

export const holds = (outer: Span, inner: Span): boolean =>
  outer.start <= inner.start && inner.end <= outer.end;

/** `(x : T)`, or `{x : T}` when erased, or `⦃x : T⦄` when implicit. */
export interface Parameter extends Span {
  readonly name: Name;
  readonly erased: boolean;
  readonly isImplicit?: boolean;
  readonly classifier: Expr;
}

/** `@[measure fn by { … }]` */
export interface MeasureSyntax {
  readonly fn: Expr;
  /** A block, whose text is empty if it was left out. Running it gives a list of proofs. */
  readonly proofs: Expr;
}

/** One function of a definition. */
export interface Binding {
  readonly measure?: MeasureSyntax | undefined;
  readonly name: Name;
  readonly parameters: readonly Parameter[];
  readonly classifier?: Expr | undefined;
  readonly body: Expr;
}

/** A definition that is yet to get its body. */
export type Claim = Omit<Binding, 'body'> & { readonly classifier: Expr; readonly mark?: Mark };

/** The attributes `@[simp]` and `@[trans]`, which offer a lemma to `simp` and to `calc`. */
export type Mark = 'simp' | 'trans';

/** `c A (x : B) : T`. A field with no name is called `_`, and the type may be left out. */
export interface ConstructorSyntax {
  readonly name: Name;
  readonly fields: readonly Parameter[];
  readonly type?: Expr | undefined;
}

export interface DatatypeSyntax {
  readonly name: Name;
  readonly parameters: readonly Parameter[];
  readonly classifier: Expr;
  readonly constructors: readonly ConstructorSyntax[];
}

interface DeclarationForms {
  module: { name: Name; parameters: readonly Parameter[] };
  /** `path` is as written: `Data.Nat`, `../Kit`, `lib/nat`. */
  import: {
    public: boolean;
    path: Name;
    qualifier?: Name | undefined;
    arguments: readonly Argument[];
  };
  /** `others` are those after each `with`. */
  definition: Binding & {
    opaque: boolean;
    mark?: Mark | undefined;
    others: readonly Binding[];
    /** Whether the word `match` is in it, which spares the rest a search. */
    hasMatch: boolean;
  };
  /** `infixl 6 name = target.` */
  operator: { name: Name; fixity: Fixity; target: Name };
  kind: { name: Name; parameters: readonly Parameter[]; body: Expr };
  data: DatatypeSyntax & { others: readonly DatatypeSyntax[] };
  /** Text that did not parse, with what could still be made out. */
  unparsed: {
    problem: SyntaxProblem;
    /** What the text set out to define, so that later uses cause no errors of their own. */
    names: readonly Name[];
    /** The first name's statement, if the text up to its `=` parses. */
    claim?: Claim | undefined;
    /** An import or a module header, which could have bound any name. */
    bindsUnknownNames: boolean;
  };
}

export type DeclarationOf<K extends keyof DeclarationForms> = K extends unknown
  ? Span & { readonly kind: K; readonly isPrivate?: boolean } & Readonly<DeclarationForms[K]>
  : never;

/** The span includes the closing full stop. */
export type Declaration = DeclarationOf<keyof DeclarationForms>;

export interface SyntaxProblem extends Span {
  readonly code: 'syntax' | 'limit';
  readonly message: string;
  /** Only a warning: Cedille lets a comment after the last declaration run to the end unclosed. */
  readonly tolerated?: boolean;
}
