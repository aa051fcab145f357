// Opens the full screen, and gives the terminal back on every way out.

import { join } from 'node:path';
import { stateFolder } from '../io/paths.ts';
import type { Reply } from '../protocol/protocol.ts';
import { Recovery } from '../session/recovery.ts';
import { errorCode } from '../protocol/replies.ts';
import type { Session } from '../session/session.ts';
import { App } from './app.ts';
import { screenOnlyHelp } from './commands.ts';
import type { ScreenProps } from './components/Screen.tsx';
import { emptyEditor } from './editor.ts';
import { History } from './history.ts';
import { dispatch, footerKeys, keyHelp } from './keys.ts';
import { layOut, titleLine } from './layout.ts';
import { type Look, ansi, glyphs } from './look.ts';
import { offerRecovery } from './modes/questions.ts';
import { watchFiles } from './outside.ts';
import { footerLine } from './panes/bars.ts';
import { handleSignals } from './signals.ts';
import type { State } from './state.ts';
import { Terminal } from './terminal.ts';
import { type Line, span } from './text.ts';

export interface Opening {
  look: Look;
  tutorial: boolean;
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
    const { look, tutorial, hasFile } = opening;
    const state: State = {
      ...terminal.size,
      look,
      tutorial,
      hasFile,
      mode: { kind: 'input' },
      editor: emptyEditor,
      text: '',
      recording: false,
      scroll: {},
    };
    let planned: NodeJS.Immediate | undefined;
    let render = plainFrame;
    const draw = (): void => {
      planned = undefined;
      if (!terminal.active) return;
      watch();
      const { state } = app;
      const layout = layOut(state);
      terminal.paint(
        render({ state, layout, footer: footerLine(footerKeys(app), state.columns) }),
        layout.cursor,
      );
    };
    const app = new App(state, {
      session,
      terminal,
      history: new History(join(stateFolder(), 'history')),
      recovery: new Recovery(join(stateFolder(), 'unsaved'), session.directory),
      dispatch,
      // All the keys that arrived together are drawn as one frame.
      changed: () => (planned ??= setImmediate(draw)),
      exit: (farewell) => finish(true, farewell),
    });
    const watch = watchFiles(app);
    session.moreHelp.push(...keyHelp);
    session.ownCommands.push(
      ...screenOnlyHelp.map((help) => ({ ...help, run: () => session.say('') })),
    );

    void app.enqueue('loading', async () => {
      const reply = await opening.open();
      await inkLoaded;
      if (errorCode(reply) === 'cancelled') await session.open(undefined);
      else if (!reply.ok) return finish(false, reply.text);
      app.show('', reply);
      if (!tutorial) offerRecovery(app);
      // The library loads while the user reads the screen.
      if (!hasFile) void session.engine.ask('names', 'zero').catch(() => undefined);
    });
    attach(terminal, app);
    draw();
    const inkLoaded = import('./components/Screen.tsx').then(({ createRenderer }) => {
      render = createRenderer();
      draw();
    }, reject);
  });
}

function attach(terminal: Terminal, app: App): void {
  handleSignals(terminal);
  const follow = (): void => {
    terminal.forget();
    app.resize(terminal.size);
    app.world.changed();
  };
  process.stdout.on('resize', follow);
  // A window that shrank and grew back has lost text, though Node sees no change of size.
  process.on('SIGWINCH', follow);
  terminal.enter();
  terminal.onKey((key) => app.press(key));
}

/** The empty screen, for the moment before Ink has loaded. Keys already work. */
function plainFrame({ state: { look, columns }, layout, footer }: ScreenProps): string[] {
  const {
    height,
    columns: [column],
  } = layout.bands[0]!;
  const body = column!.top.flatMap((placed) => [
    titleLine(placed, column!.width, false, look),
    ...placed.pane.lines.slice(0, placed.height),
  ]);
  const gap = Array.from({ length: height - body.length }, (): Line => []);
  const rule = [span(glyphs(look).rule.repeat(columns), 'quiet')];
  return [layout.status, ...body, ...gap, rule, ...layout.input, footer].map((line) =>
    ansi(line, look),
  );
}
