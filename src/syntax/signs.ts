// Reading ahead for the signs of a construct, which tell a keyword from a name.

import type { Scanner, Token } from './lexer.ts';
import { FIXITY_WORDS } from './operators.ts';

export const patternTypes = new Set('name qualified number - · ( ) [ ] ⦃ ⦄ , ; + infix'.split(' '));

export const definesName = (type: string): boolean => type === ':' || type === '=' || type === '◂';

/** Gives the type of each token in turn. */
export type Reader = () => string;

/** Whether names follow, and then one of `ends`. */
export function endOfNames(next: Reader, ...ends: string[]): boolean {
  let type = next();
  if (type !== 'name' && type !== 'qualified') return false;
  while (type === 'name') type = next();
  // The full stop of `λ x.x` is still a part of the name.
  return ends.includes(type === 'qualified' ? '.' : type);
}

/** After an opening bracket: whether names and a colon follow, as in a group of parameters. */
export const bindsNames = (next: Reader): boolean => endOfNames(next, ':');

/** After `match`: whether something that could be its subject follows, and then a brace. */
export function leadsToBrace(next: Reader): boolean {
  for (let depth = 0, isFirst = true; depth >= 0; isFirst = false) {
    const type = next();
    if (type === 'end' || (isFirst && /^(?:[.,;:=|➔≃≠·-]|\})$/.test(type))) return false;
    // A subject may itself begin with a brace, as an erased let does.
    if (depth === 0 && type === '{') return true;
    if (depth === 0 && /^[|;}]$/.test(type)) return false;
    if (type === '(' || type === '[') depth++;
    else if (type === ')' || type === ']') depth--;
  }
  return false;
}

/** After `let`: whether a pattern follows, and then `=`. */
export function leadsToEquals(scanner: Scanner): boolean {
  for (let count = 0; ; count++) {
    const token = scanner.next();
    const { type } = scanner.asOperator(token) ?? token;
    if (token.text === 'let') return false;
    if (!patternTypes.has(type) && type !== '{' && type !== '}') return count > 0 && type === '=';
  }
}

/** After `if`: whether a `then` follows, before anything that would end a condition. */
export function leadsToThen(scanner: Scanner): boolean {
  // A binder or a match has punctuation of its own.
  let isPlain = true;
  for (let depth = 0, token = scanner.next(); depth >= 0; token = scanner.next()) {
    const { type, text } = scanner.asOperator(token) ?? token;
    isPlain &&= !/^(?:[λΛΠ∀ιΣ∃μ@➔]|match|let|forall|exists|Pi|iota)$/.test(text);
    if (type === 'end' || (depth === 0 && isPlain && /^[.,;:=|]$/.test(type))) return false;
    if (depth === 0 && text === 'then') return true;
    if (/^[([{]$/.test(type)) depth++;
    else if (/^[)\]}]$/.test(type)) depth--;
  }
  return false;
}

/** After `private`: whether a declaration follows. */
export const leadsToDeclaration = (next: Reader): boolean =>
  /^(?:name|kindName|data|opaque|import|module|@)$/.test(next());

/** After a name: the type of the token that shows that the name is being defined, if one does. */
export function signOfDefinition(next: Reader): string | undefined {
  const type = next();
  if (type === '(' || type === '{' || type === '⦃') {
    const ahead = [next()].filter((first) => type !== '{' || first !== '{');
    return bindsNames(() => ahead.pop() ?? next()) ? ':' : undefined;
  }
  return definesName(type) ? type : undefined;
}

/** Whether `token`, and what follows it, can only be the start of an attribute or an operator. */
function beginsNotation(token: Token, next: Reader): boolean {
  if (token.type === '@') return next() === '[';
  if (token.text === 'private') return leadsToDeclaration(next);
  return token.type === 'name' && FIXITY_WORDS.has(token.text) && next() === 'number';
}

const declarationKeywords = new Set(['module', 'import', 'data', 'opaque']);

/** The type of the token that shows a declaration to begin here. */
export function beginsDeclaration(scanner: Scanner, token: Token): string | undefined {
  const reader = (): (() => string) => {
    scanner.position = token.end;
    return () => scanner.nextType();
  };
  const next = reader()();
  if (declarationKeywords.has(token.type)) return definesName(next) ? undefined : token.type;
  if (token.type === 'kindName') return next === '=' || next === '(' ? token.type : undefined;
  if (beginsNotation(token, reader())) return token.type;
  return token.type === 'name' ? signOfDefinition(reader()) : undefined;
}
