// Starts the language server, and keeps a read-only document of the goals at the cursor.

const { commands, EventEmitter, languages, Uri, ViewColumn, window, workspace } = require('vscode');
const { LanguageClient } = require('vscode-languageclient/node');

const PANE = Uri.parse('ogonek:Goals');
const documentSelector = ['file', 'untitled'].map((scheme) => ({ scheme, language: 'cedille' }));

async function activate({ subscriptions }) {
  const [command, ...args] = workspace.getConfiguration('ogonek').get('command');
  // On Windows, npm installs a command as a batch file.
  const options = { shell: process.platform === 'win32' };
  const client = new LanguageClient('ogonek', { command, args, options }, { documentSelector });
  const changed = new EventEmitter();
  let goals = '';
  let asked = 0;

  async function follow(editor = window.activeTextEditor) {
    if (!editor || !languages.match(documentSelector, editor.document)) return;
    if (!workspace.textDocuments.some(({ uri }) => uri.scheme === PANE.scheme)) return;
    const turn = ++asked;
    const { document, selection } = editor;
    const place = client.code2ProtocolConverter.asTextDocumentPositionParams(
      document,
      selection.active,
    );
    // An edit fails the request, and its diagnostics then lead to another.
    const answer = await client.sendRequest('ogonek/goals', place).catch(() => undefined);
    if (!answer || turn !== asked) return;
    goals = answer.text;
    changed.fire(PANE);
  }

  async function showGoals() {
    const editor = window.activeTextEditor;
    const pane = await workspace.openTextDocument(PANE);
    await window.showTextDocument(await languages.setTextDocumentLanguage(pane, 'cedille'), {
      viewColumn: ViewColumn.Beside,
      preserveFocus: true,
      preview: false,
    });
    await follow(editor);
  }

  subscriptions.push(
    client,
    workspace.registerTextDocumentContentProvider(PANE.scheme, {
      onDidChange: changed.event,
      provideTextDocumentContent: () => goals || '-- No step and no hole is at the cursor.',
    }),
    commands.registerCommand('ogonek.showGoals', showGoals),
    window.onDidChangeTextEditorSelection(() => follow()),
    window.onDidChangeActiveTextEditor(() => follow()),
    languages.onDidChangeDiagnostics(() => follow()),
  );
  await client.start();
}

module.exports = { activate };
