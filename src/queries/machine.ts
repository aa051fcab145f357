// Normal forms of erased terms, with a count of the β-steps that they took. The kernel's evaluator
// can neither count nor read a term back, and should not learn to.

import { app, bound, lam, looseOf } from '../core/build.ts';
import { literals } from '../core/numerals.ts';
import { erasureOf, type Unfolds } from '../core/reduce.ts';
import { spend } from '../kernel/budget.ts';
import type { Term, TermOf } from '../kernel/term.ts';
import type { Head } from '../kernel/value.ts';
import type { Operation } from '../meta/arithmetic.ts';

type Env = { readonly cell: Cell; readonly rest: Env } | null;

type Value =
  | { readonly kind: 'function'; readonly term: TermOf<'lam'>; readonly env: Env }
  | { readonly kind: 'free'; readonly head: Head }
  /** A variable of the normal form, by the number of binders above its own. */
  | { readonly kind: 'bound'; readonly level: number }
  | { readonly kind: 'applied'; readonly fn: Value; readonly argument: Cell }
  | { readonly kind: 'number'; readonly value: bigint }
  | Call;

/** An operation of the library, with the operands that it has been given so far. */
interface Call {
  readonly kind: 'call';
  readonly operation: Operation;
  readonly encoded: Cell;
  readonly operands: readonly Cell[];
}

/** With this, numbers are held as `BigInt`s until something other than an operation looks at them. */
export interface Arithmetic {
  readonly zero: Head;
  readonly suc: Head;
  readonly operationOf: (head: Head) => Operation | undefined;
  readonly truthValue: (holds: boolean) => Term;
  readonly numeral: (value: bigint) => Term;
}

/** A term that is evaluated at most once. */
interface Cell {
  readonly term: Term;
  env: Env;
  value: Value | undefined;
  /** Kept only if it is closed, and so the same under any binders. */
  normal: Term | undefined;
}

const cellOf = (term: Term, env: Env, value?: Value): Cell => ({
  term,
  env,
  value,
  normal: undefined,
});

function lookup(env: Env, index: number): Cell {
  while (index-- > 0) env = env!.rest;
  return env!.cell;
}

/** What to do with a value: apply it, store it, or drop it for the function or call that waited for it. */
type Frame =
  | { readonly kind: 'apply' | 'store'; readonly cell: Cell }
  | { readonly kind: 'resume'; readonly value: Value }
  | { readonly kind: 'operate'; readonly call: Call };

/** Reading back keeps its own stack too, as numerals nest deeply. */
type Task =
  | { readonly kind: 'read'; readonly cell: Cell; readonly depth: number }
  | { readonly kind: 'keep'; readonly cell: Cell }
  | { readonly kind: 'lam'; readonly name: string }
  | { readonly kind: 'app' };

export class Machine {
  /** A `let` counts as a β-step. Putting a definition for its name does not. */
  steps = 0;
  /** What `steps` was when the first head normal form was reached. */
  headSteps: number | undefined;
  private readonly definitions = new Map<Head, Cell>();

  /** By value, an argument is evaluated before the call; by need, when it is first used. */
  constructor(
    private readonly unfolds: Unfolds,
    private readonly strategy: 'value' | 'need' = 'need',
    private readonly arithmetic?: Arithmetic,
  ) {}

  normalise(term: Term): Term {
    const tasks: Task[] = [{ kind: 'read', cell: cellOf(term, null), depth: 0 }];
    const done: Term[] = [];
    for (let task; (task = tasks.pop());) {
      spend(2);
      if (task.kind === 'lam') done.push(lam(task.name, done.pop()!));
      else if (task.kind === 'app') {
        const argument = done.pop()!;
        done.push(app(done.pop()!, argument));
      } else if (task.kind === 'keep') {
        if (looseOf(done.at(-1)!) === 0) task.cell.normal = done.at(-1);
      } else if (task.cell.normal) done.push(task.cell.normal);
      else this.read(task.cell, task.depth, tasks, done);
    }
    return done[0]!;
  }

  private read(cell: Cell, depth: number, tasks: Task[], done: Term[]): void {
    let value = this.force(cell);
    tasks.push({ kind: 'keep', cell });
    while (value.kind === 'function' || value.kind === 'call') {
      if (value.kind === 'call') {
        const stack: Frame[] = [];
        value = this.run(this.encode(value, stack), stack);
        continue;
      }
      const { term, env } = value;
      const variable = cellOf(term, null, { kind: 'bound', level: depth++ });
      tasks.push({ kind: 'lam', name: term.name });
      value = this.force(cellOf(term.body, { cell: variable, rest: env }));
    }
    this.headSteps ??= this.steps;
    for (; value.kind === 'applied'; value = value.fn) {
      tasks.push({ kind: 'app' }, { kind: 'read', cell: value.argument, depth });
    }
    if (value.kind === 'bound') done.push(bound(depth - value.level - 1));
    else if (value.kind === 'free') done.push(value.head.term);
    else if (value.kind === 'number') done.push(this.arithmetic!.numeral(value.value));
  }

  private delay(term: Term, env: Env): Cell {
    if (term.tag === 'var') return lookup(env, term.index);
    if (term.tag === 'lam') return cellOf(term, null, { kind: 'function', term, env });
    if (term.tag !== 'ref') return cellOf(term, looseOf(term) === 0 ? null : env);
    const { head } = term;
    let cell = this.definitions.get(head);
    if (!cell) {
      const isDefined = head.definition && this.unfolds(head);
      cell = isDefined ? cellOf(erasureOf(head), null) : cellOf(term, null, { kind: 'free', head });
      if (isDefined && this.arithmetic) cell = this.native(head, cell, this.arithmetic);
      this.definitions.set(head, cell);
    }
    return cell;
  }

  private native(head: Head, encoded: Cell, { zero, operationOf }: Arithmetic): Cell {
    const value = head === zero ? 0n : literals.get(head)?.value;
    if (value !== undefined) return cellOf(head.term, null, { kind: 'number', value });
    const operation = operationOf(head);
    return operation
      ? cellOf(head.term, null, { kind: 'call', operation, encoded, operands: [] })
      : encoded;
  }

  /** Evaluates the next operand, or computes the result once all are numbers. */
  private operate(call: Call, stack: Frame[]): Value {
    const numbers: bigint[] = [];
    for (const operand of call.operands) {
      if (!operand.value) {
        stack.push({ kind: 'operate', call });
        return this.enter(operand, stack);
      }
      if (operand.value.kind !== 'number') return this.encode(call, stack);
      numbers.push(operand.value.value);
    }
    const value = call.operation.compute(numbers[0]!, numbers[1]!);
    if (typeof value === 'bigint') return { kind: 'number', value };
    return this.descend(this.arithmetic!.truthValue(value), null, stack);
  }

  /** Goes on with the λ-term that a call or a number stands for. */
  private encode(native: Extract<Value, { kind: 'call' | 'number' }>, stack: Frame[]): Value {
    if (native.kind === 'call') {
      for (const cell of native.operands.toReversed()) stack.push({ kind: 'apply', cell });
      return this.enter(native.encoded, stack);
    }
    const { zero, suc } = this.arithmetic!;
    if (native.value === 0n) return this.descend(erasureOf(zero), null, stack);
    const before = cellOf(suc.term, null, { kind: 'number', value: native.value - 1n });
    stack.push({ kind: 'apply', cell: before });
    return this.descend(erasureOf(suc), null, stack);
  }

  private force(cell: Cell): Value {
    const stack: Frame[] = [];
    return this.run(this.enter(cell, stack), stack);
  }

  private run(value: Value, stack: Frame[]): Value {
    for (let frame; (frame = stack.pop());) {
      spend();
      if (frame.kind === 'resume') value = frame.value;
      else if (frame.kind === 'operate') value = this.operate(frame.call, stack);
      else if (frame.kind === 'store') {
        frame.cell.value = value;
        frame.cell.env = null;
      } else if (value.kind === 'number') {
        stack.push(frame);
        value = this.encode(value, stack);
      } else if (value.kind === 'call') {
        value = { ...value, operands: [...value.operands, frame.cell] };
        if (value.operands.length === value.operation.arity) value = this.operate(value, stack);
      } else if (value.kind !== 'function') {
        value = { kind: 'applied', fn: value, argument: frame.cell };
      } else if (this.strategy === 'value' && !frame.cell.value) {
        stack.push(frame, { kind: 'resume', value });
        value = this.enter(frame.cell, stack);
      } else {
        this.steps++;
        value = this.descend(value.term.body, { cell: frame.cell, rest: value.env }, stack);
      }
    }
    return value;
  }

  private enter(cell: Cell, stack: Frame[]): Value {
    if (cell.value) return cell.value;
    stack.push({ kind: 'store', cell });
    return this.descend(cell.term, cell.env, stack);
  }

  /** Goes down to the value at the head of `term`, leaving the rest of the work on `stack`. */
  private descend(term: Term, env: Env, stack: Frame[]): Value {
    for (;;) {
      if (term.tag === 'lam') return { kind: 'function', term, env };
      if (term.tag === 'let') term = app(lam(term.name, term.body), term.value);
      if (term.tag === 'app') {
        spend();
        stack.push({ kind: 'apply', cell: this.delay(term.argument, env) });
        term = term.fn;
        continue;
      }
      const cell = this.delay(term, env);
      if (cell.value) return cell.value;
      stack.push({ kind: 'store', cell });
      ({ term, env } = cell);
    }
  }
}

/** The variables, `λ`s and applications of a normal form. A shared part counts each time. */
export function sizeOf(normal: Term): number {
  let size = 0;
  for (const rest = [normal]; rest.length > 0; size++) {
    spend();
    const term = rest.pop()!;
    if (term.tag === 'lam') rest.push(term.body);
    else if (term.tag === 'app') rest.push(term.fn, term.argument);
  }
  return size;
}
