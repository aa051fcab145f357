// The tree of a line of tactics.

import { endOfRule, startOfToken } from '../syntax/earley.ts';
import type { Token } from '../syntax/lexer.ts';
import type { Expr, Name, Span } from '../syntax/tree.ts';

/** One tactic with its arguments. The grammar sees to it that those of its shape are there. */
export interface Call extends Span {
  readonly kind: 'call';
  readonly name: string;
  readonly term?: Expr | undefined;
  readonly type?: Expr | undefined;
  readonly names?: readonly Name[];
  readonly using?: Expr;
  readonly generalizing?: readonly Name[];
  readonly reversed?: boolean;
  readonly count?: Span & { readonly value: number };
  readonly occurrences?: readonly number[];
}

export type Script =
  | Call
  | { readonly kind: 'then'; readonly first: Script; readonly second: Script }
  | { readonly kind: 'try' | 'repeat'; readonly body: Script };

type Parts = Omit<Call, 'kind' | keyof Span>;

export function call(at: number, parts: Parts): Call {
  return { kind: 'call', start: startOfToken(at), end: endOfRule(), ...parts };
}

export function claim(word: Token, binding: { name: Name; classifier?: Expr; body: Expr }): Parts {
  return { name: word.text, names: [binding.name], type: binding.classifier, term: binding.body };
}
