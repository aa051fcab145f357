// Erasure and closure conversion, in one pass that never enters an erased part.

import { perBudget, spend } from './budget.ts';
import { type Term, type TermOf, unannotated } from './term.ts';
import type { Env, Thunk } from './value.ts';

/** `fn args`, erased. A position counts through the parameters, innermost first, then the captures. */
export interface Call {
  readonly fn: Operand;
  /** The last one first, as they are pushed. */
  readonly args: readonly Operand[];
  /** The positions that it mentions more than once. */
  readonly repeated: readonly number[];
  readonly steps: number;
}

/** A position, a head's own thunk, or how to make a new thunk. */
export type Operand = number | { readonly code: undefined; readonly thunk: Thunk } | Template;

/** Code that runs on a copy of just these positions, and so keeps nothing else alive. */
export type Template = { readonly code: Code; readonly captures: readonly number[] };

/** A call under `arity` many `λ`s. Given one argument, the outermost `lambda` leaves `body`. */
export class Code {
  readonly arity: number;
  runs = 0;
  generated: ((env: Env, stack: Thunk[]) => Thunk) | undefined = undefined;

  constructor(
    readonly call: Call,
    readonly lambda?: TermOf<'lam'>,
    readonly body?: Code,
  ) {
    this.arity = body ? body.arity + 1 : 0;
  }
}

/** Enough that an ordinary call costs only its applications, while a very wide one costs more. */
const USES_PER_STEP = 8;

/** Terms share their parts, and each part is compiled once by each budget that runs it. */
const templates = perBudget(() => new WeakMap<Term, Template>());

/** The template captures the loose variables of `term`, by their indices. */
export function compile(term: Term): Template {
  let template = templates().get(term);
  if (!template) templates().set(term, (template = translate(term)));
  return template;
}

function translate(term: Term): Template {
  const lambdas: TermOf<'lam'>[] = [];
  /** For each binder passed, how many `λ`s it completes, or 0 if it is erased. */
  const binders: number[] = [];
  const captures: number[] = [];
  const args: Operand[] = [];
  const used: number[] = [];
  const repeated: number[] = [];

  const positionOf = (index: number): number => {
    const binder = binders.at(-1 - index);
    if (binder) return lambdas.length - binder;
    // No checked erasure mentions an erased variable, so it is put beyond every environment.
    const loose = binder === 0 ? Infinity : index - binders.length;
    if (!captures.includes(loose)) captures.push(loose);
    return lambdas.length + captures.indexOf(loose);
  };
  const use = (index: number): number => {
    const position = positionOf(index);
    (used.includes(position) ? repeated : used).push(position);
    return position;
  };
  const operand = (part: Term): Operand => {
    if (part.tag === 'var') return use(part.index);
    if (part.tag === 'ref') return { code: undefined, thunk: part.head.thunk };
    const inner = compile(part);
    spend(inner.captures.length);
    return { code: inner.code, captures: inner.captures.map(use) };
  };

  for (; ; spend()) {
    term = unannotated(term);
    if (term.tag === 'app') {
      args.push(operand(unannotated(term.argument)));
      term = term.fn;
    } else if (term.tag === 'lam' && args.length === 0) {
      binders.push(lambdas.push(term));
      term = term.body;
    } else if (term.tag === 'erasedLam' || (term.tag === 'let' && term.erased)) {
      binders.push(0);
      term = term.body;
    } else if (term.tag === 'let') {
      args.push(operand(unannotated(term.value)));
      term = { tag: 'lam', name: term.name, body: term.body };
    } else if (term.tag === 'var' || term.tag === 'ref' || term.tag === 'lam') break;
    else throw new TypeError('a type stands where a term must');
  }
  const fn = operand(term);
  const steps = Math.max(args.length, Math.floor((used.length + repeated.length) / USES_PER_STEP));
  const call = { fn, args, repeated, steps };
  const code = lambdas.reduceRight((body, lambda) => new Code(call, lambda, body), new Code(call));
  return { code, captures };
}
