// Help, and the two questions that guard unsaved work.

import { describeAbandoned, isAtRisk } from '../../session/recovery.ts';
import { lessonOf } from '../../session/tutorial.ts';
import type { App } from '../app.ts';
import { withText } from '../editor.ts';
import { type Keymap, closing, current } from './keymap.ts';
import { scroll, scrollingKeys } from './scrolling.ts';

export const helpKeymap: Keymap = {
  bindings: [
    closing('close', 'q', 'f1', '?'),
    { keys: [' '], label: 'next page', run: (app) => scroll(app, (page) => page) },
    { keys: ['down', 'enter'], label: 'scroll', run: (app) => scroll(app, () => 1) },
    { keys: ['up'], run: (app) => scroll(app, () => -1) },
    { keys: ['home'], run: (app) => scroll(app, () => -Infinity) },
    { keys: ['end'], run: (app) => scroll(app, () => Infinity) },
    ...scrollingKeys,
  ],
};

export function askToQuit(app: App): void {
  // The watcher may not have seen a deletion yet.
  app.followDeletion();
  const { tutorial, text } = app.state;
  const number = tutorial && lessonOf(tutorial, app.session.view, text)?.number;
  if (isAtRisk(app.session)) app.setMode({ kind: 'quit' });
  else if (number)
    app.services.exit(`\`${tutorial.command} ${number}\` carries on from this lesson.`);
  else app.services.exit();
}

function saveAndQuit(app: App): void | Promise<void> {
  app.setMode();
  if (app.session.view.path === undefined) {
    app.tell('Name the file to save to.');
    return app.edit((editor) => withText(editor, ':save '));
  }
  return app.enqueue('saving', async () => (await app.run(':save')).ok && app.services.exit());
}

export const quitKeymap: Keymap = {
  bindings: [
    { keys: ['s', 'S'], label: 'save and quit', run: saveAndQuit },
    {
      keys: ['y', 'Y'],
      label: 'quit without saving',
      run({ services }) {
        services.recovery.clear();
        services.exit();
      },
    },
    { keys: ['n', 'N', 'escape', 'ctrl+c'], label: 'stay', run: (app) => app.setMode() },
  ],
};

/** Asks about work on the open document that an earlier process left unsaved, if there is any. */
export function offerRecovery(app: App): void {
  const [found] = app.services.recovery.abandoned(app.session.engine.snapshot);
  app.declined = undefined;
  if (!found) return;
  const question = `${describeAbandoned(found)}
\`y\` restores them and \`n\` discards them. Any other key keeps them for \`:recover\`.`;
  app.setMode({ kind: 'recover', question, found });
}

export async function recover(app: App, argument = ''): Promise<void> {
  const reply = await app.services.recovery.command(app.session, argument, app.declined);
  if (reply.ok) app.declined = undefined;
  app.show('', reply);
}

export const recoverKeymap: Keymap = {
  bindings: [
    {
      keys: ['y', 'Y', 'enter'],
      label: 'restore',
      run(app) {
        app.setMode();
        return app.enqueue('checking', () => recover(app));
      },
    },
    {
      keys: ['n', 'N'],
      label: 'discard',
      run(app) {
        // It stays in memory, so `:recover` still mends a slip of the finger.
        app.declined = current<'recover'>(app).found;
        app.services.recovery.discard(app.declined);
        app.setMode();
      },
    },
    closing('decide later'),
  ],
};
