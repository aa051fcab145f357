// Running what was entered. Some commands open something on the screen instead of printing.

import { commandOf, pathArgument, splitEntries } from '../protocol/entries.ts';
import { helpText } from '../session/help.ts';
import type { CommandHelp } from '../protocol/protocol.ts';
import { recoverHelp } from '../session/recovery.ts';
import type { App } from './app.ts';
import { withText } from './editor.ts';
import { editDefinition, editExternally } from './external-editor.ts';
import { openBrowser } from './modes/browser.ts';
import { openHints, openProblems } from './modes/menus.ts';
import { askToQuit, offerRecovery, recover } from './modes/questions.ts';
import { openReplay } from './modes/replay.ts';
import { openSource } from './modes/source.ts';
import { followDisk } from './watch.ts';

type ScreenCommand = (app: App, argument: string) => unknown;

const screenCommands: Record<string, ScreenCommand> = {
  ':browse': (app, argument) => openBrowser(app, argument),
  ':edit': (app, name) => (name === '' ? editExternally(app) : editDefinition(app, name)),
  ':errors': (app) => openProblems(app),
  ':hint': (app) => openHints(app),
  ':quit': (app) => askToQuit(app),
  ':recover': (app, argument) => recover(app, argument),
  ':source': (app, name) => openSource(app, name),
  ':replay': (app, file) =>
    file === '' ? app.run(':replay') : openReplay(app, pathArgument(file)),
  async ':load'(app, file) {
    app.followDeletion();
    if ((await app.run(`:load ${file}`)).ok) offerRecovery(app);
  },
  ':help'(app, topic) {
    const text = helpText(app.session.helpSections, topic);
    if (text === undefined || text.split('\n').length < 10) return app.run(`:help ${topic}`);
    return app.setMode({ kind: 'help', text });
  },
};

/** Those that the session itself lacks. */
export const screenOnlyHelp: CommandHelp[] = [
  {
    name: ':errors',
    usage: ':errors',
    summary: "Go through the document's errors and warnings",
    argument: 'none',
  },
  recoverHelp,
];

/** Keys are held back while a screen command opens, since they may be meant for what it opens. */
export function submit(app: App, text: string): void | Promise<void> {
  const entries = splitEntries(
    text,
    app.session.engine.tables.tactics.map(({ name }) => name),
  );
  const job = app.enqueue('checking', async () => {
    for (const [i, entry] of entries.entries()) {
      if (await perform(app, entry)) continue;
      const rest = entries.slice(i + 1);
      if (rest.length > 0)
        app.edit((editor) => withText(editor, [...rest, editor.text].join('\n').trimEnd()));
      return;
    }
  });
  return entries.some((entry) => screenCommandOf(entry)) ? job : undefined;
}

function screenCommandOf(entry: string): ScreenCommand | undefined {
  return screenCommands[commandOf(entry)?.name ?? ''];
}

/** Whether what was pasted after it should run too. */
async function perform(app: App, entry: string): Promise<boolean> {
  const command = screenCommandOf(entry);
  // The watcher may not have seen the latest change yet, or the user may have undone its reload.
  if (entry === ':save') await followDisk(app);
  if (!command) return (await app.run(entry)).ok;
  const { name, argument } = commandOf(entry)!;
  const given = argument.trim();
  const takesNone = app.session.commands.some(({ usage }) => usage === name);
  if (takesNone && given !== '' && !given.startsWith('--')) {
    app.complain(`${name} takes no argument.`);
    return false;
  }
  await command(app, given);
  return app.state.mode.kind === 'input';
}
