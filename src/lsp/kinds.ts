// The protocol's numbers and names for our kinds of things, so that the checker needs none of its code.

import type { CompletionItemKind, DiagnosticSeverity, SymbolKind } from 'vscode-languageserver';
import type { Completion, Section, TokenClass } from '../protocol/reading.ts';

export const SEVERITIES = {
  error: 1,
  warning: 2,
  goal: 3,
} as const satisfies Record<string, DiagnosticSeverity>;

export const SYMBOL_KINDS: Record<Section['kind'], SymbolKind> = {
  module: 2,
  import: 4,
  definition: 12,
  data: 10,
  constructor: 22 as SymbolKind,
  kind: 26,
  operator: 25,
};

export const COMPLETION_KINDS: Record<Completion['kind'], CompletionItemKind> = {
  definition: 3,
  variable: 6,
  module: 9,
  tactic: 14,
};

export const TOKEN_TYPES: Record<TokenClass, string> = {
  comment: 'comment',
  keyword: 'keyword',
  operator: 'operator',
  number: 'number',
  hole: 'decorator',
  tactic: 'macro',
  module: 'namespace',
  type: 'type',
  constructor: 'enumMember',
  function: 'function',
  variable: 'variable',
};
