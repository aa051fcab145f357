// Adding and dropping whole declarations.

import { lineEndOf } from '../io/encoding.ts';
import { refuse } from '../meta/refusal.ts';
import { type Checked, isError, type Module, nameOf } from '../modules/module.ts';
import { tokensIn } from '../syntax/lexer.ts';
import { commentBefore, endAbove, lineStart } from '../syntax/lines.ts';
import type { Binding, Name, Span } from '../syntax/tree.ts';
import { holesOf } from '../syntax/walk.ts';
import { type Document, edited, type TextEdit } from './document.ts';
import { newError, type Proof } from './proof.ts';

/** A declaration as it was typed; `shift` takes an offset in it to one in the user's line. */
interface Entered {
  readonly source: string;
  readonly shift?: number;
}

/** Adds a declaration at the end, and puts the focus on its first hole if it has one. */
export function append(proof: Proof, name: string | undefined, typed: Entered): Proof {
  const { text } = proof.document;
  const newline = lineEndOf(text);
  const gap = /^\s*$|(?:\r\n|\r(?!\n)|(?<!\r)\n){2}$/.test(text.slice(-4))
    ? 0
    : /[\r\n]$/.test(text)
      ? 1
      : 2;
  const lead = newline.repeat(gap);
  const start = text.length + lead.length;
  const added = lead + typed.source.replaceAll('\n', newline) + newline;
  const next = proof.at(edited(proof.document, point(text.length), added));

  expectNoError(next, { start, end: next.document.text.length }, typed);
  if (
    !next.module.declarations.some((each) => each.start >= start && each.syntax.kind !== 'unparsed')
  ) {
    refuse('syntax', 'The document ends in an unclosed comment or definition. Mend that first.');
  }
  const focus = next.goals.findIndex((goal) => goal.start >= start);
  if (name === undefined) return next;
  if (focus < 0) return hoisted(next.with({ latest: name }), name);
  return next.with({ focus, latest: name, started: [...proof.document.started, name] });
}

/** Refuses at its place in the user's line an error within `span`, where `typed` now stands. */
function expectNoError({ module }: Proof, { start, end }: Span, typed: Entered): void {
  const fault = module.problems.find(
    (each) => isError(each) && each.end > start && each.start <= end,
  );
  if (!fault) return;
  const inLine = (offset: number): number =>
    module.text.slice(start, offset).replace(/\r\n/g, '\n').length + (typed.shift ?? 0);
  refuse(fault.code, fault.message, { start: inLine(fault.start), end: inLine(fault.end) });
}

/** What stands below may break. */
export function redefined(proof: Proof, { start, end }: Checked, typed: Entered): Proof {
  const { text } = proof.document;
  const newline = lineEndOf(text);
  const old = text.slice(start, end).trimEnd();
  const span = { start, end: start + old.length };
  const source = typed.source.replaceAll('\n', newline);
  // A comment at its end must hide nothing.
  const hidesRest = /--.*$/.test(source) && /^[ \t]*\S/.test(text.slice(span.end, span.end + 200));
  const next = proof.at(edited(proof.document, span, source + (hidesRest ? newline : '')));
  expectNoError(next, { start, end: start + source.length - 1 }, typed);
  return next;
}

/** The edit that leaves of a function's body an empty block, if it had a block, or else a hole. */
export function emptiedBody(text: string, declaration: Checked, name: Name): TextEdit {
  const { syntax, offset } = declaration;
  const members: readonly Partial<Binding>[] =
    syntax.kind === 'definition'
      ? [syntax, ...syntax.others]
      : syntax.kind === 'unparsed' && syntax.claim
        ? [syntax.claim]
        : [];
  const { classifier, body } = members.find((each) => each.name?.text === name.text) ?? {};
  if (!classifier)
    refuse(
      'usage',
      `${name.text} has no statement to keep. \`:redefine\` replaces all of it.`,
      name,
    );
  // Parentheses lie outside the span of what they enclose.
  const past = (end: number): number => {
    for (const token of tokensIn(text, { start: end, end: declaration.end })) {
      if (token.type !== ')') break;
      end = token.end;
    }
    return end;
  };
  const from = past(classifier.end + offset);
  const end = body ? past(body.end + offset) : text.slice(0, declaration.end).trimEnd().length;
  const [sign] = tokensIn(text, { start: from, end });
  const hadBlock = body
    ? holesOf(body).some(({ block }) => block)
    : /\bby\s*\{/.test(text.slice(from, end));
  const [start, lead] = sign?.type === '=' ? [sign.end, ''] : [from, ' ='];
  const empty = `${lead}${hadBlock ? ' by {\n}' : '\n  ●'}${body ? '' : '.'}`;
  return { start, end, text: empty.replaceAll('\n', lineEndOf(text)) };
}

/** The edit that puts an import after the header and the imports that a module starts with. */
export function importAtTop({ declarations, text }: Module, source: string): TextEdit {
  const isPreamble = ({ syntax }: Checked): boolean => ['import', 'module'].includes(syntax.kind);
  const firstOther = declarations.findIndex((each) => !isPreamble(each));
  const preamble = firstOther < 0 ? declarations.at(-1) : declarations[firstOther - 1];
  if (!preamble) return insertedAbove(text, declarations[0] ?? point(text.length), source);
  const rest = /^[ \t]*(?:--[^\r\n]*)?(?=[\r\n]|$)/.exec(
    text.slice(preamble.end, preamble.end + 500),
  );
  return { ...point(preamble.end + (rest?.[0].length ?? 0)), text: lineEndOf(text) + source };
}

/** Adds an import as early as it can stand without changing what anything means. */
export function addImport(proof: Proof, typed: Entered): Proof {
  const { module, document, focused } = proof;
  const source = typed.source.replaceAll('\n', lineEndOf(module.text));
  const places = [
    ...(module.declarations.length > 0 ? [importAtTop(module, source)] : []),
    ...(focused ? [insertedAbove(module.text, focused.declaration, source)] : []),
  ];
  for (const place of places) {
    const next = proof.at(edited(document, place, place.text));
    if (keepsMeaning(proof, next)) return next;
  }
  return append(proof, undefined, typed);
}

/** Moves a lemma that was finished during another proof above it, where that proof can use it. */
export function hoisted(proof: Proof, name: string): Proof {
  const lemma = proof.declarationOf(name);
  const open = proof.focused?.declaration;
  if (!lemma || !open || open.start > lemma.start) return proof;
  const source = proof.document.text.slice(lemma.start, lemma.end);
  const edit = insertedAbove(proof.document.text, open, source);
  const next = proof.at(edited(without(proof.document, lemma), edit, edit.text));
  return keepsMeaning(proof, next, name) ? next : proof;
}

export function drop(proof: Proof, declaration: Checked): Proof {
  const name = nameOf(declaration.syntax);
  const started = proof.document.started.filter((each) => each !== name);
  const next = proof.soundlyAt(without(proof.document, declaration));
  const following = next.goals.findIndex(({ start }) => start >= declaration.start);
  return next.with({ started, latest: undefined, focus: Math.max(following, 0) });
}

const point = (offset: number): Span => ({ start: offset, end: offset });

/** Above the declaration's comment too. */
function insertedAbove(text: string, { start }: Span, source: string): TextEdit {
  let at = start;
  if (commentBefore(text, start) !== undefined) {
    const above = (offset: number): number => lineStart(text, endAbove(text, offset));
    at = lineStart(text, start);
    if (text.slice(above(at), at).trim().startsWith('--')) {
      while (at > 0 && text.slice(above(at), at).trim().startsWith('--')) at = above(at);
    } else at = text.lastIndexOf('{-', at);
  }
  return { ...point(at), text: source + lineEndOf(text).repeat(2) };
}

/** Takes the declaration's line end, and one blank line before it, along. */
function without(document: Document, { start, end }: Checked): Document {
  const { text } = document;
  const after =
    lineStart(text, start) === start && /^[ \t]*(?:\r\n?|\n)/.exec(text.slice(end, end + 200));
  const newline = lineEndOf(text);
  const blank = after && text.endsWith(newline + newline, start) ? newline.length : 0;
  return edited(document, { start: start - blank, end: end + (after ? after[0].length : 0) }, '');
}

/** Whether every name that a declaration found still means the same, and no error is new. */
function keepsMeaning(before: Proof, after: Proof, moved?: string): boolean {
  if (newError(before.module, after.module, true) || after.goals.length !== before.goals.length)
    return false;
  const named = new Map(after.module.declarations.map((each) => [nameOf(each.syntax), each]));
  if (moved !== undefined && !named.has(moved)) return false;
  return before.module.declarations.every(({ syntax, outcome }) => {
    const name = nameOf(syntax);
    const now = name === undefined ? undefined : named.get(name);
    if (!now || now.outcome === outcome) return true;
    return [...outcome.lookups].every(([text, entry]) => {
      const [was, is] = [entry, now.context.scope.lookup(text)];
      const alike =
        was?.definition.path === is?.definition.path && was?.args.length === is?.args.length;
      return (
        !was ||
        was === is ||
        (alike && (was.args.length === 0 || was.definition.path === before.module.path))
      );
    });
  });
}
