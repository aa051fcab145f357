// Opens the full screen, and gives the terminal back on every way out.

import { join } from 'node:path';
import { stateFolder } from '../io/paths.ts';
import type { Reply } from '../protocol/protocol.ts';
import { Recovery } from '../session/recovery.ts';
import { errorCode } from '../protocol/replies.ts';
import type { Session } from '../session/session.ts';
import { App } from './app.ts';
import { screenOnlyHelp, submit } from './commands.ts';
import { emptyEditor } from './editor.ts';
import { History } from './history.ts';
import { dispatch, keyHelp } from './keys.ts';
import type { Look } from './look.ts';
import { offerRecovery } from './modes/questions.ts';
import { followSource } from './modes/source.ts';
import { handleSignals } from './signals.ts';
import type { State } from './state.ts';
import { Terminal } from './terminal.ts';
import { watchFiles } from './watch.ts';

export interface Opening {
  look: Look;
  hasFile: boolean;
  /** The session's first step. If it fails, the screen closes again. */
  open(): Promise<Reply>;
}

/** Ends when the user leaves, with something to say on the normal screen. */
export function runScreen(
  session: Session,
  opening: Opening,
): Promise<{ ok: boolean; text: string }> {
  return new Promise((resolve, reject) => {
    const terminal = new Terminal();
    const finish = (ok: boolean, text = ''): void => {
      terminal.leave();
      resolve({ ok, text });
    };
    const fail = (error: unknown): void => {
      terminal.leave();
      reject(error);
    };
    const { look, hasFile } = opening;
    const state: State = {
      ...terminal.size,
      look,
      tutorial: session.course,
      hasFile,
      mode: { kind: 'input' },
      editor: emptyEditor,
      text: '',
      recording: false,
      scroll: {},
    };
    const app = new App(state, {
      session,
      terminal,
      history: new History(join(stateFolder(), 'history')),
      recovery: new Recovery(join(stateFolder(), 'unsaved'), session.directory),
      dispatch,
      submit,
      exit: (farewell) => finish(true, farewell),
    });
    watchFiles(app);
    followSource(app);
    session.moreHelp.push(...keyHelp);
    session.ownCommands.push(
      ...screenOnlyHelp.map((help) => ({ ...help, run: () => session.say('') })),
    );

    void app.enqueue('loading', async () => {
      const reply = await opening.open();
      await mounted;
      if (errorCode(reply) === 'cancelled') await session.open(undefined);
      else if (!reply.ok) return finish(false, reply.text);
      app.show('', reply);
      if (!session.course) offerRecovery(app);
      // The library loads while the user reads the screen.
      if (!hasFile) void session.engine.ask('names', 'zero').catch(() => undefined);
    });
    attach(terminal, app);
    // Ink takes as long to load as the checker, so the two overlap. Keys already work.
    const mounted = import('./ink/mount.tsx').then((ink) => void ink.mount(app).catch(fail), fail);
  });
}

function attach(terminal: Terminal, app: App): void {
  handleSignals(terminal);
  const follow = (): void => {
    app.resize(terminal.size);
    terminal.repaint();
  };
  process.stdout.on('resize', follow);
  // A window that shrank and grew back has lost text, though Node sees no change of size.
  process.on('SIGWINCH', follow);
  terminal.enter();
  terminal.onKey((key) => app.press(key));
}
