// The graph as Core's text. Core has no local definitions in types, so a long part that is used
// twice is lambda-lifted: it becomes a definition of its own, over its free variables.

import { spend } from '../kernel/budget.ts';
import { spell, unlike } from './names.ts';
import { type Binder, erasesTo, Inexpressible, type Node, union, type Variable } from './nodes.ts';

/** In characters. What a reader must trust is lifted only when it is past reading anyway. */
const LIFTED_FROM = { statement: 4000, proof: 200 };
const LONGEST_TEXT = 50_000_000;

/** The commands that define `name`: those of its lifted parts, and its own. */
export function writeDefinition(
  name: string,
  classifier: Node,
  body: Node,
  /** Gives a lifted part a name that no definition has, and that `isTaken` does not refuse. */
  newName: (isTaken: (name: string) => boolean) => string,
): { parts: string[]; command: string } {
  const parts: string[] = [];
  const write = (node: Node, role: keyof typeof LIFTED_FROM): string =>
    new Writer(node, LIFTED_FROM[role], newName, parts).text;
  const stated = write(classifier, 'statement');
  // A term has no declared type in Core, but a variable has.
  const command =
    body.sort === 'term'
      ? `${name} = (λ it : ${stated}. it)\n  (${write(body, 'proof')}).`
      : `${name} : ${stated} =\n  ${write(body, 'statement')}.`;
  return { parts, command };
}

/** In a pure position, terms are written without their annotations. */
type Mode = 'typed' | 'pure';

/** How tightly a text holds together. */
const enum Level {
  open,
  application,
  atom,
}

interface Text {
  readonly text: string;
  readonly level: Level;
}

const tables = <T>(): Record<Mode, Map<Node, T>> => ({ typed: new Map(), pure: new Map() });

class Writer {
  readonly text: string;
  private readonly uses = tables<number>();
  private readonly texts = tables<Text>();
  private readonly globals = new Set<string>();
  private readonly locals = new Set<string>();
  private readonly names = new Map<Variable, string>();
  /** The parts that were lifted with their annotations. */
  private readonly lifted = new Map<Node, string>();
  private readonly relevant = new Map<Node, readonly Variable[]>();

  constructor(
    root: Node,
    private readonly liftedFrom: number,
    private readonly newName: (isTaken: (name: string) => boolean) => string,
    private readonly commands: string[],
  ) {
    this.count(root, 'typed');
    this.text = this.write(root, 'typed');
  }

  private count(node: Node, mode: Mode): void {
    const uses = (this.uses[mode].get(node) ?? 0) + 1;
    this.uses[mode].set(node, uses);
    if (node.tag === 'global') this.globals.add(node.name);
    // What cannot be lifted repeats its parts.
    if (uses === 1 || (uses === 2 && !isLiftable(node, mode)))
      for (const [part, position] of partsOf(node, mode)) this.count(part, position);
  }

  private write(node: Node, mode: Mode, least = Level.open): string {
    const { text, level } = this.textOf(node, mode);
    return level < least ? `(${text})` : text;
  }

  private textOf(node: Node, mode: Mode): Text {
    let known = this.texts[mode].get(node);
    if (!known) {
      spend();
      known = mode === 'typed' ? this.typed(node) : this.pure(node);
      if (known.text.length > LONGEST_TEXT)
        throw new Inexpressible('it has a type that is too large to write out');
      this.texts[mode].set(node, known);
    }
    return known;
  }

  private typed(node: Node): Text {
    const whole = this.form(node, 'typed');
    const uses = (this.uses.typed.get(node) ?? 0) + (this.uses.pure.get(node) ?? 0);
    if (uses < 2 || whole.text.length < this.liftedFrom || !isLiftable(node, 'typed')) return whole;
    const telescope = (symbol: (x: Variable) => string): string =>
      node.free.map((x) => `${symbol(x)} ${this.declaration(x, 'typed')}. `).join('');
    const binders = telescope((x) => (this.isPassedErased(node, x) ? 'Λ' : 'λ'));
    if (whole.text.length < binders.length) return whole;
    const kind = node.sort === 'type' ? ` : ${telescope(() => 'Π')}★` : '';
    const name = this.define(`${kind} = ${binders}${whole.text}`);
    this.lifted.set(node, name);
    return this.call(name, node, 'typed');
  }

  private pure(node: Node): Text {
    // Core compares two calls of one definition at a glance, and anything else by computing.
    if (this.uses.typed.has(node)) this.textOf(node, 'typed');
    const name = this.lifted.get(node);
    if (name) return this.call(name, node, 'pure');
    const kept = erasesTo(node);
    if (kept) return this.textOf(kept, 'pure');
    const whole = this.form(node, 'pure');
    const uses = this.uses.pure.get(node) ?? 0;
    if (uses < 2 || whole.text.length < this.liftedFrom || !isLiftable(node, 'pure')) return whole;
    const binders = this.relevantIn(node).map((x) => `λ ${this.names.get(x)}. `);
    return this.call(this.define(` = β<λ x. x>{${binders.join('')}${whole.text}}`), node, 'pure');
  }

  private define(rest: string): string {
    const name = this.newName((each) => this.locals.has(each));
    this.globals.add(name);
    this.commands.push(`${name}${rest}.`);
    return name;
  }

  private call(name: string, node: Node, mode: Mode): Text {
    const passed = mode === 'pure' && node.sort === 'term' ? this.relevantIn(node) : node.free;
    const args = passed.map(
      (x) => ` ${markOf(x, this.isPassedErased(node, x))}${this.names.get(x)}`,
    );
    return { text: name + args.join(''), level: args.length > 0 ? Level.application : Level.atom };
  }

  private isPassedErased(node: Node, x: Variable): boolean {
    return node.sort === 'term' && !this.relevantIn(node).includes(x);
  }

  /** The free variables of a term's erasure. */
  private relevantIn(term: Node): readonly Variable[] {
    if (term.tag === 'variable') return [term];
    let found = this.relevant.get(term);
    if (!found) {
      found = partsOf(term, 'pure')
        .map(([part]) => this.relevantIn(part))
        .reduce(union, []);
      if (term.tag === 'λ') found = found.filter((x) => x !== term.variable);
      this.relevant.set(term, found);
    }
    return found;
  }

  private form(node: Node, mode: Mode): Text {
    const open = (text: string): Text => ({ text, level: Level.open });
    const atom = (text: string): Text => ({ text, level: Level.atom });
    const operand = (part: Node): string => this.write(part, mode, Level.atom);
    const pure = (part: Node): string => this.write(part, 'pure');
    switch (node.tag) {
      case 'variable':
        return atom(this.names.get(node)!);
      case 'global':
        return atom(node.name);
      case '★':
        return atom('★');
      case '≃':
        return atom(`{${pure(node.parts[0])} ≃ ${pure(node.parts[1])}}`);
      case 'app':
      case 'erasedApp': {
        const [fn, argument] = node.parts;
        const mark = markOf(argument, node.tag === 'erasedApp');
        const text = `${this.write(fn, mode, Level.application)} ${mark}${operand(argument)}`;
        return { text, level: Level.application };
      }
      case 'pair': {
        const [first, second, type] = node.parts;
        const halves = `${this.write(first, mode)}, ${this.write(second, mode)}`;
        return atom(`[${halves} @ ${this.nameBound(type)}. ${this.write(type.body, mode)}]`);
      }
      case '.1':
      case '.2':
        return atom(operand(node.parts[0]) + node.tag);
      case 'β':
        return open(`β<${pure(node.parts[0])}>{${pure(node.parts[1])}}`);
      case 'ρ': {
        const [proof, guide, body] = node.parts;
        const guided = `${this.nameBound(guide)}. ${this.write(guide.body, 'pure', Level.application)}`;
        return open(`ρ ${operand(proof)} @ ${guided} - ${this.write(body, mode)}`);
      }
      case 'φ': {
        const [proof, typed, erasure] = node.parts;
        return open(`φ ${operand(proof)} - ${operand(typed)} {${pure(erasure)}}`);
      }
      case 'ς':
        return open(`ς ${operand(node.parts[0])}`);
      case 'δ':
        return open(`δ (∀ X : ★. X) - ${operand(node.parts[0])}`);
      default: {
        const name = this.nameBound(node);
        const isBare = mode === 'pure' && node.sort === 'term';
        const bound = isBare ? name : this.declaration(node.variable, mode);
        return open(`${node.tag} ${bound}. ${this.write(node.body, mode)}`);
      }
    }
  }

  private declaration(x: Variable, mode: Mode): string {
    return `${this.names.get(x)} : ${this.write(x.classifier!, mode, Level.application)}`;
  }

  /** The name hides nothing that the body may need, so it serves wherever the binder is written. */
  private nameBound({ variable: x, body, free }: Binder): string {
    let name = this.names.get(x);
    if (name === undefined) {
      const outer = new Set(free.map((each) => this.names.get(each)));
      const isTaken = (each: string): boolean => outer.has(each) || this.globals.has(each);
      name = body.free.includes(x) ? unlike(spell(x.name), isTaken) : '_';
      this.names.set(x, name);
      this.locals.add(name);
    }
    return name;
  }
}

const markOf = (argument: Node, isErased: boolean): string =>
  argument.sort === 'type' ? '·' : isErased ? '-' : '';

/** A definition must have a type or a kind. Any pure term can be given one, but not any guide. */
function isLiftable(node: Node, mode: Mode): boolean {
  if (node.tag === 'variable' || node.tag === 'global') return false;
  if (node.sort === 'term') return mode === 'typed' || !erasesTo(node);
  return node.sort === 'type' && mode === 'typed' && arityOf(node) === 0;
}

/** How many arguments a type, or a type of this kind, still takes. */
function arityOf(node: Node): number {
  if (node.tag === 'variable' || node.tag === 'global') return arityOf(node.classifier!);
  if (node.tag === 'app') return arityOf(node.parts[0]) - 1;
  const takesOne = node.tag === 'λ' || (node.tag === 'Π' && node.sort === 'kind');
  return takesOne ? 1 + arityOf(node.body) : 0;
}

/** The parts that are written, each with the mode of its position. */
function partsOf(node: Node, mode: Mode): (readonly [Node, Mode])[] {
  const all = (position: Mode, ...parts: Node[]): (readonly [Node, Mode])[] =>
    parts.map((part) => [part, position]);
  const kept = mode === 'pure' && erasesTo(node);
  if (kept) return all(mode, kept);
  switch (node.tag) {
    case 'variable':
    case 'global':
      return [];
    case '≃':
    case 'β':
      return all('pure', ...node.parts);
    case 'pair':
      return [...all(mode, node.parts[0], node.parts[1]), ...partsOf(node.parts[2], mode)];
    case 'ρ':
      return [...all(mode, node.parts[0], node.parts[2]), ...all('pure', node.parts[1].body)];
    case 'φ':
      return [...all(mode, node.parts[0], node.parts[1]), ...all('pure', node.parts[2])];
    default:
      if ('parts' in node) return all(mode, ...node.parts);
      if (mode === 'pure' && node.sort === 'term') return all(mode, node.body);
      return all(mode, node.variable.classifier!, node.body);
  }
}
