// After a syntax error: where the next declaration begins, and what the faulty one had declared.

import type { Driver, Failed, Syntax } from './driver.ts';
import type { Scanner, Token } from './lexer.ts';
import { operandEnds } from './phrases.ts';
import { beginsDeclaration } from './signs.ts';
import type { Claim, DeclarationOf, Name } from './tree.ts';

const debris = new Set(['stray', '.', ',', ';', ')', ']', '}', '-', '|', '>']);

/** Leaves the driver's scanner at the next declaration. */
export function recover(
  driver: Driver,
  syntax: { readonly declaration: Syntax; readonly claim: Syntax },
  failed: Failed,
): DeclarationOf<'unparsed'> {
  const { phrase, stuckAt } = failed;
  const first = phrase.tokens[0]!;
  const cut = swallowedDeclaration(driver, syntax.declaration, failed);
  const tokens = phrase.tokens.slice(0, cut);
  const { last, resume } =
    cut === undefined
      ? skipToDeclaration(driver.scanner, failed)
      : { last: tokens.at(-1)!, resume: phrase.tokens[cut]!.start };
  const { problem } =
    failed.failure ?? driver.diagnose(syntax.declaration, tokens, Math.min(stuckAt, tokens.length));

  const own = tokens.filter(({ start }) => start < resume);
  const nameAt = afterModifiers(own);
  const bar = own.findIndex(({ type }) => type === '|');
  const bodyAt = phrase.equals ?? (bar < 0 ? Infinity : bar);
  let claim: Claim | undefined;
  if (bodyAt < own.length) {
    const part = own.slice(nameAt, bodyAt).map((token, index) => ({ ...token, index }));
    const attempt = driver.parsePhrase<Claim>(syntax.claim, { ...phrase, tokens: part });
    if ('value' in attempt) claim = attempt.value;
  }
  const mayBeMisspeltImport =
    first.type === 'name' &&
    stuckAt === 1 &&
    phrase.equals === undefined &&
    /^(?:name|qualified|public)$/.test(own[1]?.type ?? '');
  driver.scanner.position = resume;
  return {
    kind: 'unparsed',
    ...driver.locate({ start: first.start, end: last.end }),
    problem: first.type === 'unclosedComment' ? { ...problem, tolerated: true } : problem,
    names: declaredNames(own).map((token): Name => ({ text: token.text, ...driver.locate(token) })),
    claim,
    bindsUnknownNames:
      own.some(({ type }) => type === 'import' || type === 'module') || mayBeMisspeltImport,
  };
}

/** The index of the token where a declaration begins that a missing stop or bracket ran into. */
function swallowedDeclaration(driver: Driver, syntax: Syntax, failed: Failed): number | undefined {
  const { scanner } = driver;
  const { tokens, equals } = failed.phrase;
  if (failed.failure) return undefined;
  const carriesOn = (index: number): boolean =>
    ['opaque', 'with', 'data', '|'].includes(tokens[index - 1]!.type) ||
    tokens[index - 4]?.type === '@';
  const margin = indentation(scanner.text, tokens[0]!) ?? 0;
  const { stuckAt } = failed;
  const begins = (index: number): boolean =>
    !carriesOn(index) && beginsDeclaration(scanner, tokens[index]!) !== undefined;
  const parses = (index: number): boolean => {
    scanner.position = tokens[index]!.start;
    return 'value' in driver.attempt(syntax, true);
  };
  for (let index = Math.min(stuckAt, tokens.length - 1); index > 0; index--) {
    if ((indentation(scanner.text, tokens[index]!) ?? Infinity) > margin || !begins(index))
      continue;
    if (index >= stuckAt - 1 || parses(index)) return index;
    break;
  }
  // Away from the margin, only what begins at the fault and parses is trusted.
  return [stuckAt - 1, stuckAt].find((index) => {
    if (index < 1 || index >= tokens.length) return false;
    const afterBody = index > (equals ?? index) && operandEnds.has(tokens[index - 1]!.type);
    const startsLine = indentation(scanner.text, tokens[index]!) !== undefined;
    return (afterBody || startsLine) && begins(index) && parses(index);
  });
}

/** Skips to a declaration that begins a line at the margin, or follows the closing full stop. */
function skipToDeclaration(scanner: Scanner, failed: Failed): { last: Token; resume: number } {
  const { tokens, equals } = failed.phrase;
  const margin = indentation(scanner.text, tokens[0]!) ?? 0;
  const stop = tokens.at(-1)!;
  let last = tokens[Math.min(failed.stuckAt, tokens.length - 1)]!;
  if (last.type === 'unclosedComment') {
    return { last: { ...last, end: scanner.text.length }, resume: scanner.text.length };
  }
  // Stray characters before a declaration do not make it part of the fault.
  let onlyStray = failed.stuckAt === 0 && debris.has(last.type);
  for (;;) {
    scanner.position = last.end;
    const token = scanner.next();
    if (token.type === 'end' || token.type === 'unclosedComment')
      return { last, resume: token.start };
    const indent = indentation(scanner.text, token);
    const afterStop = last.type === '.' && last.end >= stop.end;
    const atMargin = indent !== undefined && indent <= margin;
    if (atMargin || afterStop || onlyStray) {
      const begins = beginsDeclaration(scanner, token);
      // Before the `=`, a stop in mid-line is more likely astray in the classifier.
      const inClassifier = begins === '=' && equals === undefined && tokens[1]?.type === ':';
      if (begins && (atMargin || !inClassifier)) return { last, resume: token.start };
    }
    onlyStray &&= debris.has(token.type);
    last = token;
  }
}

/** Undefined unless the token is the first on its line. */
function indentation(text: string, token: Token): number | undefined {
  let offset = token.start;
  while (text[offset - 1] === ' ' || text[offset - 1] === '\t') offset--;
  return /[\n\r]/.test(text[offset - 1] ?? '\n') ? token.start - offset : undefined;
}

function afterModifiers(tokens: readonly Token[]): number {
  let at = 0;
  for (let depth = 0; tokens[at] && (depth > 0 || /^[@[]$/.test(tokens[at]!.type)); at++)
    depth += Number(tokens[at]!.type === '[') - Number(tokens[at]!.type === ']');
  return at + Number(tokens[at]?.type === 'opaque');
}

function declaredNames(tokens: readonly Token[]): Token[] {
  const isData = tokens[0]?.type === 'data';
  const nameAt = isData ? 1 : afterModifiers(tokens);
  const isName = (token?: Token): token is Token =>
    token?.type === 'name' || token?.type === 'kindName';
  if (!isName(tokens[nameAt])) return [];
  const leadsToName = isData ? /^(?:[|=]|with)$/ : /^with$/;
  return tokens.filter(
    (token, index) =>
      index === nameAt || (isName(token) && leadsToName.test(tokens[index - 1]?.type ?? '')),
  );
}
