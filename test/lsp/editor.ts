// An editor that speaks the protocol to the built program. It shares no code with the server.

import { spawn } from 'node:child_process';
import { join } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';

export const program = fileURLToPath(new URL('../../dist/ogonek.js', import.meta.url));

export const framed = (body) => `Content-Length: ${Buffer.byteLength(body)}\r\n\r\n${body}`;

function positionIn(text, offset) {
  const lines = text.slice(0, offset).split(/\r\n|\n/);
  return { line: lines.length - 1, character: lines.at(-1).length };
}

const offsetIn = (text, { line, character }) =>
  text.split(/(?<=\n)/, line).join('').length + character;

export const within = (text, { start, end }) =>
  text.slice(offsetIn(text, start), offsetIn(text, end));

export const applied = (text, edits) =>
  edits
    .map(({ range, newText }) => [offsetIn(text, range.start), offsetIn(text, range.end), newText])
    .sort((a, b) => b[0] - a[0])
    .reduce((now, [start, end, put]) => now.slice(0, start) + put + now.slice(end), text);

export class Editor {
  texts = new Map();
  versions = new Map();
  listeners = new Set();
  lastId = 0;
  stderr = '';

  constructor(folder, { args = [], nodeArgs = [] } = {}) {
    this.folder = folder;
    this.server = spawn(process.execPath, [...nodeArgs, program, 'lsp', ...args], { cwd: folder });
    this.exited = new Promise((resolve) => this.server.on('exit', resolve));
    this.server.stderr.on('data', (data) => (this.stderr += data));
    let unread = Buffer.alloc(0);
    this.server.stdout.on('data', (data) => {
      unread = Buffer.concat([unread, data]);
      for (;;) {
        const [header, length] =
          /^Content-Length: (\d+)\r\n\r\n/.exec(unread.toString('latin1', 0, 40)) ?? [];
        const end = header?.length + Number(length);
        if (!(end <= unread.length)) return;
        const message = JSON.parse(unread.toString('utf8', header.length, end));
        unread = unread.subarray(end);
        for (const listener of [...this.listeners]) listener(message);
      }
    });
  }

  async start(capabilities = {}) {
    const rootUri = pathToFileURL(this.folder).href;
    const { result } = await this.request('initialize', { processId: null, rootUri, capabilities });
    this.capabilities = result.capabilities;
    this.notify('initialized', {});
    return this;
  }

  async stop() {
    await this.request('shutdown');
    this.notify('exit');
    return this.exited;
  }

  uri = (name) => (name.includes(':') ? name : pathToFileURL(join(this.folder, name)).href);

  send(message) {
    this.server.stdin.write(framed(JSON.stringify({ jsonrpc: '2.0', ...message })));
  }

  notify(method, params) {
    this.send({ method, params });
  }

  /** The next message that `fits`. */
  next(fits) {
    const heard = new Promise((resolve) => {
      const listener = (message) =>
        fits(message) && this.listeners.delete(listener) && resolve(message);
      this.listeners.add(listener);
      this.onExit = resolve;
    });
    this.ended ??= this.exited.then((code) =>
      this.onExit({ error: `exit ${code} ${this.stderr}` }),
    );
    return heard;
  }

  request(method, params) {
    const id = ++this.lastId;
    this.send({ id, method, params });
    return this.next((message) => message.id === id && !message.method);
  }

  /** The next that are published for the present version. */
  async diagnostics(name) {
    const [uri, version] = [this.uri(name), this.versions.get(name)];
    const { params } = await this.next(
      ({ method, params }) =>
        method === 'textDocument/publishDiagnostics' &&
        params.uri === uri &&
        params.version === version,
    );
    return params.diagnostics;
  }

  open(name, text) {
    this.texts.set(name, text);
    this.versions.set(name, 1);
    const textDocument = { uri: this.uri(name), languageId: 'cedille', version: 1, text };
    this.notify('textDocument/didOpen', { textDocument });
    return this.diagnostics(name);
  }

  close(name) {
    this.notify('textDocument/didClose', { textDocument: { uri: this.uri(name) } });
  }

  /** Tells the server alone. */
  change(name, edits) {
    this.versions.set(name, this.versions.get(name) + 1);
    this.notify('textDocument/didChange', {
      textDocument: { uri: this.uri(name), version: this.versions.get(name) },
      contentChanges: edits.toReversed().map(({ range, newText }) => ({ range, text: newText })),
    });
    return this.diagnostics(name);
  }

  edit(name, edits) {
    this.texts.set(name, applied(this.texts.get(name), edits));
    return this.change(name, edits);
  }

  replace(name, old, newText) {
    const [start, end] = [`‸${old}`, `${old}‸`].map((place) => this.position(name, place));
    return this.edit(name, [{ range: { start, end }, newText }]);
  }

  /** `place` is a piece of the text, with `‸` for the cursor. */
  position(name, place) {
    const text = this.texts.get(name);
    const found = text.indexOf(place.replace('‸', ''));
    if (found < 0) throw new Error(`${name} has no ${place}`);
    return positionIn(text, found + place.indexOf('‸'));
  }

  /** The result, or else the error. */
  async ask(method, name, place, more = {}) {
    const position = place && this.position(name, place);
    const range = position && { start: position, end: position };
    const { result, error } = await this.request(
      method.startsWith('ogonek/') ? method : `textDocument/${method}`,
      { textDocument: { uri: this.uri(name) }, position, range, context: {}, ...more },
    );
    return error ?? result;
  }
}
