// The language server's own thread. It speaks the protocol and keeps the texts, and checks nothing.

import type { Readable, Writable } from 'node:stream';
import {
  type CancellationToken,
  type CompletionItem,
  CompletionItemKind,
  type CompletionParams,
  createConnection,
  DidChangeWatchedFilesNotification,
  type ServerCapabilities,
  TextDocuments,
  TextDocumentSyncKind,
} from 'vscode-languageserver/node';
import { TextDocument } from 'vscode-languageserver-textdocument';
import { spellings } from '../syntax/spellings.ts';
import { wholeMessages } from './framing.ts';
import { TOKEN_TYPES } from './kinds.ts';
import type { Method } from './requests.ts';
import { type Checker, Scheduler } from './scheduler.ts';

const tokenTypes = Object.values(TOKEN_TYPES);
const capabilities: ServerCapabilities = {
  textDocumentSync: { openClose: true, change: TextDocumentSyncKind.Incremental, save: true },
  hoverProvider: true,
  definitionProvider: true,
  referencesProvider: true,
  documentHighlightProvider: true,
  renameProvider: { prepareProvider: true },
  documentSymbolProvider: true,
  workspaceSymbolProvider: true,
  completionProvider: { triggerCharacters: ['\\'] },
  semanticTokensProvider: { legend: { tokenTypes, tokenModifiers: [] }, full: true, range: true },
  codeActionProvider: { codeActionKinds: ['quickfix', 'refactor.rewrite'] },
};

/** Those that the checker answers as they come. */
const FORWARDED: readonly Method[] = [
  'textDocument/definition',
  'textDocument/references',
  'textDocument/documentHighlight',
  'textDocument/prepareRename',
  'textDocument/rename',
  'textDocument/documentSymbol',
  'textDocument/semanticTokens/full',
  'textDocument/semanticTokens/range',
  'textDocument/codeAction',
  'workspace/symbol',
  'ogonek/goals',
];

/** The process ends when the editor says so, or closes `input`. */
export function serve(checker: Checker, input: Readable, output: Writable): void {
  const connection = createConnection(input.pipe(wholeMessages()), output);
  const documents = new TextDocuments({ create, update: TextDocument.update });
  const scheduler = new Scheduler(checker, documents, (params) => {
    void connection.sendDiagnostics(params);
  });

  let isPlain = false;
  connection.onInitialize(({ workspaceFolders, rootUri, capabilities: own }) => {
    const { workspace, textDocument } = own;
    isPlain = textDocument?.hover?.contentFormat?.includes('markdown') === false;
    scheduler.roots = workspaceFolders?.map(({ uri }) => uri) ?? (rootUri ? [rootUri] : []);
    if (workspace?.didChangeWatchedFiles?.dynamicRegistration)
      connection.onInitialized(() => {
        const watchers = [{ globPattern: '**/*.ced' }];
        // Without a watcher, a change on disk shows at the next edit.
        connection.client
          .register(DidChangeWatchedFilesNotification.type, { watchers })
          .catch(() => undefined);
      });
    return { capabilities, serverInfo: { name: 'ogonek' } };
  });
  documents.onDidChangeContent(({ document }) => scheduler.changed(document.uri));
  documents.onDidClose(({ document: { uri } }) => {
    scheduler.changed(uri);
    void connection.sendDiagnostics({ uri, diagnostics: [] });
  });
  documents.onDidSave(() => scheduler.checkAll());
  connection.onDidChangeWatchedFiles(() => scheduler.checkAll());

  for (const method of FORWARDED)
    connection.onRequest(method, (params: object, token: CancellationToken) =>
      scheduler.request(method, params, token),
    );
  connection.onRequest('textDocument/hover', (params: object, token) =>
    scheduler.request('textDocument/hover', { ...params, isPlain }, token),
  );
  connection.onRequest('textDocument/completion', (params: CompletionParams, token) => {
    const document = documents.get(params.textDocument.uri);
    const symbols = document && symbolsAt(document, params);
    return symbols ?? scheduler.request('textDocument/completion', params, token);
  });
  documents.listen(connection);
  connection.listen();
}

/** The library checks no message's shape. It reports what a handler throws, and goes on. */
function create(uri: string, language: string, version: number, text: string): TextDocument {
  if (typeof uri !== 'string' || typeof text !== 'string')
    throw new TypeError('A document has a URI and a text.');
  return TextDocument.create(uri, language, version, text);
}

/** After a backslash. It is answered here, so that typing a symbol never waits for a check. */
function symbolsAt(
  document: TextDocument,
  { position: end }: CompletionParams,
): CompletionItem[] | undefined {
  const before = document.getText({ start: { ...end, character: 0 }, end });
  const typed = /(?<!\/)\\\w*$/.exec(before)?.[0];
  if (!typed) return undefined;
  const range = { start: { ...end, character: before.length - typed.length }, end };
  return spellings.flatMap(({ symbol, meaning, words, shortcuts = [] }) =>
    [...shortcuts, ...words]
      .map((word) => `\\${word}`)
      .filter((label) => label.startsWith(typed))
      .map((label) => ({
        label,
        kind: CompletionItemKind.Operator,
        detail: `${symbol}  ${meaning}`,
        textEdit: { range, newText: symbol },
      })),
  );
}
