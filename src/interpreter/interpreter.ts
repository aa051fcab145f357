// A line goes in, and plain data comes out.

import { basename } from 'node:path';
import { closest, distance } from 'fastest-levenshtein';
import { describeGoals } from '../document/describe.ts';
import { advanced, type History, newDocument, newHistory } from '../document/document.ts';
import { pathOf, Proof, type Surroundings } from '../document/proof.ts';
import { scaffoldingIn } from '../document/scaffolding.ts';
import { read } from '../document/storage.ts';
import { unlessThrown } from '../elaborate/failure.ts';
import {
  asRefusal,
  isMisfit,
  Refusal,
  refuse,
  UnknownWord,
  unlessMisfit,
} from '../meta/refusal.ts';
import { Cancelled } from '../modules/limits.ts';
import { type Checked, nameOf } from '../modules/module.ts';
import { diagnosticsOf } from '../modules/report.ts';
import { Workspace } from '../modules/workspace.ts';
import type * as protocol from '../protocol/protocol.ts';
import type { Position } from '../protocol/reading.ts';
import { listingsOf } from '../queries/browse.ts';
import { Catalogue, importable } from '../queries/catalogue.ts';
import type { Answer, Command, CommandCall } from '../queries/command.ts';
import { describe } from '../queries/info.ts';
import { namesIn } from '../queries/reading/completion.ts';
import { positionOf } from '../queries/reading/commands.ts';
import { matching } from '../queries/search.ts';
import { queryCommands } from '../queries/table.ts';
import type { Operators } from '../syntax/desugar.ts';
import { LineIndex } from '../syntax/lines.ts';
import { startsDeclaration, SyntaxFailure } from '../syntax/parse.ts';
import { checkBlocks } from '../tactics/blocks.ts';
import { hintsFor } from '../tactics/hints.ts';
import { parseScript } from '../tactics/parse.ts';
import { combinators, tactics } from '../tactics/table.ts';
import { withAdvice } from './advice.ts';
import { fileCommands, open } from './file-commands.ts';
import { proofCommands, runDeclaration, runTactics } from './proof-commands.ts';
import { repairCommands, whatBroke, withOffer } from './repair-commands.ts';
import { scriptCommands } from './script-commands.ts';

const commands: readonly Command[] = [
  ...proofCommands,
  ...scriptCommands,
  ...repairCommands,
  ...fileCommands,
  ...queryCommands,
];

const SCRATCH = 'import Prelude.\n';

export const createInterpreter = (options: protocol.InterpreterOptions): Interpreter =>
  new Interpreter(options);

/**
 * Starts on a document with no file and `Prelude` in scope; a face opens a file with `:load`.
 * Every call is synchronous, and bad input gives a failed reply, never an exception.
 * `:help`, `:record`, `:replay`, `:edit` and `:quit` never arrive here: `Session` answers them.
 */
export class Interpreter {
  /** The columns that goals and replies are laid out to. A face may change it between calls. */
  width = 100;
  readonly commands: readonly protocol.CommandHelp[] = commands;
  readonly tactics: readonly protocol.Help[] = [...tactics, ...combinators];
  private readonly surroundings: Surroundings;
  history: History = newHistory(newDocument(SCRATCH));
  private checked: Proof | undefined;
  explicit = false;

  constructor(private readonly options: protocol.InterpreterOptions) {
    const onProgress = (path: string): void => options.onProgress?.(`checking ${basename(path)}`);
    const workspace = new Workspace({
      ...options,
      checkBlocks,
      onProgress,
      onActivity: options.onProgress,
    });
    this.surroundings = { workspace, directory: options.directory };
  }

  get proof(): Proof {
    return (this.checked ??= Proof.of(this.surroundings, this.history.present));
  }

  /**
   * Runs a command, a definition or a tactic; it may span lines. A failure changes nothing. If an
   * import has changed on disk, the document is first checked again, and the reply says so.
   */
  run(line: string, answerWidth = this.width): protocol.Reply {
    const news = this.recheck();
    if (news?.ok === false) return news;
    const reply = this.reply(line, true, (call) => {
      const handler = this.handlerOf(call);
      const isQuery = queryCommands.some((each) => each === handler);
      return handler.run(isQuery ? Object.assign(call, { width: answerWidth }) : call);
    });
    if (!news) return reply;
    if (!reply.ok) return { ...reply, text: `${reply.text}\n${news.text}` };
    const text = `${news.text}\n${reply.text}`.trim();
    return { ...reply, text, changed: true, diagnostics: faultsOf(this.proof) };
  }

  /** What `run` would answer, changing nothing; undefined for a line that would touch a file. */
  preview(line: string): protocol.Reply | undefined {
    if (unlessMisfit(() => this.handlerOf(this.callOf(line)))?.touchesFiles) return undefined;
    return this.reply(line, false, (call) => this.handlerOf(call).run(call));
  }

  /**
   * Makes a snapshot the document, as one step that `:undo` takes back, and reads its imports again.
   * The text may have errors. The file on disk is read only for its encoding and line ends.
   */
  restore({ path, text, savedText, focus = 0 }: protocol.Snapshot): protocol.Reply {
    return this.reply('', true, (call) => {
      const encoding = (path && unlessMisfit(() => read(path))?.encoding) || 'utf-8';
      return open(call, newDocument(text, { path, savedText, focus, encoding }));
    });
  }

  /** Carries on where another interpreter left off. This is no step. */
  resume(history: History, explicit: boolean): protocol.Reply {
    return this.reply('', true, (call) => ({ ...open(call, history.present), history, explicit }));
  }

  /** Checks the document again if an import has changed on disk. This is no step. */
  recheck(): protocol.Reply | undefined {
    const files = this.surroundings.workspace.followDisk(this.checked?.module);
    if (files.length === 0) return undefined;
    const names = files.map((file) => basename(file)).join(', ');
    return this.reply('', true, ({ surroundings, history, previous }) => ({
      proof: Proof.of(surroundings, history.present, previous?.module),
      text: `Checked again, since ${names} changed on disk.`,
      history,
      loaded: true,
    }));
  }

  snapshot(): protocol.Snapshot {
    const { path, text, savedText } = this.history.present;
    return { path, text, savedText, focus: this.checked?.focus };
  }

  /** Asked for after every `run`, so it should be cheap. */
  view(): protocol.View {
    const { path, text, savedText } = this.history.present;
    const proof = this.checked;
    const unsaved = text !== savedText;
    if (!proof) return { path, unsaved, goals: [], diagnostics: [] };
    return {
      path,
      unsaved,
      imports: proof.workspace.filesRead(),
      definition: definitionIn(proof),
      ...this.goalsOf(proof, this.explicit),
      status: proof.module.status,
      diagnostics: faultsOf(proof),
    };
  }

  hints(onFound?: (hint: protocol.Hint) => void): protocol.Hint[] {
    const { focus } = this.proof;
    return focus === undefined ? [] : hintsFor(this.proof, focus, onFound);
  }

  /** Hypotheses of the focused goal, then definitions in scope, that start with `prefix`. */
  names(prefix: string): protocol.TypedName[] {
    return namesIn(this.proof.workspace, this.proof.context, prefix);
  }

  /** The operators in which goals and values may be shown. */
  operators(): Operators {
    const scopes = [this.checked?.module, ...(this.checked?.goals ?? [])];
    return new Map(scopes.flatMap((each) => [...(each?.context.scope.operators() ?? [])]));
  }

  /** Every module that could be imported, found without checking any. */
  moduleNames(): string[] {
    const path = pathOf(this.history.present, this.surroundings);
    return importable(this.surroundings.workspace, path).map(({ name }) => name);
  }

  /** Every module of the library and of the user, imported or not, the document's own first. */
  catalogue(): protocol.ModuleListing[] {
    return listingsOf(new Catalogue(this.callOf('')));
  }

  describe(module: string, name: string): protocol.Description | undefined {
    return describe(new Catalogue(this.callOf('')), module, name);
  }

  /** What `:search` finds for a type pattern, the best first. */
  matching(pattern: string): { module: string; name: string }[] {
    return matching(this.callOf(`:search ${pattern}`));
  }

  /** The named declarations of the document. */
  declared(): { name: string; source: string }[] {
    const { proof } = this;
    return proof.module.declarations.flatMap((each) => {
      const name = nameOf(each.syntax);
      return name === undefined ? [] : { name, source: proof.sourceOf(each) };
    });
  }

  /** Where the document declares `name`. A constructor is at its datatype. */
  placeOf(name: string): { line: number; column: number } | undefined {
    const { module, document } = this.proof;
    const binds = ({ outcome }: Checked): boolean => outcome.bindings.some(([x]) => x === name);
    const found = this.proof.declarationOf(name) ?? module.declarations.find(binds);
    return found && new LineIndex(document.text).locate(found.start);
  }

  /** Where the source view starts: at `name`, which `module` may have, or else at the work in hand. */
  positionOf(name: string, module?: string): Position | undefined {
    return unlessMisfit(() => positionOf(this.callOf(`:source ${name}`), module));
  }

  private callOf(typed: string): CommandCall {
    const line = typed.replace(/\r\n?/g, '\n');
    const from = /^\s*:\S*\s*/.exec(line)?.[0].length ?? 0;
    const { history, options, surroundings, width, explicit, checked: previous } = this;
    const present = (): Proof => this.proof;
    return {
      line,
      from,
      argument: line.slice(from).trim(),
      get proof() {
        return present();
      },
      ...{ previous, surroundings, history, options, width, explicit },
    };
  }

  private handlerOf({ line, from, argument }: CommandCall): Pick<Command, 'run' | 'touchesFiles'> {
    if (from === 0) return { run: handlerOfText(line) };
    const name = line.slice(0, from).trim();
    const command = commands.find((each) => each.name === name);
    if (!command) {
      const near = closest(name, [...commands.map((each) => each.name), ':help', ':quit']);
      const advice = distance(name, near) <= 2 ? `Did you mean ${near}?` : '`:help` lists them.';
      throw new UnknownWord(name, 'command', advice);
    }
    if (command.argument === 'none' && argument !== '' && !argument.startsWith('--')) {
      refuse('usage', `${name} takes no argument.`, { start: from, end: line.length });
    }
    return command;
  }

  private reply(
    line: string,
    commit: boolean,
    work: (call: CommandCall) => Answer,
  ): protocol.Reply {
    const call = this.callOf(line);
    try {
      const answer = work(call);
      const { proof, history, explicit = this.explicit, loaded, text = '', ...rest } = answer;
      const shown = proof ?? this.checked;
      const broken = proof && this.checked && !loaded ? whatBroke(this.checked, proof, text) : [];
      const reply = {
        ok: true,
        text: [text, ...broken].filter(Boolean).join('\n'),
        ...this.goalsOf(shown, explicit),
        changed: proof !== undefined || explicit !== this.explicit,
        diagnostics: loaded ? faultsOf(shown!) : [],
        ...rest,
      };
      if (commit) {
        this.explicit = explicit;
        this.checked = shown;
        if (proof) this.history = history ?? advanced(this.history, proof.document);
      }
      return reply;
    } catch (error) {
      const cancelled = error instanceof Cancelled && new Refusal('cancelled', 'Cancelled.');
      return this.refusal(call.line, cancelled || asRefusal(this.surroundings.workspace, error));
    }
  }

  private refusal(line: string, refusal: Refusal): protocol.Reply {
    const { code, span } = refusal;
    const message =
      this.definedBelow(code, line.slice(span.start, span.end)) ?? withAdvice(line, refusal);
    const isPlaced = span.start >= 0 && span.start < span.end && span.end <= line.length;
    const lines = new LineIndex(line);
    const start = lines.locate(isPlaced ? span.start : 0);
    const end = lines.locate(isPlaced ? span.end : line.length);
    const place = { ...start, endLine: end.line, endColumn: end.column };
    return {
      ok: false,
      text: message,
      ...this.goalsOf(this.checked, this.explicit),
      changed: false,
      diagnostics: [{ severity: 'error', code, message, ...place }],
    };
  }

  /** Why a name of the document is unknown at the focused goal. */
  private definedBelow(code: protocol.ErrorCode, name: string): string | undefined {
    const goal = this.checked?.focused;
    const below = code === 'unknown-name' && this.checked?.declarationOf(name);
    if (!goal || !below || below.start <= goal.start) return undefined;
    return `${name} is defined below this goal, which sees only what stands above it.`;
  }

  private goalsOf(
    proof: Proof | undefined,
    explicit: boolean,
  ): Pick<protocol.View, 'goals' | 'focus'> {
    if (!proof) return { goals: [] };
    return { goals: describeGoals(proof, { width: this.width, explicit }), focus: proof.focus };
  }
}

function faultsOf({ module }: Proof): protocol.Diagnostic[] {
  const problems = module.problems.map((each) => ({ ...each, message: withOffer(module, each) }));
  return diagnosticsOf({ ...module, problems });
}

/** A line that is no command is a declaration if it is shaped like one, else tactics. */
function handlerOfText(line: string): Command['run'] {
  const declares = startsDeclaration(line);
  if (declares === undefined) return () => ({});
  // `change (Σ k : Nat. …)` starts as a definition with parameters does.
  const isFault = (error: unknown): boolean => error instanceof SyntaxFailure || isMisfit(error);
  const isScript = (): boolean =>
    /^\s*\w+\s*[({]/.test(line) && !!unlessThrown(isFault, () => parseScript(line));
  return declares && !isScript() ? runDeclaration : runTactics;
}

function lineAt(text: string, offset: number): number {
  const before = text.slice(0, offset);
  if (before.includes('\r')) return new LineIndex(text).locate(offset).line;
  let line = 1;
  for (let at = 0; (at = before.indexOf('\n', at) + 1) > 0;) line++;
  return line;
}

function definitionIn(proof: Proof): protocol.DefinitionView | undefined {
  const { current, document, goals } = proof;
  if (!current) return undefined;
  const hasReturns = document.text.slice(current.start, current.end).includes('\r');
  const offsetOf = (at: number): number =>
    hasReturns
      ? document.text.slice(current.start, at).replace(/\r\n/g, '\n').length
      : at - current.start;
  const scaffolding = scaffoldingIn(document, current).map(({ start, end }) => ({
    start: offsetOf(start),
    end: offsetOf(end),
  }));
  return {
    name: nameOf(current.syntax) ?? '',
    source: proof.sourceOf(current),
    ...(scaffolding.length > 0 && { scaffolding }),
    line: lineAt(document.text, current.start),
    holes: goals.flatMap(({ declaration, start, end }, goal) =>
      declaration === current ? [{ start: offsetOf(start), end: offsetOf(end), goal }] : [],
    ),
  };
}
