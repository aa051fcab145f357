// One call of compiled code. It is interpreted until it has run often, and then becomes JavaScript.

import type { Code, Operand } from './compile.ts';
import { type Env, extend, Head, lookup, Thunk } from './value.ts';

/** Interpreting this many runs costs about as much as generating the code. */
export const HOT = 500;
/** Larger code would gain little, and might be too much for JavaScript's parser. */
const LARGE = 100;

/** Stands for an erased variable, and for the source of a thunk that has none. */
export const absent = new Head('_');

/** Pops the parameters of `code` from `stack`, pushes its arguments and returns its function. */
export function interpret(code: Code, env: Env, stack: Thunk[]): Thunk {
  const { fn, args, repeated, steps } = code.call;
  if (++code.runs === HOT && code.arity + steps < LARGE) code.generated = generate(code);
  for (let i = 0; i < code.arity; i++) env = extend(env, stack.pop()!);
  for (let i = 0; i < repeated.length; i++) build(repeated[i]!, env).shared = true;
  for (let i = 0; i < args.length; i++) stack.push(build(args[i]!, env));
  return build(fn, env);
}

export function build(operand: Operand, env: Env): Thunk {
  if (typeof operand === 'number') return lookup(env, operand) ?? absent.thunk;
  if (!operand.code) return operand.thunk;
  const copy = operand.captures.reduceRight<Env>((rest, at) => extend(rest, build(at, env)), null);
  return new Thunk(absent.term, copy, false, operand.code);
}

/** The same, unrolled. Its text is made of ours and of numbers; all else is passed in as objects. */
function generate({ arity, call: { fn, args, repeated } }: Code): Code['generated'] {
  const constants: object[] = [Thunk, absent.term];
  const constant = (value: object): string => `c${constants.push(value) - 1}`;
  const built = (operand: Operand): string => {
    if (typeof operand === 'number')
      return operand < arity ? `x${operand}` : `env${'.rest'.repeat(operand - arity)}.thunk`;
    if (!operand.code) return constant(operand.thunk);
    const capture = (rest: string, at: number): string => `{ thunk: ${built(at)}, rest: ${rest} }`;
    return `new c0(c1, ${operand.captures.reduceRight(capture, 'null')}, false, ${constant(operand.code)})`;
  };
  const statements = [
    ...Array.from({ length: arity }, (_, i) => `const x${arity - 1 - i} = stack.pop()`),
    ...repeated.map((position) => `${built(position)}.shared = true`),
    ...args.map((argument) => `stack.push(${built(argument)})`),
    `return ${built(fn)}`,
  ];
  const text = `return (env, stack) => { ${statements.join('; ')} }`;
  try {
    return new Function(...constants.map((_, i) => `c${i}`), text)(...constants);
  } catch {
    return undefined; // Node can be told to refuse, and then the code stays interpreted.
  }
}
