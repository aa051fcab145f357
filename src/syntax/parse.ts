import { Driver, parseWith, type Syntax } from './driver.ts';
import { Grammar } from './earley.ts';
import { SyntaxFailure } from './failure.ts';
import rules from './language.generated.ts';
import { recover } from './recover.ts';
import type { Declaration, Expr } from './tree.ts';

export { SyntaxFailure };

const grammar = new Grammar(rules, ['Declaration', 'Expr']);
const declaration: Syntax = { grammar, start: 'Declaration' };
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
    else declarations.push(recover(driver, { declaration, expression }, attempt));
  }
}

/** Throws `SyntaxFailure`. */
export function parseExpr(text: string, from = 0, to = text.length): Expr {
  return parseWith<Expr>(expression, text, from, to);
}
