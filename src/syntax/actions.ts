// What the grammar's rules build. `at` is the index of the rule's first token.

import { endOfRule, endOfToken, startOfToken } from './earley.ts';
import { overLimit, SyntaxFailure } from './failure.ts';
import type { Token } from './lexer.ts';
import { type Operator, precedence } from './operators.ts';
import type {
  Argument,
  ArgumentMode,
  Branch,
  Declaration,
  DeclarationOf,
  Expr,
  ExprOf,
  Guide,
  Name,
  Parameter,
  Span,
} from './tree.ts';

const span = (at: number): Span => ({ start: startOfToken(at), end: endOfRule() });

export const name = ({ text, start, end }: Token): Name => ({ text, start, end });

/** In place: one token of lookahead decides whether a list goes on, so no list is shared. */
export function append<T>(list: T[], item: T): T[] {
  list.push(item);
  return list;
}

// Declarations

interface Binding {
  readonly name: Name;
  readonly classifier: Expr | undefined;
  readonly body: Expr;
}

type DataHead = Pick<DeclarationOf<'data'>, 'name' | 'parameters' | 'classifier'>;

export function binding(token: Token, classifier: Expr | undefined, body: Expr): Binding {
  return { name: name(token), classifier, body };
}

export function definition(at: number, opaque: boolean, parts: Binding): Declaration {
  const { name, classifier, body } = parts;
  const { start, end } = span(at);
  return { kind: 'definition', start, end, opaque, name, classifier, body };
}

export function kind(at: number, token: Token, parameters: Parameter[], body: Expr): Declaration {
  return { kind: 'kind', ...span(at), name: name(token), parameters, body };
}

export function header(at: number, name: Name, parameters: Parameter[]): Declaration {
  return { kind: 'module', ...span(at), name, parameters };
}

export function importing(
  at: number,
  head: Pick<DeclarationOf<'import'>, 'public' | 'path' | 'qualifier'>,
  args: Argument[],
): Declaration {
  return { kind: 'import', ...span(at), ...head, arguments: args };
}

export function dataHead(token: Token, parameters: Parameter[], classifier: Expr): DataHead {
  return { name: name(token), parameters, classifier };
}

export function data(
  at: number,
  head: DataHead,
  constructors: DeclarationOf<'data'>['constructors'],
): Declaration {
  return { kind: 'data', ...span(at), ...head, constructors };
}

export function parameter(at: number, erased: boolean, token: Token, classifier: Expr): Parameter {
  return { ...span(at), name: name(token), erased, classifier };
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
interface Chain {
  readonly prefix: Wrapper | LeftSide;
  readonly before: Chain | undefined;
}

export function chain(before: Chain | undefined, prefix: Wrapper | LeftSide): Chain {
  return { prefix, before };
}

export function infix(at: number, left: Expr, operator: Token): LeftSide {
  return { start: startOfToken(at), end: endOfToken(operator.index - 1), left, operator };
}

const strength = (side: LeftSide): number => precedence[side.operator.type as Operator];

/** Nests the prefixes around their last operand, from right to left. */
export function close(prefixes: Chain, last: Expr): Expr {
  let result = last;
  let end = endOfRule();
  // Operators whose left operand may yet grow, with all that stands on their right.
  const waiting: { side: LeftSide; right: Expr; end: number }[] = [];
  let start = 0;
  const reduce = (least: number): void => {
    while (waiting.length > 0 && strength(waiting[waiting.length - 1]!.side) >= least) {
      const next = waiting.pop()!;
      const operator = next.side.operator.type as Operator;
      end = next.end;
      result = { kind: 'infix', start, end, operator, left: result, right: next.right };
    }
  };
  for (let link: Chain | undefined = prefixes; link; link = link.before) {
    const { prefix } = link;
    if (typeof prefix === 'function') {
      reduce(0);
      result = prefix(result, end);
      start = result.start;
      continue;
    }
    const following = waiting[waiting.length - 1]?.side;
    if (
      following &&
      strength(following) === precedence['≃'] &&
      strength(prefix) === strength(following)
    ) {
      throw new SyntaxFailure(following.operator, 'equations do not chain; add parentheses');
    }
    reduce(strength(prefix));
    waiting.push({ side: prefix, right: result, end });
    ({ left: result, start, end } = prefix);
  }
  reduce(0);
  return result;
}

export function binder(token: Token, names: Name[], classifier: Expr | undefined): Wrapper {
  const symbol = token.type as ExprOf<'binder'>['symbol'];
  return (body, end) => {
    for (let i = names.length - 1; i >= 0; i--) {
      const name = names[i]!;
      const start = i === 0 ? token.start : name.start;
      body = { kind: 'binder', start, end, symbol, name, classifier, body };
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

function integer(token: Token, digits: string): number {
  const value = Number(digits);
  if (Number.isSafeInteger(value)) return value;
  throw overLimit(token, 'this number is too large', 15, 'digits');
}

export function numeral(token: Token): Expr {
  return { kind: 'numeral', start: token.start, end: token.end, value: integer(token, token.text) };
}

export function apply(at: number, fn: Expr, mode: ArgumentMode, argument: Expr): Expr {
  return { kind: 'apply', start: startOfToken(at), end: endOfRule(), fn, mode, argument };
}

export function equation(at: number, left: Expr, relation: Token, right: Expr): Expr {
  const { start, end } = span(at);
  return { kind: 'infix', start, end, operator: relation.text as Operator, left, right };
}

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
  branches: Branch[],
): Expr {
  return { kind: 'match', ...span(at), recursion, witness, scrutinee, motive, branches };
}

export function branch(at: number, label: Name, fields: Branch['fields'], body: Expr): Branch {
  return { ...span(at), label, fields, body };
}
