// The shapes of typed lines, as far as the faces must know them without parsing.

import { expandHome } from '../io/paths.ts';
import { backslashWords } from '../syntax/spellings.ts';

const DEFINITION =
  /^\s*(?:data\s+[^\s:]+|@\[|infix[lr]?\s+\d|(?:opaque\s+)?[^\s:=◂;()]+\s*(?:[:◂](?!:)|=(?![=>])|[({][^:(){}]+:(?!:)))/u;
/** A tactic's argument that only looks like a group of parameters: a binder, or an erased let. */
const ARGUMENT =
  /^\s*(?:\S+?\s*[({]\s*(?:[λΛΠ∀ιΣ∏\\]|(?:forall|Pi|iota|let)\s+[^\s:])|(?:exact|refine)\s*\{)/u;
const PUNCTUATION = /\\[A-Za-z]*|\b(?:forall|Pi|iota)\b|μ'|[λΛΠ∀ιΣμ∏µ([{}\])]|\.(?!\d)/gu;
const BINDER = /^(?:[λΛΠ∀ιΣμ∏µ]|forall|Pi|iota|\\.*)$/u;

export const NAME_AT_END = /(?:(?![λΛΠιΣβρφςδχμσθε])[\p{L}_])[\p{L}\p{N}_'./-]*$|$/u;
/** A bar counts only in the brackets after a semicolon or `first`, and not in a pattern there. */
export const TACTIC_COMES_NEXT =
  /(?:^|;|(?:\bby|\bcase\s[^{}]*|^\s*)\s*\{(?:[^{}]*\n)?|(?:;|\bfirst)\s*\[(?:[^[\]()]|\([^()]*\)|\[[^[\]]*\])*\|)(?:[\s([]|all\s|try\s|repeat\s|first(?=\s*\[))*$/;

export function isBlank(line: string): boolean {
  return /^\s*(?:--.*)?$/.test(line);
}

/** A line that starts with `:`, as its name and the rest. */
export function commandOf(line: string): { name: string; argument: string } | undefined {
  const match = /^\s*(:\S*)[^\S\n]*([^]*)$/.exec(line);
  return match ? { name: match[1]!, argument: match[2]! } : undefined;
}

export function pathArgument(argument: string): string {
  return expandHome(argument.trim().replace(/^(["'])(.*)\1$/, '$2'));
}

const withoutComments = (text: string): string => text.replace(/\{-[^]*?-\}|--.*/g, '');

/** The braces of steps, as against those of an equation or a match, which may just be a slip. */
const OPENS_BLOCK =
  /\bby\s*\{|^\s*(?::instead\s+)?(?:case\s[^{]*)?\{|(?:;|\b(?:all|try|repeat))\s*\{/;
const CHAIN = /^\s*(?::instead\s+)?calc\s/;

export function hasOpenBlock(text: string): boolean {
  const code = withoutComments(text);
  return OPENS_BLOCK.test(code) && code.split('{').length > code.split('}').length;
}

/** Whether more lines are due: a block is open, or a `calc` has its links on lines of their own. */
export const isUnfinishedStep = (text: string): boolean =>
  hasOpenBlock(text) || (CHAIN.test(text) && (text.includes('\n') || !/[≃≤<≥>=]/.test(text)));

/** Whether `line` belongs to the step that `text` starts. A command never does. */
export const continuesStep = (text: string, line: string): boolean =>
  hasOpenBlock(text)
    ? !/^\s*:[a-z]/.test(line)
    : CHAIN.test(text) && /^\s*(?:(?![{(:])[\p{S}\p{P}]|by\s*\{)/u.test(line);

/** Whether `text` starts a definition and has not reached the full stop that ends it. */
export function isUnfinishedDefinition(text: string): boolean {
  const code = withoutComments(text)
    .replace(/^\s*:redefine\s/, '')
    .trimEnd();
  const head = code.slice(0, code.search(/[:◂=]/) + 1);
  if (!DEFINITION.test(code) || ARGUMENT.test(head)) return false;
  if (!code.endsWith('.')) return true;
  let binders = 0;
  let depth = 0;
  for (const [token] of code.slice(0, -1).matchAll(PUNCTUATION)) {
    if ('([{'.includes(token)) depth++;
    else if (')]}'.includes(token)) depth--;
    else if (depth > 0) continue;
    else if (token === '.') binders = Math.max(0, binders - 1);
    else if (BINDER.test(backslashWords.get(token.slice(1)) ?? token)) binders++;
  }
  return depth > 0 || binders > 0;
}

/** Splits pasted text into lines to run. Indented lines and open definitions carry on. */
export function splitEntries(text: string, tactics: readonly string[] = []): string[] {
  const entries: string[] = [];
  const startsEntry = (line: string): boolean =>
    /^\s*:[a-z]/.test(line) ||
    (tactics.includes(line.trim().split(/\s/)[0]!) && !entries.at(-1)?.endsWith(';'));
  let margin = 0;
  for (const line of text.split('\n')) {
    const last = entries.at(-1);
    if (last !== undefined && continuesStep(last, line)) {
      entries.push(`${entries.pop()}\n${line.replace(new RegExp(`^\\s{0,${margin}}`), '')}`);
      continue;
    }
    if (isBlank(line)) continue;
    const indent = line.search(/\S/);
    const carriesOn =
      last !== undefined &&
      (isUnfinishedDefinition(last) || (indent > margin && !startsEntry(line)));
    if (carriesOn) entries.push(`${entries.pop()}\n${line}`);
    else {
      entries.push(line.trim());
      margin = indent;
    }
  }
  return entries.map((entry) => entry.trimEnd());
}
