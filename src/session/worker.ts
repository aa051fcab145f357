// The thread that does all checking. It has a deep stack, and can be lost without losing the screen.

import { parentPort, workerData } from 'node:worker_threads';
import type { History } from '../document/document.ts';
import type { Export } from '../export/export.ts';
import type { Interpreter } from '../interpreter/interpreter.ts';
import type { Encoding } from '../io/encoding.ts';
import { reason } from '../io/reason.ts';
import type { Buffers } from '../lsp/buffers.ts';
import type { Answer, Question } from '../lsp/requests.ts';
import type { Hint, InterpreterOptions, Reply, Snapshot, View } from '../protocol/protocol.ts';
import type { Page, Place, Position, Sight, Source } from '../protocol/reading.ts';
import { answer } from '../protocol/replies.ts';
import type * as Pages from '../queries/reading/pages.ts';
import { Checking, type CheckReport, type ReportStyle } from './checking.ts';
import { changeBetween, type HistoryChange } from './mirror.ts';

export type Settings = Omit<InterpreterOptions, 'isCancelled' | 'onProgress'>;
export type Tables = Pick<Interpreter, 'commands' | 'tactics'>;

/** A reply, and the state after it. */
export interface Update {
  reply: Reply;
  view: View;
  history: HistoryChange;
  explicit: boolean;
}

export type Calls = typeof calls;

export interface Request {
  name: keyof Calls;
  args: unknown[];
}

export type Message =
  | { kind: 'progress'; activity: string }
  | { kind: 'hint'; hint: Hint }
  | { kind: 'answer'; value: unknown }
  | { kind: 'failure'; code: 'limit' | 'cancelled' | 'internal'; message: string };

const post = (message: Message): void => parentPort!.postMessage(message);
const onProgress = (activity: string): void => post({ kind: 'progress', activity });
const isCancelled = (): boolean => Atomics.load(workerData as Int32Array, 0) !== 0;

const pages = (): Promise<typeof Pages> => import('../queries/reading/pages.ts');

let interpreter: Interpreter;
let buffers: Buffers | undefined;
let checking: Checking | undefined;
/** The history as the main thread last heard of it. */
let mirrored: History | undefined;

const checkingWith = (settings: Settings): Checking =>
  (checking ??= new Checking({ ...settings, onProgress }));

function update(width: number, step: () => Reply): Update {
  interpreter.width = width;
  const reply = step();
  // The step has happened, so a late Ctrl-C must not keep its result from the screen.
  Atomics.store(workerData as Int32Array, 0, 0);
  const { history, explicit } = interpreter;
  const view = interpreter.view();
  const change = changeBetween(mirrored, history);
  mirrored = history;
  return { reply, view, explicit, history: change };
}

// Modules load when first needed, so that `check` does not pay for the interpreter.
const calls = {
  check: (settings: Settings, path: string, style: ReportStyle): CheckReport =>
    checkingWith(settings).check(path, style),
  help: (settings: Settings, ...args: Parameters<Checking['help']>): Map<string, CheckReport> =>
    checkingWith(settings).help(...args),
  async export(settings: Settings, paths: string[]): Promise<Export> {
    const { exportFiles } = await import('../export/export.ts');
    return exportFiles(checkingWith(settings).workspace, paths);
  },
  /** The file with the term of each block in its place, or why that cannot be had. */
  async expand(path: string): Promise<{ text: string; encoding: Encoding } | { refusal: string }> {
    const { expanded } = await import('../tactics/keep.ts');
    return expanded(checking!.workspace, path);
  },
  /** Forgets what was checked, and tells which files were read. */
  endCheck(): string[] {
    const files = checking?.workspace.filesRead() ?? [];
    checking = undefined;
    return files;
  },
  async lsp(settings: Settings, question: Question): Promise<Answer> {
    const { Buffers } = await import('../lsp/buffers.ts');
    const { answer } = await import('../lsp/requests.ts');
    return answer((buffers ??= new Buffers(settings, isCancelled)), question);
  },
  async start(settings: Settings): Promise<Tables> {
    const { createInterpreter } = await import('../interpreter/interpreter.ts');
    interpreter = createInterpreter({ ...settings, isCancelled, onProgress });
    mirrored = undefined;
    // The interpreter's own records may carry their code, which cannot cross threads.
    const { commands, tactics } = interpreter;
    return JSON.parse(JSON.stringify({ commands, tactics })) as Tables;
  },
  resume: (history: History, explicit: boolean): Reply => interpreter.resume(history, explicit),
  look: (width: number): Update => update(width, () => answer(interpreter.view(), '')),
  run: (line: string, width: number, answerWidth?: number): Update =>
    update(width, () => interpreter.run(line, answerWidth)),
  restore: (snapshot: Snapshot, width: number): Update =>
    update(width, () => interpreter.restore(snapshot)),
  recheck: (width: number): Update =>
    update(width, () => interpreter.recheck() ?? answer(interpreter.view(), '')),
  preview(line: string, width: number): Reply | undefined {
    interpreter.width = width;
    return interpreter.preview(line);
  },
  hints: (): Hint[] => interpreter.hints((hint) => post({ kind: 'hint', hint })),
  names: (prefix: string): ReturnType<Interpreter['names']> => interpreter.names(prefix),
  declared: (): { name: string; source: string }[] => interpreter.declared(),
  moduleNames: (): string[] => interpreter.moduleNames(),
  catalogue: (): ReturnType<Interpreter['catalogue']> => interpreter.catalogue(),
  describe: (module: string, name: string): ReturnType<Interpreter['describe']> =>
    interpreter.describe(module, name),
  matching: (pattern: string): ReturnType<Interpreter['matching']> => interpreter.matching(pattern),
  placeOf: (name: string): ReturnType<Interpreter['placeOf']> => interpreter.placeOf(name),
  positionOf: (name: string, module?: string): Position | undefined =>
    interpreter.positionOf(name, module),
  source: async (path?: string): Promise<Source> =>
    (await pages()).sourceOf(interpreter.proof, path),
  page: async (sight: Sight, width: number): Promise<Page> =>
    (await pages()).pageOf(interpreter.proof, sight, { width, explicit: interpreter.explicit }),
  outline: async (path: string, _offset: number): Promise<Place[]> =>
    (await pages()).outlineIn(interpreter.proof, path),
  uses: async (path: string, offset: number): Promise<Place[]> =>
    (await pages()).usesIn(interpreter.proof, path, offset),
  async hasPhrase(text: string, phrase: string): Promise<boolean> {
    return (await import('./compare.ts')).hasPhrase(text, phrase, interpreter.operators());
  },
  async sameExpression(a: string, b: string): Promise<boolean> {
    return (await import('./compare.ts')).sameExpression(a, b, interpreter.operators());
  },
};

function failureFor(error: unknown): Message {
  if (isCancelled()) return { kind: 'failure', code: 'cancelled', message: 'Cancelled.' };
  if (error instanceof RangeError)
    return {
      kind: 'failure',
      code: 'limit',
      message: 'This is too large or too deeply nested to check.',
    };
  return {
    kind: 'failure',
    code: 'internal',
    message: `This is a fault in ogonek itself: ${reason(error)}`,
  };
}

parentPort!.on('message', async ({ name, args }: Request) => {
  try {
    const value = await (calls[name] as (...args: unknown[]) => unknown)(...args);
    post({ kind: 'answer', value });
  } catch (error) {
    post(failureFor(error));
  }
});
