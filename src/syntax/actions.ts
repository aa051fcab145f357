// What the grammar's rules build. `at` is the index of the rule's first token.

import * as build from './build.ts';
import { endOfRule, endOfToken, hasToken, startOfToken } from './earley.ts';
import { overLimit, SyntaxFailure } from './failure.ts';
import type { Token } from './lexer.ts';
import { FIXITY_WORDS, isBuiltIn, nest, type Operator } from './operators.ts';
import type {
  Argument,
  ArgumentMode,
  Binding,
  Branch,
  Clause,
  ConstructorSyntax,
  DatatypeSyntax,
  Declaration,
  DeclarationOf,
  Expr,
  ExprOf,
  Guide,
  Name,
  Parameter,
  Span,
  Word,
} from './tree.ts';
import { flatten, holesOf, withoutBraces } from './walk.ts';

const span = (at: number): Span => ({ start: startOfToken(at), end: endOfRule() });

export const name = ({ text, start, end }: Token): Name => ({ text, start, end });

/** In place: one token of lookahead decides whether a list goes on, so no list is shared. */
export function append<T>(list: T[], item: T): T[] {
  list.push(item);
  return list;
}

// Declarations

type Signature = Omit<DatatypeSyntax, 'constructors'>;
type Modifiers = Partial<
  Pick<DeclarationOf<'definition'>, 'opaque' | 'mark' | 'measure' | 'isPrivate'>
>;

export function binding(
  token: Token,
  classifier: Expr | undefined,
  body: Expr,
  parameters: readonly Parameter[] = [],
): Binding {
  return { name: name(token), parameters, classifier, body };
}

export function signature(token: Token, parameters: Parameter[], classifier: Expr): Signature {
  return { name: name(token), parameters, classifier };
}

export function withBody({ name, parameters, classifier }: Signature, body: Expr): Binding {
  return { name, parameters, classifier, body };
}

export function attribute(token: Token): Modifiers {
  if (token.text === 'simp' || token.text === 'trans') return { mark: token.text };
  throw new SyntaxFailure(token, ATTRIBUTES);
}

const ATTRIBUTES = 'the attributes are `@[simp]`, `@[trans]` and `@[measure F]`';

export function measure(token: Token, fn: Expr, proofs: Expr): Modifiers {
  if (token.text !== 'measure') throw new SyntaxFailure(token, ATTRIBUTES);
  return { measure: { fn, proofs } };
}

/** The block of a measure that has none yet. It would be written before the `bracket`. */
export function noSteps({ start, end }: Token): Expr {
  return { kind: 'hole', start, end, block: { start, end, steps: [], text: '' } };
}

export function definition(
  at: number,
  { opaque = false, mark, measure, isPrivate }: Modifiers,
  [first, ...others]: Binding[],
): Declaration {
  const { name, parameters, classifier, body } = first!;
  const { start, end } = span(at);
  return {
    kind: 'definition',
    start,
    end,
    opaque,
    mark,
    ...(measure && { measure }),
    ...(isPrivate && { isPrivate }),
    name,
    parameters,
    classifier,
    body,
    others,
    hasMatch: ['match', 'if', 'letPattern'].some(hasToken),
  };
}

export function fixity(
  at: number,
  keyword: Token,
  digits: Token,
  symbol: Token,
  target: Name,
): Declaration {
  const level = Number(digits.text);
  if (level < 1 || level > 9) throw new SyntaxFailure(digits, 'a level goes from 1 to 9');
  const associativity = FIXITY_WORDS.get(keyword.text)!;
  const fixity = { level, associativity };
  return { kind: 'operator', ...span(at), name: name(symbol), fixity, target };
}

export function kind(at: number, token: Token, parameters: Parameter[], body: Expr): Declaration {
  return {
    kind: 'kind',
    ...span(at),
    name: name(token),
    parameters: allExplicit(parameters, 'a kind'),
    body,
  };
}

export function header(at: number, name: Name, parameters: Parameter[]): Declaration {
  return { kind: 'module', ...span(at), name, parameters: allExplicit(parameters, 'a module') };
}

export function importing(
  at: number,
  head: Pick<DeclarationOf<'import'>, 'public' | 'path' | 'qualifier'>,
  args: Argument[],
): Declaration {
  return { kind: 'import', ...span(at), ...head, arguments: args };
}

export function data(at: number, [first, ...others]: DatatypeSyntax[]): Declaration {
  const [stray] = others.flatMap(({ parameters }) => parameters);
  if (stray) throw new SyntaxFailure(stray, 'mutual datatypes share the parameters of the first');
  return { kind: 'data', ...span(at), ...first!, others };
}

export function hidden(word: Token, declaration: Declaration): Declaration {
  if (declaration.kind === 'import' || declaration.kind === 'module')
    throw new SyntaxFailure(word, 'only what defines a name can be private');
  return { ...declaration, start: word.start, isPrivate: true };
}

export function fields(constructor: ConstructorSyntax, more: Parameter[]): ConstructorSyntax {
  return { name: constructor.name, fields: [...constructor.fields, ...more] };
}

export function unnamed(classifier: Expr): Parameter {
  const { start, end } = classifier;
  return { start, end, name: { text: '_', start, end }, erased: false, classifier };
}

export function parameters(
  at: number,
  erased: boolean,
  names: Name[],
  classifier: Expr,
): Parameter[] {
  return names.map((name) => ({ ...span(at), name, erased, classifier }));
}

export const implicit = (at: number, names: Name[], classifier: Expr): Parameter[] =>
  parameters(at, false, names, classifier).map((each) => ({ ...each, isImplicit: true }));

function allExplicit(parameters: Parameter[], owner: string): Parameter[] {
  const stray = parameters.find(({ isImplicit }) => isImplicit);
  if (stray) throw new SyntaxFailure(stray, `the parameters of ${owner} are not inferred`);
  return parameters;
}

// Prefixes

/** A binder or the like, which takes everything on its right. */
type Wrapper = (body: Expr, end: number) => Expr;

/** An operand, whose span here includes its parentheses, and the operator after it. */
interface LeftSide extends Span {
  readonly left: Expr;
  readonly operator: Token;
}

/** The prefixes so far, last first. */
interface Prefixes {
  readonly prefix: Wrapper | LeftSide | { readonly negation: Token };
  readonly before: Prefixes | undefined;
}

export function chain(before: Prefixes | undefined, prefix: Prefixes['prefix']): Prefixes {
  return { prefix, before };
}

export function infix(at: number, left: Expr, operator: Token): LeftSide {
  return { start: startOfToken(at), end: endOfToken(operator.index - 1), left, operator };
}

/** Nests the prefixes around their last operand, from right to left. */
export function close(prefixes: Prefixes, last: Expr): Expr {
  const end = endOfRule();
  // What stands between two arrows: its last operand, and those before it, last first.
  let operand: Span & { expr: Expr } = { expr: last, start: last.start, end };
  let run: LeftSide[] = [];
  let arrow: { operator: Operator; right: Expr } | undefined;
  const whole = (): Expr => {
    const left = run.length > 0 ? chained(run.reverse(), operand) : operand.expr;
    const { start } = run[0] ?? operand;
    run = [];
    if (!arrow) return left;
    return { kind: 'infix', start, end, operator: arrow.operator, left, right: arrow.right };
  };
  for (let link: Prefixes | undefined = prefixes; link; link = link.before) {
    const { prefix } = link;
    if (typeof prefix === 'function') {
      const expr = prefix(whole(), end);
      operand = { expr, start: expr.start, end };
      arrow = undefined;
    } else if ('negation' in prefix) {
      // It takes the first operand of what follows.
      const first = run.pop();
      const extent = { start: prefix.negation.start, end: first?.end ?? operand.end };
      const expr = { ...build.negation(first?.left ?? operand.expr, prefix.negation), ...extent };
      if (first) run.push({ ...first, ...extent, left: expr });
      else operand = { ...extent, expr };
    } else if (prefix.operator.type === '➔' || prefix.operator.type === '➾') {
      arrow = { operator: prefix.operator.type, right: whole() };
      operand = { expr: prefix.left, start: prefix.start, end: prefix.end };
    } else run.push(prefix);
  }
  return whole();
}

/** Operators that the language ranks are nested at once; any other must wait for the scope. */
function chained(run: readonly LeftSide[], last: Span & { expr: Expr }): Expr {
  const operands = [...run.map(({ left }) => left), last.expr];
  const operators = run.map(({ operator }) => name(operator));
  const extents = [...run, last].map(({ start, end }) => ({ start, end }));
  if (!operators.every(({ text }) => isBuiltIn(text)))
    return { kind: 'chain', start: run[0]!.start, end: last.end, operands, operators, extents };
  return nest({ operands, operators, extents }, [], (_, second) => {
    throw new SyntaxFailure(second, 'equations do not chain; add parentheses');
  });
}

export function binder(token: Token, names: Name[], classifier: Expr | undefined): Wrapper {
  const form =
    token.type === '∃'
      ? ({ symbol: 'Σ', isExists: true } as const)
      : { symbol: token.type as ExprOf<'binder'>['symbol'] };
  return (body, end) => {
    for (let i = names.length - 1; i >= 0; i--) {
      const name = names[i]!;
      const start = i === 0 ? token.start : name.start;
      body = { kind: 'binder', start, end, ...form, name, classifier, body };
    }
    return body;
  };
}

export function applyLambda(at: number, fn: Expr, mode: ArgumentMode, lambda: Wrapper): Wrapper {
  const start = startOfToken(at);
  return (body, end) => ({ kind: 'apply', start, end, fn, mode, argument: lambda(body, end) });
}

export function local(at: number, erased: boolean, parts: Binding): Wrapper {
  const { name, classifier, body: value } = parts;
  const start = startOfToken(at);
  return (body, end) => ({ kind: 'let', start, end, erased, name, classifier, value, body });
}

export function destructuring(at: number, pattern: Expr, value: Expr): Wrapper {
  const start = startOfToken(at);
  return (body, end) => {
    const clauses = [{ start: pattern.start, end, patterns: [pattern], body }];
    return { kind: 'cases', start, end, scrutinees: [value], clauses, form: 'let' };
  };
}

const word = (token: Token): Word => ({
  ...name(token),
  previousEnd: endOfToken(Math.max(token.index - 1, 0)),
  nextStart: startOfToken(token.index + 1),
});

export function conditional(
  first: Token,
  test: Expr,
  then: Token,
  yes: Expr,
  last: Token,
): Wrapper {
  return (no, end) => {
    const words = [first, then, last].map(word);
    return { ...build.conditional(test, yes, no, [then, last]), start: first.start, end, words };
  };
}

export function opacity(at: number, open: boolean, name: Name): Wrapper {
  const start = startOfToken(at);
  return (body, end) => ({ kind: 'opacity', start, end, open, name, body });
}

export function rho(
  at: number,
  { deep, occurrences }: Pick<ExprOf<'rho'>, 'deep' | 'occurrences'>,
  proof: Expr,
  guide: Guide | undefined,
): Wrapper {
  const start = startOfToken(at);
  return (body, end) => ({ kind: 'rho', start, end, deep, occurrences, proof, guide, body });
}

export function chi(at: number, type: Expr | undefined): Wrapper {
  const start = startOfToken(at);
  return (body, end) => ({ kind: 'chi', start, end, type, body });
}

export function delta(at: number, type: Expr | undefined): Wrapper {
  const start = startOfToken(at);
  return (proof, end) => ({ kind: 'delta', start, end, type, proof });
}

// Operands

export const variable = ({ text, start, end }: Token): Expr => ({ kind: 'name', start, end, text });

export const star = ({ start, end }: Token): Expr => ({ kind: 'star', start, end });

export function hole({ text, start, end }: Token): Expr {
  return { kind: 'hole', start, end, name: text.slice(1) || undefined };
}

export function by(at: number, { block }: Token): Expr {
  return { kind: 'hole', ...span(at), block: block! };
}

function integer(token: Token, digits: string): number {
  const value = Number(digits);
  if (Number.isSafeInteger(value)) return value;
  throw overLimit(token, 'this number is too large', 15, 'digits');
}

export function numeral(token: Token): Expr {
  return {
    kind: 'numeral',
    start: token.start,
    end: token.end,
    digits: token.text.replace(/^0+(?=.)/, ''),
  };
}

export const count = (token: Token): number => integer(token, token.text);

export function apply(at: number, fn: Expr, mode: ArgumentMode, argument: Expr): Expr {
  return { kind: 'apply', start: startOfToken(at), end: endOfRule(), fn, mode, argument };
}

export function equation(at: number, left: Expr, relation: Token, right: Expr): Expr {
  const { start, end } = span(at);
  return { kind: 'infix', start, end, operator: relation.text as Operator, left, right };
}

export const given = (at: number, value: Expr): Expr => ({ kind: 'given', ...span(at), value });

export function view(at: number, pair: Expr, token: Token): Expr {
  return { kind: 'view', ...span(at), pair, index: integer(token, token.text.slice(1)) };
}

export function beta(at: number, subject: Expr | undefined, witness: Expr | undefined): Expr {
  return { kind: 'beta', ...span(at), subject, witness };
}

export function symmetry(at: number, proof: Expr): Expr {
  return { kind: 'symmetry', ...span(at), proof };
}

export function epsilon(at: number, { text }: Token, proof: Expr): Expr {
  const side = text[1] === 'l' ? 'left' : text[1] === 'r' ? 'right' : 'both';
  return { kind: 'epsilon', ...span(at), side, headOnly: text.endsWith('-'), proof };
}

export function phi(at: number, proof: Expr, typed: Expr, erasure: Expr): Expr {
  return { kind: 'phi', ...span(at), proof, typed, erasure };
}

export function theta(
  at: number,
  { withEquation, variables }: Pick<ExprOf<'theta'>, 'withEquation' | 'variables'>,
  head: Expr,
  args: Argument[],
): Expr {
  return { kind: 'theta', ...span(at), withEquation, variables, head, arguments: args };
}

export function pair(
  at: number,
  { first, second, proof }: Pick<ExprOf<'pair'>, 'first' | 'second' | 'proof'>,
  guide: Guide | undefined,
): Expr {
  return { kind: 'pair', ...span(at), first, second, proof, guide };
}

export function match(
  at: number,
  { recursion, witness }: Pick<ExprOf<'match'>, 'recursion' | 'witness'>,
  scrutinee: Expr,
  motive: Expr | undefined,
  clauses: Clause[],
): Expr {
  const branches = clauses.flatMap((clause) => asBranch(clause) ?? []);
  if (branches.length === clauses.length)
    return { kind: 'match', ...span(at), recursion, witness, scrutinee, motive, branches };
  if (recursion ?? witness) {
    const form = recursion ? 'μ' : 'a match with a witness';
    const message = `${form} takes one constructor and its variables; clauses and \`match\` take any pattern`;
    throw new SyntaxFailure(clauses.find((clause) => !asBranch(clause))!.patterns[0]!, message);
  }
  return { kind: 'cases', ...span(at), scrutinees: [scrutinee], motive, clauses };
}

/** The clause as Cedille has it, if its pattern is a name applied to names. */
function asBranch({ start, end, patterns, body, sharesBody }: Clause): Branch | undefined {
  if (sharesBody) return undefined;
  const { head, args } = flatten(patterns[0]!);
  const nameOf = ({ text, start, end }: Name): Name => ({ text, start, end });
  const fields = args.flatMap(({ mode, value }) => {
    const bare = withoutBraces(value);
    if (bare.kind !== 'name' || /[./]/.test(bare.text)) return [];
    return { mode, name: nameOf(bare), ...(bare !== value && { isImplicit: true }) };
  });
  const isSimple = patterns.length === 1 && head.kind === 'name' && fields.length === args.length;
  return isSimple ? { start, end, label: nameOf(head), fields, body } : undefined;
}

interface Subject {
  readonly scrutinee: Expr;
  readonly equation?: { word: Word; name: Name };
}

export function remembered(scrutinee: Expr, keyword: Token, token: Token): Subject {
  return { scrutinee, equation: { word: word(keyword), name: name(token) } };
}

export function cases(at: number, subjects: Subject[], clauses: Clause[]): Expr {
  const scrutinees = subjects.map(({ scrutinee }) => scrutinee);
  const equations = subjects.map(({ equation }) => equation);
  const plain = { kind: 'cases', ...span(at), scrutinees, clauses } as const;
  return equations.some(Boolean) ? { ...plain, equations } : plain;
}

export function clauses(bar: Token, clauses: Clause[]): Expr {
  return { kind: 'cases', start: bar.start, end: endOfRule(), scrutinees: [], clauses };
}

/** A hole is known by its node, and is a goal under each pattern, so each gets its own. */
export function alternatives(rows: { at: number; patterns: Expr[] }[], body: Expr): Clause[] {
  return rows.map(({ at, patterns }, i) => {
    if (i === rows.length - 1) return { ...span(at), patterns, body };
    const own = holesOf(body).length > 0 ? structuredClone(body) : body;
    return { ...span(at), patterns, body: own, sharesBody: true };
  });
}

export function sequence(at: number, kind: 'tuple' | 'list', items: Expr[]): Expr {
  return { kind, ...span(at), items };
}
