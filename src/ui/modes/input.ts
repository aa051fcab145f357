// The keys of the normal screen.

import { isUnfinishedDefinition, isUnfinishedStep } from '../../protocol/entries.ts';
import type { App } from '../app.ts';
import { insert, type, withText } from '../editor.ts';
import { editingKeys } from './editing.ts';
import { type Keymap, type ListedBinding, onEmptyLine } from './keymap.ts';
import { completeAtCursor, openSearch } from './menus.ts';
import { scrollingKeys } from './scrolling.ts';

const command =
  (line: string): ListedBinding['run'] =>
  (app) =>
    app.submit(line);
const hasGoals =
  (least: number) =>
  (app: App): boolean =>
    (app.state.view?.goals.length ?? 0) >= least;

function enter(app: App): void | Promise<void> {
  const { text, cursor } = app.state.editor;
  // Enter on an empty last line sends the definition as it is, to learn what is wrong with it.
  const isUnfinished = isUnfinishedDefinition(text) || isUnfinishedStep(text);
  const carriesOn = cursor === text.length && isUnfinished && !/\n\s*$/.test(text);
  if (carriesOn && !isUnfinishedStep(text))
    app.tell('A definition goes on until its full stop. Enter on an empty line runs it as it is.');
  if (carriesOn) return app.edit((editor) => insert(editor, '\n'));
  app.edit((editor) => withText(editor, ''));
  if (text.trim() === '') return;
  app.services.history.add(text.trim());
  return app.submit(text);
}

function clearLine(app: App): void {
  if (onEmptyLine(app)) app.tell('Ctrl-D or `:quit` leaves.');
  app.services.history.rewind();
  app.edit((editor) => withText(editor, ''));
}

export const proofKeys: ListedBinding[] = [
  { keys: ['enter'], summary: 'Run the line', run: enter },
  { keys: ['f1'], summary: 'Help', label: 'help', run: command(':help') },
  { keys: ['?'], summary: 'Help, on an empty line', when: onEmptyLine, run: command(':help') },
  {
    keys: ['tab'],
    summary: 'Complete a name or a symbol',
    label: 'complete',
    when: (app) => !onEmptyLine(app),
    run: completeAtCursor,
  },
  {
    keys: ['tab'],
    summary: 'Next goal, on an empty line',
    label: 'next goal',
    when: hasGoals(2),
    run: command(':next'),
  },
  { keys: ['alt+n', 'ctrl+down', 'tab'], summary: 'Next goal', run: command(':next') },
  { keys: ['shift+tab', 'alt+p', 'ctrl+up'], summary: 'Previous goal', run: command(':prev') },
  { keys: ['ctrl+g'], summary: 'Hints: pick one to run it', label: 'hints', run: command(':hint') },
  { keys: ['ctrl+z'], summary: 'Undo', label: 'undo', run: command(':undo') },
  { keys: ['ctrl+x'], summary: 'Redo', label: 'redo', run: command(':redo') },
  { keys: ['ctrl+o'], summary: 'Browse the library', label: 'browse', run: command(':browse') },
  {
    keys: ['ctrl+d'],
    summary: 'Quit, on an empty line',
    label: 'quit',
    when: onEmptyLine,
    run: command(':quit'),
  },
  { keys: ['f3', 'alt+s'], summary: 'Read the source', label: 'source', run: command(':source') },
  { keys: ['ctrl+s'], summary: 'Save', label: 'save', run: command(':save') },
  { keys: ['ctrl+r'], summary: 'Search the history', label: 'history', run: openSearch },
  {
    keys: ['f2', 'alt+t'],
    summary: 'Show the term that the steps have built, or the steps again',
    run: (app) => app.toggleTerm(),
  },
  { keys: ['f8'], summary: 'Go through the errors and warnings', run: command(':errors') },
  { keys: ['ctrl+c'], summary: 'Cancel running work, or clear the line', run: clearLine },
  {
    keys: ['escape'],
    summary: 'Put the message away',
    run: (app) =>
      app.update((draft) => Object.assign(draft, { message: undefined, chosenPane: undefined })),
  },
  {
    keys: ['ctrl+l'],
    summary: 'Draw the screen again',
    run: (app) => app.services.terminal.repaint(),
  },
  ...scrollingKeys,
];

export const inputKeymap: Keymap = {
  bindings: [...proofKeys, ...editingKeys],
  text(app, text, isPaste) {
    app.edit((editor) =>
      isPaste || app.state.look.ascii ? insert(editor, text) : type(editor, text),
    );
  },
};
