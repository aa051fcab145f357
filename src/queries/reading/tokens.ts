// The classes of a module's tokens, for colouring. They go by the lexer and by what each declaration
// looked up, so nothing is elaborated again.

import { roleOf } from '../../core/roles.ts';
import type { Checked, Module } from '../../modules/module.ts';
import type { ClassedToken, TokenClass } from '../../protocol/reading.ts';
import { Scanner, type Token } from '../../syntax/lexer.ts';
import { combinators, tactics } from '../../tactics/table.ts';

const TACTICS = new Set([...tactics, ...combinators].map(({ name }) => name));
/** These are names wherever the declaration has them as such. */
const WORDS =
  /^(?:by|match|with|let|in|if|then|else|infix[lr]?|private|using|generalizing|eqn|only)$/;
const BEFORE_TACTIC = /^(?:[;{([|]|try|repeat|all)$/;
const COMMENTS = /\S(?:[^]*\S)?/;

/** Those of the declarations that meet the stretch, and of the comments around them. */
export function tokensOf(module: Module, from = 0, to = module.text.length): ClassedToken[] {
  const { text, declarations } = module;
  let index = declarations.findLastIndex(({ end }) => end <= from);
  const scanner = new Scanner(text, declarations[index++]?.end ?? 0);
  const found: ClassedToken[] = [];
  /** How many braces are open, from that of the outermost block on. */
  let depth = 0;
  for (let last: Token | undefined; scanner.position < to;) {
    const { position } = scanner;
    const isPath = last?.type === 'import' || last?.type === 'public' || last?.type === 'module';
    let token = isPath ? scanner.nextPath() : scanner.next();
    if (token.type === 'stray' || /^[:<>=+]$/.test(token.type))
      token = scanner.asOperator(token) ?? token;
    const { type, start } = token;
    const gap = text.slice(position, type === 'unclosedComment' ? undefined : start);
    const comment = COMMENTS.exec(gap);
    if (comment) {
      const at = position + comment.index;
      found.push({ start: at, end: at + comment[0].length, class: 'comment' });
    }
    for (; declarations[index] && declarations[index]!.end <= start; index++) depth = 0;
    const startsStep = depth > 0 && (/[\r\n]/.test(gap) || BEFORE_TACTIC.test(last!.text));
    if (type === '{' && (depth > 0 || last?.text === 'by')) depth++;
    else if (type === '}' && depth > 0) depth--;
    const isAttribute = type === 'name' && text.startsWith('@[', start - 2);
    const kind = isAttribute ? 'keyword' : classOf(token, declarations[index], startsStep);
    if (kind) found.push({ start, end: token.end, class: kind });
    last = token;
  }
  return found;
}

function classOf(
  { type, text }: Token,
  declaration: Checked | undefined,
  startsStep: boolean,
): TokenClass | undefined {
  if (type === 'name' || type === 'qualified' || type === 'kindName') {
    const { bindings, lookups } = declaration?.outcome ?? {};
    const entry = bindings?.find(([name]) => name === text)?.[1] ?? lookups?.get(text);
    if (!entry) {
      if (startsStep && TACTICS.has(text)) return 'tactic';
      return WORDS.test(text) || text === 'Σ' ? 'keyword' : 'variable';
    }
    const { head, kind } = entry.definition;
    if (kind || head?.isType) return 'type';
    return head && roleOf(head.term)?.kind === 'constructor' ? 'constructor' : 'function';
  }
  if (type === 'path') return 'module';
  if (type === 'number' || type === 'view') return 'number';
  if (type === '●') return 'hole';
  if (/^(?:end|stray|unclosedComment|[()[\]{}.,:;=|@-]|\{\^|\^\})$/.test(type)) return undefined;
  return type !== 'infix' && /^[\p{L}∀]/u.test(type) ? 'keyword' : 'operator';
}
