// What the checker does next. It does one thing at a time, and an edit calls that off.

import {
  type CancellationToken,
  type Diagnostic,
  LSPErrorCodes,
  type PublishDiagnosticsParams,
  ResponseError,
  type TextDocumentIdentifier,
  type TextDocuments,
} from 'vscode-languageserver/node';
import type { TextDocument } from 'vscode-languageserver-textdocument';
import { SEVERITIES } from './kinds.ts';
import type { Method, Question } from './requests.ts';

/** If it is `fatal`, the next question goes to a checker that knows nothing. */
export interface CheckerFailure {
  readonly code: string;
  readonly message: string;
  readonly fatal?: boolean;
}

export interface Checker {
  ask(question: Question): Promise<{ result: unknown } | CheckerFailure>;
  cancel(): void;
}

interface Request {
  readonly method: Method;
  readonly params: object;
  readonly uri: string | undefined;
  readonly settle: (answer: unknown) => void;
}

const START = { line: 0, character: 0 };

export class Scheduler {
  roots: readonly string[] = [];
  /** The first may be under way. */
  private readonly requests = new Set<Request>();
  /** The documents whose diagnostics may be out of date, the one last edited first. */
  private unchecked: string[] = [];
  private lastEdited: string | undefined;
  /** The documents that the checker has not seen as they are, open or closed. */
  private readonly unsent = new Set<string>();
  /** Those that have stopped the checker. Until something changes, they would again. */
  private readonly deadly = new Set<string | undefined>();
  private readonly published = new Map<string, string>();
  private running: Request | string | undefined;
  private edits = 0;

  constructor(
    private readonly checker: Checker,
    private readonly documents: TextDocuments<TextDocument>,
    private readonly publish: (params: PublishDiagnosticsParams) => void,
  ) {}

  /** It has been opened, edited or closed. */
  changed(uri: string): void {
    this.edits++;
    this.lastEdited = uri;
    this.unsent.add(uri);
    this.published.delete(uri);
    const outdated = new ResponseError(LSPErrorCodes.ContentModified, 'The document has changed.');
    for (const request of this.requests) if (request.uri === uri) this.settle(request, outdated);
    this.checker.cancel();
    this.checkAll();
  }

  /** One that rests on nothing that has changed costs a look at the disk. */
  checkAll(): void {
    const isLast = (uri: string): number => Number(uri === this.lastEdited);
    this.unchecked = this.documents.keys().sort((a, b) => isLast(b) - isLast(a));
    this.deadly.clear();
    void this.work();
  }

  request(method: Method, params: object, token: CancellationToken): Promise<unknown> | null {
    const { textDocument } = (params ?? {}) as { textDocument?: TextDocumentIdentifier };
    const uri = textDocument?.uri;
    if (method !== 'workspace/symbol' && !this.documents.get(uri ?? '')) return null;
    return new Promise((settle) => {
      const request = { method, params, uri, settle };
      this.requests.add(request);
      const cancel = (): void => {
        this.settle(request, new ResponseError(LSPErrorCodes.RequestCancelled, 'Cancelled.'));
        if (this.running === request) this.checker.cancel();
      };
      if (token.isCancellationRequested) cancel();
      else token.onCancellationRequested(cancel);
      void this.work();
    });
  }

  private settle(request: Request, answer: unknown): void {
    this.requests.delete(request);
    request.settle(answer);
  }

  private async work(): Promise<void> {
    while (this.running === undefined) {
      const [request] = this.requests;
      // A request would have to check its document anyway.
      const own = this.unchecked.find((uri) => uri === request?.uri);
      const next = own ?? request ?? this.unchecked[0];
      if (next === undefined) return;
      this.running = next;
      await (typeof next === 'string' ? this.check(next) : this.answer(next));
      this.running = undefined;
    }
  }

  private async check(uri: string): Promise<void> {
    const { edits } = this;
    this.unchecked = this.unchecked.filter((each) => each !== uri);
    const reply = await this.ask('diagnostics', {}, uri);
    if (edits !== this.edits) return;
    if ('code' in reply && reply.fatal) this.deadly.add(uri);
    const diagnostics = 'result' in reply ? (reply.result as Diagnostic[]) : [unchecked(reply)];
    const json = JSON.stringify(diagnostics);
    if (json === this.published.get(uri)) return;
    this.published.set(uri, json);
    this.publish({ uri, version: this.documents.get(uri)!.version, diagnostics });
  }

  /** One that an edit of another document calls off stays, and is asked again. */
  private async answer(request: Request): Promise<void> {
    const { method, params, uri } = request;
    if (this.deadly.has(uri)) return this.settle(request, null);
    const { edits } = this;
    const reply = await this.ask(method, params, uri);
    if (edits !== this.edits) return;
    const failed = ({ message }: CheckerFailure): ResponseError =>
      new ResponseError(LSPErrorCodes.RequestFailed, message);
    this.settle(request, 'result' in reply ? (reply.result ?? null) : failed(reply));
  }

  private async ask(method: Method, params: object, uri?: string): ReturnType<Checker['ask']> {
    const { documents, unsent, roots } = this;
    const texts = [...unsent].map((each) => [each, documents.get(each)?.getText()] as const);
    unsent.clear();
    const reply = await this.checker.ask({ method, params, uri, texts, roots });
    if ('code' in reply && reply.fatal) for (const each of documents.keys()) unsent.add(each);
    return reply;
  }
}

const unchecked = ({ code, message }: CheckerFailure): Diagnostic => ({
  range: { start: START, end: START },
  severity: SEVERITIES.error,
  source: 'ogonek',
  code,
  message: `This file was not checked. ${message}`,
});
