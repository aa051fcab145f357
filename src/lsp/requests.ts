// The answer to each request of an editor, on the checker's thread. It only puts what the queries
// of `queries/reading/` find into the protocol's shapes.

import type * as lsp from 'vscode-languageserver';
import { describeGoals } from '../document/describe.ts';
import { Proof } from '../document/proof.ts';
import { Refusal } from '../meta/refusal.ts';
import type { Module } from '../modules/module.ts';
import { problemsOf } from '../modules/report.ts';
import { formatGoals, labelled } from '../protocol/plain.ts';
import type { Facts, Section } from '../protocol/reading.ts';
import { oneLine } from '../protocol/replies.ts';
import { completionsAt } from '../queries/reading/completion.ts';
import { sectionsOf } from '../queries/reading/outline.ts';
import { Reader } from '../queries/reading/reader.ts';
import { mentioning, references, renamable, renamed } from '../queries/reading/references.ts';
import { tokensOf } from '../queries/reading/tokens.ts';
import { holds, type Span } from '../syntax/tree.ts';
import { actionsAt } from './actions.ts';
import { type Buffers, editOf, offsetOf, positionOf, rangeOf, spanOf } from './buffers.ts';
import { COMPLETION_KINDS, SEVERITIES, SYMBOL_KINDS, TOKEN_TYPES } from './kinds.ts';

export type Method = keyof Requests;

export interface Question {
  readonly method: Method;
  readonly params: object;
  /** The open document that it is about. */
  readonly uri: string | undefined;
  /** What has changed since the last question. A document with no text has been closed. */
  readonly texts: readonly (readonly [uri: string, text: string | undefined])[];
  readonly roots: readonly string[];
}

export type Answer = { result: unknown } | Pick<Refusal, 'code' | 'message'>;

type At = lsp.TextDocumentPositionParams;

export function answer(buffers: Buffers, { method, params, uri, texts, roots }: Question): Answer {
  for (const [each, text] of texts) buffers.set(each, text);
  buffers.roots = roots;
  buffers.workspace.followDisk(undefined);
  try {
    return { result: new Requests(buffers, uri!)[method](params as never) };
  } catch (error) {
    if (error instanceof Refusal) return { code: error.code, message: error.message };
    throw error;
  }
}

const STYLE = { width: 80 };

class Requests {
  private ownReader: Reader | undefined;

  constructor(
    private readonly buffers: Buffers,
    private readonly uri: string,
  ) {}

  private get reader(): Reader {
    return (this.ownReader ??= new Reader(this.buffers.workspace, this.buffers.checked(this.uri)));
  }

  private get module(): Module {
    return this.reader.module;
  }

  /** A cursor that stands between characters is also on the name that it ends. */
  private nameAt({ position }: At): number {
    const offset = offsetOf(this.module, position);
    const isPast = !this.reader.meaningAt(offset) && this.reader.meaningAt(offset - 1);
    return isPast ? offset - 1 : offset;
  }

  diagnostics(): lsp.Diagnostic[] {
    const { module } = this;
    const at = (span: Span): Pick<lsp.Diagnostic, 'range' | 'source'> => ({
      range: rangeOf(module, span),
      source: 'ogonek',
    });
    const faults = problemsOf(module).map(({ severity, code, message, ...span }) => ({
      ...at(span),
      ...{ severity: SEVERITIES[severity], code, message },
    }));
    const proof = Proof.over(this.buffers, module);
    const goals = describeGoals(proof, STYLE).flatMap(({ name, type, failed }, i) => {
      const message = labelled(`${name} : `, type);
      const severity = SEVERITIES.goal;
      return failed ? [] : { ...at(proof.goals[i]!), severity, code: 'goal', message };
    });
    return [...faults, ...goals];
  }

  'textDocument/hover'({ position, isPlain }: At & { isPlain: boolean }): lsp.Hover | undefined {
    const { module } = this;
    const code = (text: string): string => (isPlain ? text : `\`\`\`cedille\n${text}\n\`\`\``);
    const facts = this.reader.at(offsetOf(module, position), STYLE);
    const { expression, meaning, tactic, goals, open, enclosing } = facts;
    const written = expression && oneLine(module.text.slice(expression.start, expression.end));
    const label =
      written && written.length > 40 ? `${[...written].slice(0, 39).join('')}…` : written;
    const isHole = open !== undefined && holds(expression ?? enclosing[0]!, module.goals[open]!);
    const parts = [
      expression?.type && !isHole && code(labelled(`${label} : `, expression.type)),
      meaning?.doc,
      tactic && `\`${tactic.usage}\`: ${tactic.summary}.`,
      goals && code(goalsText(facts)),
    ];
    const value = parts.filter(Boolean).join('\n\n');
    const range = expression && rangeOf(module, expression);
    return value
      ? { contents: { kind: isPlain ? 'plaintext' : 'markdown', value }, range }
      : undefined;
  }

  /** Our own, for a pane that follows the cursor. */
  'ogonek/goals'({ position }: At): { text: string } {
    const offset = offsetOf(this.module, position);
    const facts = [offset, offset - 1].map((each) => this.reader.at(each, STYLE));
    return { text: goalsText(facts.find(({ goals }) => goals) ?? {}) };
  }

  'textDocument/definition'(params: At): lsp.Location | undefined {
    const { location } = this.reader.meaningAt(this.nameAt(params)) ?? {};
    const home = location && this.buffers.workspace.open(location.path);
    return home && this.buffers.locationOf(home, location);
  }

  'textDocument/references'(params: lsp.ReferenceParams): lsp.Location[] {
    return references(this.reader, this.nameAt(params), this.buffers.files()).flatMap(
      ({ module, uses }) =>
        uses
          .filter(({ isBinder }) => !isBinder || params.context?.includeDeclaration)
          .map((use) => this.buffers.locationOf(module, use)),
    );
  }

  'textDocument/documentHighlight'(params: At): lsp.DocumentHighlight[] {
    const uses = this.reader.usesAt(this.nameAt(params));
    return uses.map((use) => ({ range: rangeOf(this.module, use) }));
  }

  'textDocument/prepareRename'(params: At): lsp.Range {
    return rangeOf(this.module, renamable(this.reader, this.nameAt(params)));
  }

  'textDocument/rename'(params: lsp.RenameParams): lsp.WorkspaceEdit {
    const { buffers } = this;
    const changes = renamed(this.reader, this.nameAt(params), params.newName, buffers.files()).map(
      ({ module, edits }) => [buffers.uriOf(module.path), edits.map((x) => editOf(module, x))],
    );
    return { changes: Object.fromEntries(changes) };
  }

  'textDocument/documentSymbol'(): lsp.DocumentSymbol[] {
    const symbolOf = (section: Section): lsp.DocumentSymbol => ({
      name: section.name,
      detail: section.detail,
      kind: SYMBOL_KINDS[section.kind],
      range: rangeOf(this.module, section),
      selectionRange: rangeOf(this.module, section.nameSpan),
      children: section.members.map(symbolOf),
    });
    return sectionsOf(this.module).map(symbolOf);
  }

  'workspace/symbol'({ query }: lsp.WorkspaceSymbolParams): lsp.SymbolInformation[] {
    const { buffers } = this;
    const fits = (text: string): boolean => text.toLowerCase().includes(query.toLowerCase());
    return mentioning(buffers.workspace, buffers.files(), fits).flatMap((module) =>
      sectionsOf(module)
        .flatMap((section) => [section, ...section.members])
        .filter(({ kind, name }) => kind !== 'import' && fits(name))
        .map(({ name, kind, nameSpan }) => ({
          name,
          kind: SYMBOL_KINDS[kind],
          location: buffers.locationOf(module, nameSpan),
        })),
    );
  }

  'textDocument/completion'({ position }: At): lsp.CompletionItem[] {
    const end = offsetOf(this.module, position);
    const { start, completions } = completionsAt(this.reader, end);
    return completions.map(({ name, kind, detail }) => ({
      label: name,
      kind: COMPLETION_KINDS[kind],
      detail,
      sortText: `${Number(kind !== 'variable')}${name}`,
      textEdit: editOf(this.module, { start, end, text: name }),
    }));
  }

  'textDocument/semanticTokens/full'(): lsp.SemanticTokens {
    return semanticTokens(this.module, { start: 0, end: this.module.text.length });
  }

  'textDocument/semanticTokens/range'(params: lsp.SemanticTokensRangeParams): lsp.SemanticTokens {
    return semanticTokens(this.module, spanOf(this.module, params.range));
  }

  'textDocument/codeAction'({ range, context }: lsp.CodeActionParams): lsp.CodeAction[] {
    const { module, uri } = this;
    // Some editors ask at every move of the cursor, which is too often for a search.
    const isAutomatic = context?.triggerKind === 2;
    return actionsAt(this.buffers, module, spanOf(module, range), !isAutomatic)
      .filter(({ kind }) => context?.only?.some((wanted) => kind.startsWith(wanted)) ?? true)
      .map(({ title, kind, ...patch }) => ({
        ...{ title, kind },
        edit: { changes: { [uri]: [editOf(module, patch)] } },
      }));
  }
}

function goalsText({ goals, after }: Pick<Facts, 'goals' | 'after'>): string {
  return goals
    ? formatGoals(goals) + (after ? `\n\n-- Afterwards\n${formatGoals(after)}` : '')
    : '';
}

/** Each lies on one line, and is placed from the one before. */
function semanticTokens(module: Module, { start, end }: Span): lsp.SemanticTokens {
  const classes = Object.keys(TOKEN_TYPES);
  const data: number[] = [];
  let last = { line: 0, character: 0 };
  for (const token of tokensOf(module, start, end))
    for (const part of module.text.slice(token.start, token.end).matchAll(/[^\r\n]+/g)) {
      const { line, character } = positionOf(module, token.start + part.index);
      const indent = line === last.line ? character - last.character : character;
      data.push(line - last.line, indent, part[0].length, classes.indexOf(token.class), 0);
      last = { line, character };
    }
  return { data };
}
