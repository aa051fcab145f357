// Building the tree of spans of one declaration. Its shape and its names come from the syntax, so
// an error leaves them whole; types come from elaborating it again.

import { bindersOf } from '../../core/case-tree.ts';
import { lambdas, quantify, quote } from '../../core/quote.ts';
import type { Context } from '../../elaborate/context.ts';
import { asCases, hasFields } from '../../elaborate/data/branches.ts';
import { unlessFaulty } from '../../elaborate/failure.ts';
import { headMeant, type Sort } from '../../elaborate/names.ts';
import { resolveClause } from '../../elaborate/patterns/resolve.ts';
import type { SpanRecorder } from '../../elaborate/recorder.ts';
import { type Definition, Entry } from '../../elaborate/scope.ts';
import { isLambda } from '../../elaborate/shapes.ts';
import { nestChain } from '../../elaborate/sorts.ts';
import { evaluate } from '../../kernel/evaluate.ts';
import type { Term } from '../../kernel/term.ts';
import type { Head, Value } from '../../kernel/value.ts';
import { definedNames } from '../../modules/declare.ts';
import type { Checked } from '../../modules/module.ts';
import {
  type Block,
  type Clause,
  type Expr,
  type ExprOf,
  holds,
  type Name,
  type Parameter,
  type Span,
} from '../../syntax/tree.ts';
import { childrenOf, flatten, recursionNames } from '../../syntax/walk.ts';
import type { Subgoals } from '../../tactics/run.ts';

/** A local's binder or the tactic that named it, a top-level definition, or a module's parameter. */
export type Target = SpanNode | Definition | Head;

type Role =
  'declaration' | 'expression' | 'clause' | 'pattern' | 'binder' | 'block' | 'step' | 'tactic';

/** Its span is that of the syntax tree: add the declaration's `offset` to place it. */
export class SpanNode implements Span {
  readonly start: number;
  readonly end: number;
  /** In the order of the text. An application has its head and all its arguments. */
  readonly children: SpanNode[] = [];
  /** These three are missing where elaboration did not get to, or terms are not typed. */
  sort: Sort | undefined;
  term: Term | undefined;
  type: Value | undefined;
  /** For a name, an operator or a binder. An operator has that of the name it stands for. */
  target: Target | undefined;
  /** The goals that a step or a tactic met, and those that it or a block left. */
  before: Subgoals[] | undefined;
  after: Subgoals[] | undefined;

  constructor(
    readonly role: Role,
    readonly syntax: Span,
    readonly parent: SpanNode | undefined,
    /** Its own if it was elaborated, and else the nearest around it. */
    public context: Context,
  ) {
    ({ start: this.start, end: this.end } = syntax);
    parent?.children.push(this);
  }

  /** The innermost node that has the character at `offset`. */
  at(offset: number): SpanNode | undefined {
    if (offset < this.start || offset >= this.end) return undefined;
    return this.children.reduce<SpanNode>((found, child) => child.at(offset) ?? found, this);
  }

  /** The names and binders within it, in the order of the text: all, or those of one target. */
  references(target?: Target): SpanNode[] {
    const inner = this.children.flatMap((child) => child.references(target));
    return this.target && this.target === (target ?? this.target) ? [this, ...inner] : inner;
  }
}

/** The binders around a node, innermost first. */
export type Binders =
  { readonly text: string; readonly node: SpanNode; readonly outer: Binders } | undefined;

export abstract class Builder {
  private readonly root: SpanNode;
  private readonly defined: readonly Name[];

  constructor(
    protected readonly checked: Checked,
    protected readonly recorder: SpanRecorder,
  ) {
    const { syntax, context } = checked;
    this.root = new SpanNode('declaration', syntax, undefined, context.restart());
    this.defined = definedNames(syntax);
  }

  protected abstract block(block: Block, parent: SpanNode, binders: Binders): void;

  build(): SpanNode {
    const { root } = this;
    const { syntax } = this.checked;
    const first = (syntax.kind === 'unparsed' && syntax.claim) || syntax;
    const members = 'others' in syntax ? [syntax, ...syntax.others] : [first];
    let binders: Binders;
    for (const member of members) {
      // Mutual datatypes have the parameters of the first.
      if (syntax.kind !== 'data') binders = undefined;
      const measure = 'measure' in member ? member.measure : undefined;
      this.visit(measure?.fn, root);
      if ('parameters' in member) binders = this.parameters(member.parameters, binders);
      if ('classifier' in member) this.visit(member.classifier, root, binders);
      if ('body' in member) this.visit(member.body, root, binders);
      if (measure?.proofs.kind === 'hole' && measure.proofs.block?.text)
        this.visit(measure.proofs, root, binders);
      for (const { fields, type } of 'constructors' in member ? member.constructors : [])
        this.visit(type, root, this.parameters(fields, binders));
    }
    if (syntax.kind === 'import') for (const { value } of syntax.arguments) this.visit(value, root);
    if (syntax.kind === 'operator') this.visit({ kind: 'name', ...syntax.target }, root);
    for (const name of this.defined) {
      const field = root.children.find((child) => child.syntax === name);
      const node = field ?? this.add('binder', name, root);
      const entry = this.ownEntry(name.text);
      // A field that has a projection is also its definition.
      for (const use of field ? root.references(field) : []) use.target = entry?.definition;
      this.refer(node, entry);
    }
    root.children.sort((a, b) => a.start - b.start);
    return root;
  }

  protected add(role: Role, syntax: Span, parent: SpanNode): SpanNode {
    return new SpanNode(role, syntax, parent, parent.context);
  }

  private ownEntry(text: string): Entry | undefined {
    return this.checked.outcome.bindings.find(([name]) => name === text)?.[1].meaning;
  }

  protected refer(node: SpanNode, meaning: Head | Entry | undefined): void {
    node.target = meaning instanceof Entry ? meaning.definition : meaning;
    const head = meaning && headMeant(meaning);
    if (!head) return;
    const { term, type } =
      meaning instanceof Entry ? meaning.typed : { ...head, type: head.classifier };
    node.sort ??= head.isType ? 'type' : 'term';
    node.term ??= term;
    node.type ??= type;
  }

  protected bind(name: Name, parent: SpanNode, outer: Binders): NonNullable<Binders> {
    const node = this.add('binder', name, parent);
    node.target = node;
    return { text: name.text, node, outer };
  }

  private parameters(group: readonly Parameter[], binders: Binders): Binders {
    const { header } = this.checked.outcome;
    return group.reduce((outer, { name, classifier }, i) => {
      // The names of a group share one classifier.
      const isShared = group[i + 1]?.classifier === classifier;
      const type = isShared ? undefined : this.visit(classifier, this.root, outer)?.term;
      if (name.text === '_') return outer;
      const inner = this.bind(name, this.root, outer);
      inner.node.type = type && evaluate(type);
      if (header) this.refer(inner.node, header.lookupLocal(name.text));
      return inner;
    }, binders);
  }

  /** A binder gets its variable from the first context that is recorded within its scope. */
  protected settle(binders: Binders, context: Context): void {
    if (!binders || binders.node.term) return;
    const variables = context.variables();
    for (let each: Binders = binders; each && !each.node.term; each = each.outer) {
      const { node, text } = each;
      const at = variables.findLastIndex(({ name }) => name === text);
      if (at < 0) continue;
      this.refer(node, variables.splice(at, 1)[0]);
      Object.assign(node, { context, target: node });
    }
  }

  protected name(node: SpanNode, text: string, binders: Binders): void {
    // `μ f` binds `Type/f` and `isType/f` too.
    while (binders && !recursionNames(binders.text).includes(text)) binders = binders.outer;
    const local = node.role === 'pattern' ? undefined : node.context.lookupLocal(text);
    const global = node.context.scope.lookup(text)?.meaning;
    // Inside its own declaration, a function or a datatype is a variable.
    const own = local || !global ? this.ownEntry(text) : undefined;
    if (!binders) return this.refer(node, own ?? local ?? global);
    // A match may have refined the variable, which only a recorded context can tell.
    if (node.sort) this.refer(node, local);
    else ({ sort: node.sort, term: node.term, type: node.type } = binders.node);
    node.target = binders.node.target;
  }

  private annotated(role: Role, expr: Expr, parent: SpanNode): SpanNode {
    const { context = parent.context, sort, term, type } = this.recorder.at(expr) ?? {};
    return Object.assign(this.add(role, expr, parent), { context, sort, term, type });
  }

  /** Not the parts that lie under a binder of `expr`. */
  private partsOf(expr: Expr, { context, sort }: SpanNode): Expr[] {
    if (expr.kind === 'chain')
      expr = unlessFaulty(() => nestChain(context, expr as ExprOf<'chain'>, sort)) ?? expr;
    const { head, args } = flatten(expr);
    return head !== expr
      ? [head, ...args.map(({ value }) => value)]
      : [...childrenOf(expr), ...namesOf(expr).map((name) => ({ kind: 'name', ...name }) as const)];
  }

  protected visit(
    expr: Expr | undefined,
    parent: SpanNode,
    binders?: Binders,
  ): SpanNode | undefined {
    // The `★` that a datatype leaves out has the span of its name.
    if (!expr || expr.start === expr.end || this.defined.some((name) => holds(name, expr)))
      return undefined;
    const node = this.annotated('expression', expr, parent);
    if (node.sort) this.settle(binders, node.context);
    if (expr.kind === 'name') this.name(node, expr.text, binders);
    const cases = expr.kind === 'match' && asCases(node.context, expr, hasFields);
    this.fill(node, cases || expr, binders);
    return node;
  }

  private fill(node: SpanNode, expr: Expr, binders: Binders): void {
    const bodies = new Set<Expr | undefined>();
    const under = (body: Expr, at: SpanNode, inner: Binders): void => {
      bodies.add(body);
      this.visit(body, at, inner);
    };
    if (expr.kind === 'binder' || expr.kind === 'let') {
      under(expr.body, node, this.bind(expr.name, node, binders));
      if (expr.body.kind === 'binder') bodies.add(expr.body.classifier);
      if (isLambda(expr) && !node.sort) abstracted(node);
    } else if ('guide' in expr && expr.guide) {
      under(expr.guide.type, node, this.bind(expr.guide.name, node, binders));
    } else if (expr.kind === 'match') {
      const outer = expr.recursion ? this.bind(expr.recursion, node, binders) : binders;
      for (const branch of expr.branches) {
        const clause = this.add('clause', branch, node);
        this.name(this.add('pattern', branch.label, clause), branch.label.text, undefined);
        under(
          branch.body,
          clause,
          branch.fields.reduce((x, { name }) => this.bind(name, clause, x), outer),
        );
      }
    } else if (expr.kind === 'cases') {
      for (const each of expr.equations ?? [])
        if (each) binders = this.bind(each.name, node, binders);
      let sharing: SpanNode[] = [];
      for (const each of expr.clauses) {
        const clause = this.add('clause', each, node);
        const inner = this.patterns(each, clause, binders);
        if (each.sharesBody) {
          sharing.push(...clause.references().filter(({ role }) => role === 'binder'));
          continue;
        }
        under(each.body, clause, inner);
        // The patterns before one body bind the same variables.
        for (const other of sharing) this.name(other, (other.syntax as Name).text, inner);
        sharing = [];
      }
    } else if (expr.kind === 'hole' && expr.block) this.block(expr.block, node, binders);
    for (const part of this.partsOf(expr, node))
      if (!bodies.has(part)) this.visit(part, node, binders);
    node.children.sort((a, b) => a.start - b.start);
  }

  private patterns(clause: Clause, at: SpanNode, binders: Binders): Binders {
    const { context } = at;
    const variables = unlessFaulty(() =>
      bindersOf(resolveClause(context, clause, clause.patterns.length)),
    );
    const isVariable = ({ start, text }: Name): boolean =>
      variables ? variables.some((x) => x.start === start) : !context.scope.lookup(text);
    const visit = (pattern: Expr, parent: SpanNode): void => {
      if (pattern.kind === 'name' && isVariable(pattern)) {
        binders = this.bind(pattern, parent, binders);
        return;
      }
      const node = this.annotated('pattern', pattern, parent);
      if (pattern.kind === 'name') this.name(node, pattern.text, undefined);
      for (const part of this.partsOf(pattern, node)) visit(part, node);
      node.children.sort((a, b) => a.start - b.start);
    };
    for (const pattern of clause.patterns) visit(pattern, at);
    return binders;
  }
}

/** The names in `expr` that are not expressions. */
function namesOf(expr: Expr): readonly Name[] {
  if (expr.kind === 'chain') return expr.operators;
  return expr.kind === 'opacity' ? [expr.name] : (expr.kind === 'theta' && expr.variables) || [];
}

/** Elaboration reads a chain of `λ`s in one go, so an inner one is put together from its parts. */
function abstracted(node: SpanNode): void {
  const [binder, body] = node.children;
  if (binder?.term?.tag !== 'ref' || !body?.term) return;
  const variables = [binder.term.head];
  node.sort = 'term';
  node.term = lambdas(variables, body.term);
  node.type = body.type && binder.type && evaluate(quantify(variables, quote(body.type)));
}
