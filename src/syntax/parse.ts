import { clean } from './clean.ts';
import { Driver, parseWith, type Syntax } from './driver.ts';
import { Grammar } from './earley.ts';
import { SyntaxFailure } from './failure.ts';
import rules from './language.generated.ts';
import { Scanner } from './lexer.ts';
import { recover } from './recover.ts';
import { beginsDeclaration } from './signs.ts';
import type { Claim, Declaration, Expr } from './tree.ts';

export { SyntaxFailure };

const grammar = new Grammar(rules, ['Declaration', 'Expr', 'Claim']);
const declaration: Syntax = { grammar, start: 'Declaration' };
const claim: Syntax = { grammar, start: 'Claim' };
const expression: Syntax = { grammar, start: 'Expr' };

/**
 * Never throws: a faulty stretch becomes an `unparsed` declaration. `from` and `to` must lie
 * between declarations; spans are offsets in the whole text.
 */
export function parseDeclarations(text: string, from = 0, to = text.length): Declaration[] {
  let driver: Driver;
  try {
    driver = new Driver(text, from, to);
  } catch (failure) {
    if (!(failure instanceof SyntaxFailure)) throw failure;
    const { problem } = failure;
    return [
      { kind: 'unparsed', start: from, end: to, problem, names: [], bindsUnknownNames: true },
    ];
  }
  const declarations: Declaration[] = [];
  for (;;) {
    const attempt = driver.attempt<Declaration>(declaration, true);
    if ('value' in attempt) declarations.push(attempt.value);
    else if (attempt.phrase.tokens.length === 0) return declarations;
    else declarations.push(recover(driver, { declaration, claim }, attempt));
  }
}

/** Throws `SyntaxFailure`. */
export function parseExpr(text: string, from = 0, to = text.length): Expr {
  return parseWith<Expr>(expression, text, from, to);
}

/** Throws `SyntaxFailure`. */
export function parseClaim(text: string, from: number, to: number): Claim {
  return parseWith<Claim>(claim, text, from, to);
}

/** Whether a line starts as a declaration does; nothing if it has no token at all. */
export function startsDeclaration(line: string): boolean | undefined {
  const scanner = new Scanner(clean(line, 0, line.length).text, 0);
  const first = scanner.next();
  if (first.type === 'end') return undefined;
  const isKeyword = ['data', 'opaque', 'import', 'module', 'kindName'].includes(first.type);
  return isKeyword || beginsDeclaration(scanner, first) !== undefined;
}
