// The screen's controller: takes keys in order, runs lines in order, and holds the state, to
// which the components subscribe.

import { type Draft, Immer } from 'immer';
import { reason } from '../io/reason.ts';
import { commandOf, hasOpenBlock } from '../protocol/entries.ts';
import type { Reply, Snapshot } from '../protocol/protocol.ts';
import { type Abandoned, isAtRisk, type Recovery } from '../session/recovery.ts';
import type { Session } from '../session/session.ts';
import type { Editor } from './editor.ts';
import type { History } from './history.ts';
import { type Claim, goalWidth } from './layout.ts';
import type { Key } from './sequences.ts';
import { focusedGoal, type Mode, type State } from './state.ts';
import type { Terminal } from './terminal.ts';

export interface Services {
  session: Session;
  terminal: Terminal;
  history: History;
  recovery: Recovery;
  /** Later keys wait for a returned promise. */
  dispatch(app: App, key: Key): void | Promise<void>;
  /** Runs entered text. Later keys wait for a returned promise. */
  submit(app: App, text: string): void | Promise<void>;
  exit(farewell?: string): void;
}

const { produce } = new Immer({ autoFreeze: false });
const UNSCROLLED = { scroll: {}, chosenPane: undefined };
const TICK_MS = 100;
/** A Ctrl-C that comes this soon after the start is an ordinary key, and lets the file open. */
const START_TICKS = 20;
const PREVIEW_DELAY_MS = 70;
const PREVIEWED_COMMANDS = [
  ':prove',
  ':theorem',
  ':type',
  ':erase',
  ':eval',
  ':redefine',
  ':reprove',
];

export class App {
  readonly session: Session;
  /** Unsaved work that was offered and discarded, which `:recover` still restores. */
  declined: Abandoned | undefined;
  /** Stops work that is not running in the session's own worker. */
  abort: (() => void) | undefined;
  /** What the panes ask for in the present state. The mounted screen supplies this. */
  measurePanes = (): Claim[] => [];
  private readonly listeners = new Set<() => void>();
  private notification: NodeJS.Immediate | undefined;
  private readonly keys: Key[] = [];
  private isHandlingKey = false;
  private work: Promise<void> = Promise.resolve();
  private jobs = 0;
  /** A job that was queued before an interruption does not run. */
  private interruptions = 0;
  private activity = '';
  private ticker: NodeJS.Timeout | undefined;
  private previewTimer: NodeJS.Timeout | undefined;
  private wasFileGone = false;
  private shown: Snapshot | undefined;
  /** The width for which the goals were last asked. */
  private laidOutTo: number;

  constructor(
    public state: State,
    readonly services: Services,
  ) {
    this.session = services.session;
    this.session.engine.client.onProgress = (activity) => (this.activity = activity);
    this.resize(state);
    this.laidOutTo = this.session.engine.width;
  }

  readonly subscribe = (listener: () => void): (() => void) => {
    this.listeners.add(listener);
    return () => this.listeners.delete(listener);
  };

  update(change: (draft: Draft<State>) => unknown): void {
    const old = this.state;
    this.state = produce(old, (draft) => void change(draft));
    if (this.state.editor.text !== old.editor.text || this.state.view !== old.view)
      this.planPreview();
    this.layOutGoals();
    // All the keys that arrived together are drawn as one frame.
    this.notification ??= setImmediate(() => {
      this.notification = undefined;
      this.listeners.forEach((listener) => listener());
    });
  }

  submit(text: string): void | Promise<void> {
    return this.services.submit(this, text);
  }

  edit(change: (editor: Editor) => Editor): void {
    const editor = change(this.state.editor);
    this.update((draft) => (draft.editor = editor));
  }

  setMode(mode: Mode = { kind: 'input' }): void {
    this.update((draft) => Object.assign(draft, UNSCROLLED, { mode }));
  }

  resize({ columns, rows }: { columns: number; rows: number }): void {
    this.session.engine.width = Math.max(20, goalWidth(columns) - 6);
    this.session.engine.answerWidth = Math.max(20, columns - 6);
    this.update((draft) => Object.assign(draft, { columns, rows }));
  }

  press(key: Key): void {
    const isStarting = !this.state.view && (this.state.busy?.ticks ?? 0) < START_TICKS;
    if (key.name === 'ctrl+c' && this.jobs > 0 && !isStarting) {
      this.interruptions++;
      this.session.engine.cancel();
      this.abort?.();
      // Text typed while waiting is still wanted, unless the work was too short to be noticed.
      if (this.state.busy) return;
    }
    this.keys.push(key);
    void this.handleKeys();
  }

  /** Runs `job` after those before it, with a spinner if it takes long. */
  enqueue(activity: string, job: () => Promise<unknown>): Promise<void> {
    const { interruptions } = this;
    this.jobs++;
    this.ticker ??= setInterval(() => this.tick(), TICK_MS);
    this.work = this.work.then(async () => {
      this.activity = activity;
      try {
        if (interruptions === this.interruptions) await job();
        else this.complain('Cancelled.');
      } catch (error) {
        this.complain(reason(error));
      }
      if (--this.jobs > 0) return;
      clearInterval(this.ticker);
      this.ticker = undefined;
      this.update((draft) => (draft.busy = undefined));
      this.planPreview();
    });
    return this.work;
  }

  /** Call within a job. */
  async run(input: string): Promise<Reply> {
    const reply = await this.session.run(input);
    this.show(input, reply);
    return reply;
  }

  /** Brings the screen up to date with the session, and shows `reply`. */
  show(input: string, reply: Reply): void {
    const { view, engine, recorder } = this.session;
    const old = this.state;
    const worked = focusedGoal(old.view);
    const isStep =
      engine.snapshot.text !== old.text && worked?.definition === focusedGoal(view)?.definition;
    const warning = this.safeguard();
    const message = {
      input,
      reply: warning ? { ...reply, text: `${reply.text}\n${warning}`.trim() } : reply,
    };
    this.update((draft) => {
      if (reply.changed) draft.before = isStep ? worked : undefined;
      Object.assign(draft, { view, message, text: engine.snapshot.text, preview: undefined });
      Object.assign(draft, UNSCROLLED, { recording: recorder.target !== undefined });
    });
    if (this.state.term !== undefined && reply.changed) this.askForTerm();
  }

  toggleTerm(): void {
    const isShown = this.state.term !== undefined;
    this.update((draft) => (draft.term = isShown ? undefined : ''));
    if (!isShown) this.askForTerm();
  }

  private askForTerm(): void {
    void this.enqueue('writing the term', async () => {
      const reply = await this.session.engine.preview(':term');
      this.update((draft) => draft.term !== undefined && (draft.term = reply?.text ?? ''));
    });
  }

  /** Says so when the open file has gone from the disk, or is back. */
  followDeletion(): void {
    const { engine } = this.session;
    engine.lookForFile();
    if (engine.isFileGone !== this.wasFileGone) this.show('', this.session.say(''));
  }

  tell(text: string): void {
    this.update((draft) => (draft.message = { input: '', reply: this.session.say(text) }));
  }

  complain(text: string): void {
    this.update(
      (draft) => (draft.message = { input: '', reply: this.session.refuse('usage', text) }),
    );
  }

  /** Keeps the recovery copy in step with the document. Returns what the user should know. */
  private safeguard(): string {
    const { session, services } = this;
    const { snapshot, isFileGone, fileNotice } = session.engine;
    // The file's return is news only if no step, such as a save, brought it about.
    const isNews = isFileGone ? !this.wasFileGone : this.wasFileGone && snapshot === this.shown;
    [this.wasFileGone, this.shown] = [isFileGone, snapshot];
    const warning = services.recovery.follow(snapshot, isAtRisk(session));
    return [isNews && fileNotice, warning].filter(Boolean).join('\n');
  }

  private async handleKeys(): Promise<void> {
    if (this.isHandlingKey) return;
    this.isHandlingKey = true;
    for (let key = this.keys.shift(); key; key = this.keys.shift()) {
      try {
        const handling = this.services.dispatch(this, key);
        if (handling) await handling;
      } catch (error) {
        this.complain(reason(error));
      }
    }
    this.isHandlingKey = false;
  }

  /** The checker breaks a goal's lines, so a new width needs them again. */
  private layOutGoals(): void {
    const { engine } = this.session;
    // Asking would stop the search for hints.
    const mustWait = !this.state.view || this.jobs > 0 || this.state.mode.kind === 'hints';
    if (mustWait || engine.width === this.laidOutTo) return;
    this.laidOutTo = engine.width;
    void this.enqueue('checking', async () => {
      await engine.refresh();
      this.shown = engine.snapshot;
      this.update((draft) => Object.assign(draft, { view: engine.view }));
    });
  }

  private tick(): void {
    const activity = `${this.activity} (Ctrl-C cancels)`;
    this.update((draft) => (draft.busy = { activity, ticks: (draft.busy?.ticks ?? 0) + 1 }));
  }

  /** The old preview stays until the new one comes, so that the pane does not blink. */
  private planPreview(): void {
    clearTimeout(this.previewTimer);
    const input = this.state.editor.text.trim();
    const setPreview = (reply: Reply | undefined): void => {
      if (this.state.editor.text.trim() === input) this.update((draft) => (draft.preview = reply));
    };
    if (!this.isWorthPreviewing(input)) return setPreview(undefined);
    this.previewTimer = setTimeout(() => {
      // A preview would stop the search for hints.
      if (this.jobs === 0 && this.state.mode.kind !== 'hints')
        void this.session.engine.preview(input).then(setPreview);
    }, PREVIEW_DELAY_MS);
  }

  /** A tactic's name that is only half typed, or a block left open, is not yet a mistake. */
  private isWorthPreviewing(input: string): boolean {
    if (hasOpenBlock(input)) return false;
    const command = commandOf(input);
    if (command?.name === ':fix' || command?.name === ':instead') return true;
    if (command) return PREVIEWED_COMMANDS.includes(command.name) && command.argument !== '';
    const { tactics } = this.session.engine.tables;
    const isWholeTactic = tactics.some(
      ({ name, usage }) => name === input && !/^\S+ (?:\[.*?\] )?[A-Z]/.test(usage),
    );
    return isWholeTactic || (input !== '' && !tactics.some(({ name }) => name.startsWith(input)));
  }
}
