// What is at a place in a checked module, what it means, and where else it is used. The source
// view, `:at` and the language server all ask here.

import { erase } from '../../core/erase.ts';
import { quote } from '../../core/quote.ts';
import type { Context } from '../../elaborate/context.ts';
import type { Definition, Entry } from '../../elaborate/scope.ts';
import type { Term } from '../../kernel/term.ts';
import { Head } from '../../kernel/value.ts';
import { definedNames } from '../../modules/declare.ts';
import { describeGoal, type GoalStyle } from '../../modules/goals.ts';
import { linesOf, type Checked, type Module } from '../../modules/module.ts';
import { outlineOf } from '../../modules/outline.ts';
import type { Workspace } from '../../modules/workspace.ts';
import type { Goal } from '../../protocol/protocol.ts';
import type { Expression, Facts, Location, Meaning, Use } from '../../protocol/reading.ts';
import { lineStart } from '../../syntax/lines.ts';
import { shifted, type Expr, holds, type Name, nowhere, type Span } from '../../syntax/tree.ts';
import type { Subgoals } from '../../tactics/run.ts';
import type { Call } from '../../tactics/script.ts';
import { tacticNamed } from '../../tactics/table.ts';
import { abridged } from '../abridge.ts';
import { holesIn, spansOf, unlessRefused } from './scripts.ts';
import { SpanNode, type Target } from './spans.ts';

/** A tactic after a `;` may meet hundreds. */
const MOST_GOALS = 30;

export const placed = (span: Span, { offset }: Checked): Span => shifted(span, offset);

const locationIn = (module: Module, span: Span): Location => ({
  path: module.path,
  ...span,
  ...linesOf(module).locate(span.start),
});

/** Where a declaration has a name that it binds. One that it generates is at its own first name. */
export function locationOf(module: Module, declaration: Checked, name: string): Location {
  const names = definedNames(declaration.syntax);
  const written = names.find(({ text }) => text === name) ?? names[0]!;
  return locationIn(module, placed(written, declaration));
}

const isDefinition = (target: Target | undefined): target is Definition =>
  target !== undefined && 'path' in target;

const isHole = ({ syntax }: SpanNode): boolean => (syntax as Expr).kind === 'hole';

/** Its methods throw `Cancelled` when the workspace is. */
export class Reader {
  constructor(
    readonly workspace: Workspace,
    readonly module: Module,
  ) {}

  /** `level` chooses among what encloses the place: 0 is the innermost. */
  at(offset: number, style: GoalStyle = {}, level = 0): Facts {
    const [declaration, innermost] = this.nodeAt(offset);
    if (!declaration) return { enclosing: [] };
    const nodes: SpanNode[] = [];
    for (let each: SpanNode | undefined = innermost; each; each = each.parent)
      if (!nodes.at(-1) || !holds(nodes.at(-1)!, each)) nodes.push(each);
    const node = nodes[Math.min(level, nodes.length - 1)]!;
    const tactic = node.role === 'tactic' ? tacticNamed((node.syntax as Call).name) : undefined;
    return {
      enclosing: nodes.map((each) => placed(each, declaration)),
      expression: this.expressionOf(node, declaration, style),
      meaning: node === innermost ? this.meaningAt(offset) : undefined,
      tactic: tactic && { usage: tactic.usage, summary: tactic.summary },
      ...this.goalsAt(node, offset, declaration, style),
    };
  }

  /** For a name, an operator, a binder, or the path of an import. */
  meaningAt(offset: number): Meaning | undefined {
    const [declaration, node] = this.nodeAt(offset);
    if (!declaration) return undefined;
    const { syntax, outcome } = declaration;
    const { target } = node;
    if (syntax.kind === 'import' && outcome.imported && node.role === 'declaration') {
      const { path, text, declarations } = outcome.imported;
      const { name, doc } = outlineOf(syntax.path.text, path, text, declarations.slice(0, 1));
      return { name, kind: 'module', location: locationIn(outcome.imported, nowhere), doc };
    }
    if (isDefinition(target)) return this.meaningOf(target);
    const header = target instanceof Head && this.module.declarations.find((x) => x.outcome.header);
    const binder = header ? this.treeOf(header).references(target)[0] : target;
    if (!(binder instanceof SpanNode)) return undefined;
    const location = locationIn(this.module, placed(binder, header || declaration));
    const kind = binder.role === 'binder' ? 'variable' : 'invented';
    return { name: (binder.syntax as Name).text, kind, location, doc: '' };
  }

  /** What a name that is written at `offset` would see. */
  surroundingsAt(offset: number): { context: Context; isInBlock: boolean } {
    const [declaration, node] = this.nodeAt(offset);
    const { declarations } = this.module;
    if (!declaration) {
      const { context } = declarations.find(({ start }) => start > offset) ?? this.module;
      return { context: context.restart(), isInBlock: false };
    }
    let part: SpanNode | undefined = node;
    while (part && part.role !== 'block') part = part.parent;
    // Between steps, it is what the step on that line has met, or else what the next will.
    const from = lineStart(this.module.text, offset) - declaration.offset;
    const step = part?.children.findLast(({ start }) => start <= offset - declaration.offset);
    const next = step && step.end > from ? step : part?.children.find(({ start }) => start >= from);
    const [goals] = (node === part && (next ? next.before : part.after)) || [];
    const { context } = (goals && holesIn(this.workspace, goals)[0]) ?? node;
    return { context: context.restart(declaration.context.scope), isInBlock: !!part };
  }

  /** Of what is named at `offset`, in the order of the text. An operator counts for its name. */
  usesAt(offset: number): Use[] {
    const [declaration, node] = this.nodeAt(offset);
    const target = node?.target;
    if (!declaration || !target) return [];
    const isIt = (other: Target | undefined): boolean => other === target;
    if (target instanceof SpanNode) return this.usesIn([declaration], isIt);
    return this.usesIn(this.mentioning(target.name, isIt), isIt);
  }

  /** Of a definition that may be another module's. */
  usesOf({ path, name }: Pick<Definition, 'path' | 'name'>): Use[] {
    const isIt = (other: Target | undefined): boolean =>
      isDefinition(other) && other.path === path && other.name === name;
    return this.usesIn(this.mentioning(name, isIt), isIt);
  }

  /** A tactic may name what its term does not, and an operator need not be spelt as its name. */
  private mentioning(name: string, isIt: (target: Target | undefined) => boolean): Checked[] {
    const { declarations, text } = this.module;
    return declarations.filter(
      ({ start, end, outcome }) =>
        text.slice(start, end).includes(name) ||
        [...outcome.lookups.values()].some((entry) => isIt(entry?.meaning.definition)),
    );
  }

  private usesIn(declarations: readonly Checked[], isIt: (target?: Target) => boolean): Use[] {
    return declarations.flatMap((declaration) =>
      this.treeOf(declaration)
        .references()
        .filter(({ target }) => isIt(target))
        .map((node) => ({ ...placed(node, declaration), isBinder: node.role === 'binder' })),
    );
  }

  private treeOf(declaration: Checked): SpanNode {
    return spansOf(this.workspace, this.module, declaration);
  }

  private nodeAt(offset: number): [Checked, SpanNode] | [undefined, undefined] {
    const found = this.module.declarations.find(
      ({ start, end }) => start <= offset && offset < end,
    );
    const node = found && this.treeOf(found).at(offset - found.offset);
    return node ? [found, node] : [undefined, undefined];
  }

  private meaningOf(definition: Definition): Meaning | undefined {
    const { name, path } = definition;
    const home = path === this.module.path ? this.module : this.workspace.open(path);
    const bound = ({ outcome }: Checked): Entry | undefined =>
      outcome.bindings.find(([text]) => text === name)?.[1];
    const candidates = home.declarations.filter(bound);
    const declaration =
      candidates.find((each) => bound(each)!.definition === definition) ?? candidates.at(-1);
    if (!declaration) return undefined;
    const { items } = outlineOf('', path, home.text, [declaration]);
    const doc = items.find((item) => item.name === name)?.doc ?? '';
    return { name, kind: 'definition', location: locationOf(home, declaration, name), doc };
  }

  private expressionOf(
    node: SpanNode,
    declaration: Checked,
    { width = Infinity, explicit = false }: GoalStyle,
  ): Expression | undefined {
    const { role, context, sort, term, type } = node;
    if (role !== 'expression' && role !== 'pattern' && role !== 'binder') return undefined;
    const shown = (make: () => Term): string | undefined =>
      unlessRefused(this.workspace, () => abridged(context, make(), { width, explicit }).text);
    return {
      ...placed(node, declaration),
      type: type && shown(() => quote(type)),
      erasure: term && sort === 'term' && !isHole(node) ? shown(() => erase(term)) : undefined,
    };
  }

  private goalsAt(
    node: SpanNode,
    offset: number,
    declaration: Checked,
    style: GoalStyle,
  ): Pick<Facts, 'goals' | 'after' | 'open'> {
    const { goals } = this.module;
    const described = (all: readonly Subgoals[] | undefined): Goal[] | undefined =>
      all
        ?.flatMap(({ state, goals }) => goals.map((id) => ({ state, goals: [id] })))
        .slice(0, MOST_GOALS)
        .flatMap((each) => holesIn(this.workspace, each))
        .map((hole) => {
          const passed = { hole, context: hole.context, declaration, ...nowhere };
          return describeGoal(goals.find((open) => open.hole === hole) ?? passed, style);
        });
    const openAt = (at: number): number | undefined => {
      const index = goals.findIndex(({ start, end }) => start <= at && at < end);
      return index < 0 ? undefined : index;
    };
    let open = openAt(offset);
    // The word `by` stands for the start of its block.
    let part: SpanNode | undefined = isHole(node) ? (node.children[0] ?? node) : node;
    const isScript = ({ role, before }: SpanNode): boolean =>
      role === 'block' || role === 'step' || !!before;
    while (part && !isScript(part)) part = part.parent;
    if (!part)
      return open === undefined ? {} : { goals: [describeGoal(goals[open]!, style)], open };
    if (part.role !== 'block')
      return { goals: described(part.before), after: described(part.after), open };
    const next = part.children.find((step) => offset < step.start + declaration.offset);
    open ??= openAt((next?.start ?? part.end - 1) + declaration.offset);
    return { goals: described(next ? next.before : part.after), open };
  }
}
