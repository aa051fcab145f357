// Trees back to text that parses to the same trees.

import { Scanner } from '../syntax/lexer.ts';
import { fixityText } from '../syntax/operators.ts';
import { parseExpr, SyntaxFailure } from '../syntax/parse.ts';
import { sameTree } from '../syntax/same-tree.ts';
import type {
  Binding,
  Claim,
  Clause,
  DatatypeSyntax,
  Declaration,
  Expr,
  Mark,
  Parameter,
  Span,
} from '../syntax/tree.ts';
import { childrenOf, isClauses, mapChildren } from '../syntax/walk.ts';
import { Forms, isLambda } from './forms.ts';
import { type Doc, group, inset, layout, line, mark, softLine } from './layout.ts';
import { anywhere, at, levels, needsParentheses, type Position } from './position.ts';

export interface PrintOptions {
  /** 100 unless given; `Infinity` keeps to one line. */
  readonly width?: number | undefined;
  /** The indentation of the line on which the text starts. The first line is not padded. */
  readonly indent?: number | undefined;
  /** How many characters precede the text on its first line; `indent` unless given. */
  readonly column?: number | undefined;
  /** Parenthesise what could not stand as an `argument`, say. */
  readonly level?: keyof typeof levels | undefined;
}

const forms = new Forms();

function render(doc: Doc, { width = 100, indent = 0, column = indent }: PrintOptions): string {
  return layout(doc, { width, indent, column });
}

export function printExpr(expr: Expr, options: PrintOptions = {}): string {
  return render(forms.expr(expr, at(levels[options.level ?? 'expression'])), options);
}

/** On one line, with the offsets of `marked`, a subtree by identity; both 0 if it is not there. */
export function printMarked(expr: Expr, marked: Expr): { text: string } & Span {
  let start: number | undefined;
  let end: number | undefined;
  const wrap = (doc: Doc): Doc => [mark((at) => (start ??= at)), doc, mark((at) => (end ??= at))];
  const text = render(new Forms({ expr: marked, wrap }).expr(expr), { width: Infinity });
  return { text, start: start ?? 0, end: end ?? 0 };
}

export function printDeclaration(
  declaration: Exclude<Declaration, { kind: 'unparsed' }>,
  options: PrintOptions = {},
): string {
  return render(
    group(declaration.isPrivate ? 'private ' : '', declarationDoc(declaration), '.'),
    options,
  );
}

const markDoc = ({ mark }: { mark?: Mark | undefined }): string => (mark ? `@[${mark}] ` : '');

export function printClaim(claim: Claim, options: PrintOptions = {}): string {
  return render(group(markDoc(claim), signatureDoc(claim)), options);
}

export function printClause(clause: Omit<Clause, keyof Span>, options: PrintOptions = {}): string {
  return render(forms.clause(clause), options);
}

/** Neighbours that were written as one group stay one. A field with no name is an atom. */
function parametersDoc(parameters: readonly Parameter[], areFields = false): Doc {
  return parameters.map(({ name, erased, isImplicit, classifier }, i) => {
    if (areFields && name.text === '_' && !erased && !isImplicit)
      return [softLine(4), forms.expr(classifier, at(levels.argument))];
    const [opening, closing] = erased ? '{}' : isImplicit ? '⦃⦄' : '()';
    const isShared = (other: number): boolean => parameters[other]?.classifier === classifier;
    return [
      isShared(i - 1) ? ' ' : [softLine(4), opening!],
      name.text,
      isShared(i + 1) ? '' : [' : ', forms.expr(classifier), closing!],
    ];
  });
}

function signatureDoc({ name, parameters, classifier }: Omit<Binding, 'body'>): Doc {
  return [
    group(name.text, parametersDoc(parameters)),
    classifier ? [' : ', inset(2), forms.expr(classifier)] : '',
  ];
}

function measureDoc({ measure }: Binding): Doc {
  if (!measure) return '';
  const { fn, proofs } = measure;
  const steps = proofs.kind === 'hole' && proofs.block?.text ? [' ', forms.expr(proofs)] : '';
  return [group('@[measure ', forms.expr(fn), steps, ']'), line(0)];
}

function bindingDoc(binding: Binding): Doc {
  const { body } = binding;
  if (!isClauses(body)) return [signatureDoc(binding), ' =', line(2), forms.expr(body)];
  return [signatureDoc(binding), forms.clauses(body.clauses).map((clause) => [line(2), clause])];
}

function datatypeDoc(datatype: DatatypeSyntax): Doc {
  const constructors = datatype.constructors.map(({ name, fields, type }) => [
    line(2),
    group(`| ${name.text}`, parametersDoc(fields, true)),
    type ? [' : ', forms.expr(type)] : '',
  ]);
  return [signatureDoc(datatype), ' =', constructors];
}

const mutual = (parts: readonly Doc[]): Doc =>
  parts.map((part, i) => (i === 0 ? part : [line(0), 'with ', part]));

function declarationDoc(declaration: Exclude<Declaration, { kind: 'unparsed' }>): Doc {
  switch (declaration.kind) {
    case 'module':
      return [`module ${declaration.name.text}`, parametersDoc(declaration.parameters)];
    case 'import':
      return [
        `import ${declaration.public ? 'public ' : ''}${declaration.path.text}`,
        declaration.qualifier ? ` as ${declaration.qualifier.text}` : '',
        forms.arguments(declaration.arguments),
      ];
    case 'definition':
      return [
        measureDoc(declaration),
        `${markDoc(declaration)}${declaration.opaque ? 'opaque ' : ''}`,
        mutual([
          bindingDoc(declaration),
          ...declaration.others.map((each) => [measureDoc(each), bindingDoc(each)]),
        ]),
      ];
    case 'operator': {
      const { name, fixity, target } = declaration;
      return `${fixityText(fixity)} ${name.text} = ${target.text}`;
    }
    case 'kind':
      return bindingDoc(declaration);
    case 'data':
      return ['data ', mutual([declaration, ...declaration.others].map(datatypeDoc))];
  }
}

/**
 * The text to put in the span of `hole`, a subtree of `root`, which was parsed from `source`. It
 * has parentheses only if that place needs them, and is indented to suit the hole's line.
 */
export function printReplacement(
  source: string,
  root: Expr,
  hole: Expr,
  replacement: Expr,
  options: PrintOptions = {},
): string {
  const before = source.slice(0, hole.start);
  const lead = before.slice(Math.max(before.lastIndexOf('\n'), before.lastIndexOf('\r')) + 1);
  const margin = /^[ \t]*/.exec(lead)![0].length;
  const page = {
    indent: margin === lead.length ? margin : margin + 2,
    column: lead.length,
    ...options,
  };
  const bare = render(forms.expr(replacement), page);
  const enclosed = (): string => render(['(', forms.expr(replacement), ')'], page);
  // What follows with no space may carry on the last token, as `.two` does a name.
  const after = source.slice(hole.end, hole.end + 3);
  if (/^(?:\.?[\p{L}_\\]|[\d'-])/u.test(after) && /[^)\]}●]$/u.test(bare)) return enclosed();
  if (root === hole) {
    const position = at(levels[options.level ?? 'expression']);
    return needsParentheses(replacement, position) ? enclosed() : bare;
  }
  if (isEnclosed(source, root, hole)) return bare;

  let position: Position = anywhere;
  const wrap = (doc: Doc, found: Position): Doc => {
    position = found;
    return doc;
  };
  render(new Forms({ expr: hole, wrap }).expr(root), { width: Infinity });
  if (needsParentheses(replacement, position)) return enclosed();
  // The body of a binder, a step or a branch reaches as far as it can, however it is written.
  const parent = pathTo(root, hole).at(-1)!;
  const isBody = ['let', 'rho', 'chi', 'match'].includes(parent.kind) || isLambda(parent);
  if (isBody && childrenOf(parent).at(-1) === hole && /\s$/.test(before)) return bare;

  // The source may be written otherwise than the printer would, as in `● ≃ b` or `f●`.
  const text = source.slice(root.start, hole.start) + bare + source.slice(hole.end, root.end);
  try {
    return sameTree(parseExpr(text), replace(root, hole, replacement)) ? bare : enclosed();
  } catch (failure) {
    if (failure instanceof SyntaxFailure) return enclosed();
    throw failure;
  }
}

function isEnclosed(source: string, root: Span, hole: Span): boolean {
  if (new Scanner(source, hole.end).next().type !== ')') return false;
  const scanner = new Scanner(source.slice(0, hole.start), root.start);
  let last = '';
  for (let { type } = scanner.next(); type !== 'end'; { type } = scanner.next()) last = type;
  return last === '(';
}

/** The trees that `target` lies in, outermost first. */
function pathTo(root: Expr, target: Expr): Expr[] {
  const holds = ({ start, end }: Expr): boolean => start <= target.start && target.end <= end;
  const path: Expr[] = [];
  for (let node = root; node !== target;) {
    path.push(node);
    // The last, since in `∀ X Y : ●. T` the inner binder holds the classifier too.
    node = childrenOf(node).findLast(holds) ?? target;
  }
  return path;
}

function replace(root: Expr, target: Expr, replacement: Expr): Expr {
  const replaced = new Map([[target, replacement]]);
  for (const node of pathTo(root, target).reverse()) {
    replaced.set(
      node,
      mapChildren(node, (child) => replaced.get(child) ?? child),
    );
  }
  return replaced.get(root)!;
}
