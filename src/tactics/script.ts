// The tree of a line of tactics.

import { endOfRule, startOfToken } from '../syntax/earley.ts';
import type { SyntaxFailure } from '../syntax/failure.ts';
import type { Token } from '../syntax/lexer.ts';
import type { Block, Expr, Name, Span } from '../syntax/tree.ts';

/** One tactic with its arguments. The grammar sees to it that those of its shape are there. */
export interface Call extends Span {
  readonly kind: 'call';
  readonly name: string;
  /** The index of its first token. */
  readonly at: number;
  /** Its keywords that could be names instead. Only the goal that it runs on can tell. */
  contested?: readonly Contested[];
  readonly term?: Expr | undefined;
  readonly type?: Expr | undefined;
  readonly names?: readonly Name[];
  /** The names for each case. */
  readonly groups?: readonly (readonly Name[])[];
  readonly patterns?: readonly Pattern[];
  /** Those after `in`, which are restated in place of the goal. */
  readonly hypotheses?: readonly Name[];
  /** The name after `eqn`. */
  readonly equation?: Name;
  readonly lemmas?: readonly { readonly term: Expr; readonly reversed?: boolean }[];
  readonly links?: readonly Link[];
  readonly only?: boolean;
  readonly using?: Expr;
  readonly generalizing?: readonly Name[];
  readonly reversed?: boolean;
  readonly count?: Span & { readonly value: number };
  readonly occurrences?: readonly number[];
}

/** A part of a `calc`: an operand with the operator before it, or the proof of the link so far. */
export type Link = { readonly operator?: Name; readonly operand: Expr } | { readonly proof: Expr };

export interface Contested {
  readonly word: string;
  /** The call with that word as a name, if it parses so. */
  readonly asName: () => Call | undefined;
  /** Set if the line does not parse with the keyword. */
  readonly failure?: SyntaxFailure;
}

/** `(p, q)` or `(p | q)`. */
export interface Compound extends Span {
  readonly kind: 'tuple' | 'choice';
  readonly parts: readonly Pattern[];
}

export type Pattern = (Name & { readonly kind: 'name' }) | Compound;

export const patternNames = (pattern: Pattern): Name[] =>
  pattern.kind === 'name' ? [pattern] : pattern.parts.flatMap(patternNames);

/** One that is left out does nothing. */
type Scripts = readonly (Script | undefined)[];

export type Script =
  | Call
  | { readonly kind: 'then'; readonly first: Script; readonly second: Script }
  | (Span & { readonly kind: 'branches'; readonly first: Script; readonly each: Scripts })
  | { readonly kind: 'first'; readonly options: Scripts }
  | { readonly kind: 'try' | 'repeat'; readonly body: Script }
  | { readonly kind: 'block'; readonly block: Block };

/** A line. These forms choose among all the open goals, where a script is given one. */
export type Step =
  | Script
  | { readonly kind: 'all'; readonly body: Script }
  | {
      readonly kind: 'case';
      readonly label: Name;
      readonly names: readonly Name[];
      readonly block: Block;
    };

type Parts = Omit<Call, 'kind' | 'at' | keyof Span>;

export function call(at: number, parts: Parts): Call {
  return { kind: 'call', at, start: startOfToken(at), end: endOfRule(), ...parts };
}

export function claim(word: Token, binding: { name: Name; classifier?: Expr; body: Expr }): Parts {
  return { name: word.text, names: [binding.name], type: binding.classifier, term: binding.body };
}

export function branches(first: Script, bracket: Token, each: Scripts): Script {
  return { kind: 'branches', start: bracket.start, end: endOfRule(), first, each };
}

export function inCase(label: Name, names: readonly Name[], { block }: Token): Step {
  return { kind: 'case', label, names, block: block! };
}

export function compound(kind: Compound['kind'], parts: readonly Pattern[]): Pattern {
  const [first, last] = [parts[0]!, parts.at(-1)!];
  return first === last ? first : { kind, start: first.start, end: last.end, parts };
}

/** These were keywords from the first release on. Any other was a name first. */
const OLDEST_CLAUSES = ['using', 'generalizing', 'at'];

/** The ways to read a call where `isBound` tells the names in scope, the preferred one first. */
export function readingsOf(call: Call, isBound: (word: string) => boolean): [Call, ...Call[]] {
  let readings: [Call, ...Call[]] = [call];
  for (const { word, asName, failure } of call.contested ?? []) {
    if (failure && !isBound(word)) throw failure;
    const other = !failure && isBound(word) && asName();
    if (!other) continue;
    const more = readingsOf(other, isBound);
    readings = OLDEST_CLAUSES.includes(word) ? [...readings, ...more] : [...more, ...readings];
  }
  return readings;
}
