// Whether two printed expressions are the same up to layout, bound names and choices of display,
// so that a recording outlives changes to the printer.

import type { Operators } from '../syntax/desugar.ts';
import { NOTATION } from '../syntax/notation.ts';
import { SyntaxFailure, parseExpr } from '../syntax/parse.ts';
import type { Expr, Guide, Name } from '../syntax/tree.ts';
import { readingsOf, type Sort } from './readings.ts';

/** An expression with bound names numbered and notation spelled out. */
interface Shape {
  head: string;
  parts: Shape[];
  /** A type argument or an erased argument of a term, which a printer may leave out. */
  optional?: boolean;
  /** A type argument of a type. */
  isType?: boolean;
  /** The head was written as notation, which shows no qualifier. */
  isNotation?: boolean;
}

export function sameExpression(a: string, b: string, operators: Operators = new Map()): boolean {
  const [left, right] = [parse(a), parse(b)];
  if (!left || !right) return a.replace(/\s+/g, '') === b.replace(/\s+/g, '');
  return same(shapeOf(left, [], 'either', operators), shapeOf(right, [], 'either', operators));
}

/**
 * Whether `text` has `phrase`, a piece of a message that was recorded with names where there is now
 * notation. A piece need not parse, so both are compared by their words, brackets aside.
 */
export function hasPhrase(text: string, phrase: string, operators: Operators): boolean {
  const symbols = new Map([...operators].map(([symbol, { name }]) => [name, symbol]));
  symbols.set(NOTATION.pair, ',');
  const words = (source: string, known = symbols): string =>
    infixed(withoutLists(source).match(/[()[\]{},]|[^\s()[\]{},]+/g) ?? [], known).join(' ');
  const isOld = words(phrase) !== words(phrase, new Map()) || /\bnil\b/.test(phrase);
  const untyped = phrase.replace(/ ·(?:\([^()]*\)|[^\s()]+)(?= \S)/g, '');
  if (untyped !== phrase && words(text).includes(words(untyped))) return true;
  return isOld && words(text).includes(words(phrase));

  function withoutLists(source: string): string {
    const cons = ` ${symbols.get(NOTATION.cons) ?? '::'} `;
    const spelled = source.replace(/\[([^[\]=]*)\]/g, (_, items: string) =>
      items === '' ? NOTATION.nil : `(${[...items.split(';'), NOTATION.nil].join(cons)})`,
    );
    return spelled === source ? source : withoutLists(spelled);
  }
}

/** The tokens without parentheses, and with the symbol for a name between its two arguments. */
function infixed(tokens: readonly string[], symbols: ReadonlyMap<string, string>): string[] {
  const levels: string[][][] = [[]];
  const closed = (atoms: string[][]): string[] => {
    for (let i = 0; i + 2 < atoms.length; i++) {
      const symbol = symbols.get(atoms[i]!.join(' '));
      if (symbol) atoms.splice(i, 2, atoms[i + 1]!, [symbol]);
    }
    return atoms.flat();
  };
  for (const token of tokens) {
    if (token === '(') levels.push([]);
    else if (token !== ')') levels.at(-1)!.push([token]);
    else if (levels.length > 1) levels.at(-2)!.push(closed(levels.pop()!));
  }
  return levels.flatMap(closed);
}

function parse(text: string): Expr | undefined {
  try {
    return parseExpr(text);
  } catch (failure) {
    if (failure instanceof SyntaxFailure) return undefined;
    throw failure;
  }
}

/** The head of a shape whose parts are its readings. */
const ANY_OF = '(any of)';

const bare = (name: string): string => name.replace(/^(?:[^.]+\.)+(?=.)/, '');

function same(a: Shape, b: Shape): boolean {
  if (a.head === ANY_OF) return a.parts.some((reading) => same(reading, b));
  if (b.head === ANY_OF) return same(b, a);
  const headOf = ({ head }: Shape): string => (a.isNotation || b.isNotation ? bare(head) : head);
  if (headOf(a) !== headOf(b)) return false;
  // Only one side may have hidden anything: `nil ·A` is not `nil ·B`.
  const [long, short] = a.parts.length >= b.parts.length ? [a.parts, b.parts] : [b.parts, a.parts];
  const align = (i: number, j: number): boolean => {
    if (i === long.length) return j === short.length;
    if (long.length - i > short.length - j && long[i]!.optional && align(i + 1, j)) return true;
    return j < short.length && same(long[i]!, short[j]!) && align(i + 1, j + 1);
  };
  return align(0, 0);
}

const node = (head: string, ...parts: Shape[]): Shape => ({ head, parts });
const notation = (head: string, ...parts: Shape[]): Shape => ({ head, parts, isNotation: true });
const optional = (shape: Shape): Shape => ({ ...shape, optional: true });

function shapeOf(expr: Expr, bound: readonly string[], sort: Sort, operators: Operators): Shape {
  const under = (names: readonly (Name | undefined)[], body: Expr, inner = sort): Shape =>
    shapeOf(body, [...bound, ...names.map((name) => name?.text ?? '_')], inner, operators);
  const term = (part: Expr): Shape => shapeOf(part, bound, 'term', operators);
  const type = (part: Expr): Shape => shapeOf(part, bound, 'type', operators);
  const annotation = (part: Expr | undefined): Shape[] => (part ? [optional(type(part))] : []);
  const guide = (part: Guide | undefined): Shape[] =>
    part ? [optional(under([part.name], part.type, 'type'))] : [];

  switch (expr.kind) {
    case 'name': {
      const level = bound.lastIndexOf(expr.text);
      if (level >= 0) return node(`#${level}`);
      const operator = operators.get(expr.text);
      if (operator) return notation(operator.name);
      return node(bare(expr.text) === NOTATION.zero ? '0' : expr.text);
    }
    case 'star':
    case 'hole':
      return node(`(${expr.kind})`);
    case 'numeral':
      return node(expr.digits);
    case 'binder': {
      const { symbol, name, classifier, body } = expr;
      if (symbol === 'λ' || symbol === 'Λ')
        return node(symbol, ...annotation(classifier), under([name], body));
      const [domain, range] = [
        classifier ? type(classifier) : node('_'),
        under([name], body, 'type'),
      ];
      if (symbol === 'Σ') return notation(NOTATION.Σ, domain, node('λ', optional(domain), range));
      return node(symbol, domain, range);
    }
    case 'infix': {
      const { operator, left, right } = expr;
      if (operator === '≃') return node('≃', term(left), term(right));
      if (operator === '≠')
        return node('Π', node('≃', term(left), term(right)), notation(NOTATION['≠']));
      if (operator === '×') return notation(NOTATION['×'], type(left), type(right));
      if (operator === '+') return notation(NOTATION['+'], type(left), type(right));
      return node(operator === '➔' ? 'Π' : '∀', type(left), under([undefined], right, 'type'));
    }
    case 'apply': {
      const fn = expr.fn.kind === 'chain' ? term(expr.fn) : under([], expr.fn);
      const argument = expr.mode === 'type' ? type(expr.argument) : term(expr.argument);
      if (
        bare(fn.head) === NOTATION.successor &&
        fn.parts.length === 0 &&
        /^\d+$/.test(argument.head)
      )
        return node(String(Number(argument.head) + 1));
      // A type hides its type arguments only where a term follows them.
      const hidden = sort === 'term' ? optional(argument) : { ...argument, isType: true };
      const last = expr.mode === 'plain' ? argument : hidden;
      if (expr.mode === 'plain') fn.parts = fn.parts.map((x) => (x.isType ? optional(x) : x));
      const isSpine = ['name', 'apply', 'chain', 'tuple', 'list'].includes(expr.fn.kind);
      return isSpine ? { ...fn, parts: [...fn.parts, last] } : node('(apply)', fn, last);
    }
    case 'beta':
      return node('β', ...annotation(expr.subject), ...(expr.witness ? [term(expr.witness)] : []));
    case 'rho':
      return node('ρ', term(expr.proof), ...guide(expr.guide), term(expr.body));
    case 'phi':
      return node('φ', term(expr.proof), term(expr.typed), term(expr.erasure));
    case 'symmetry':
    case 'epsilon':
      return node(`(${expr.kind})`, term(expr.proof));
    case 'delta':
      return node('δ', ...annotation(expr.type), term(expr.proof));
    case 'chi':
      return node('χ', ...annotation(expr.type), term(expr.body));
    case 'theta':
      return node('θ', term(expr.head), ...expr.arguments.map(({ value }) => term(value)));
    case 'pair':
      return node('(pair)', term(expr.first), term(expr.second), ...guide(expr.guide));
    case 'given':
      return optional(term(expr.value));
    case 'view':
      return node(`.${expr.index}`, term(expr.pair));
    case 'let':
      return node(
        '(let)',
        ...annotation(expr.classifier),
        term(expr.value),
        under([expr.name], expr.body),
      );
    case 'opacity':
      return node(`(${expr.open ? 'open' : 'close'} ${expr.name.text})`, term(expr.body));
    case 'chain': {
      const readings = readingsOf(expr, sort, operators).map((each) => under([], each));
      if (readings.length > 0)
        return readings.length > 1 ? node(ANY_OF, ...readings) : readings[0]!;
      return node(expr.operators.map(({ text }) => text).join(' '), ...expr.operands.map(term));
    }
    case 'tuple':
      return expr.items.map(term).reduceRight((rest, item) => notation(NOTATION.pair, item, rest));
    case 'list':
      return expr.items
        .map(term)
        .reduceRight((rest, item) => notation(NOTATION.cons, item, rest), notation(NOTATION.nil));
    case 'cases': {
      const clauses = expr.clauses.map(({ patterns, body }) =>
        node('|', ...patterns.map(term), term(body)),
      );
      return node('match', ...expr.scrutinees.map(term), ...clauses);
    }
    case 'match': {
      const branches = expr.branches.map(({ label, fields, body }) =>
        node(
          `|${label.text}`,
          under([expr.recursion, ...fields.map(({ name }) => name)], body, 'term'),
        ),
      );
      return node(
        expr.recursion ? 'μ' : 'σ',
        term(expr.scrutinee),
        ...annotation(expr.motive),
        ...branches,
      );
    }
  }
}
