// The readline keys.

import type { App } from '../app.ts';
import {
  type Motion,
  insert,
  killTo,
  motions,
  moveTo,
  replaceTo,
  transpose,
  verticalMove,
  withText,
} from '../editor.ts';
import type { ListedBinding } from './keymap.ts';

type Action = (app: App) => void;

const move =
  (motion: Motion): Action =>
  (app) =>
    app.edit((editor) => moveTo(editor, motion(editor)));
const erase =
  (motion: Motion): Action =>
  (app) =>
    app.edit((editor) => replaceTo(editor, motion(editor), ''));
const kill =
  (motion: Motion): Action =>
  (app) =>
    app.edit((editor) => killTo(editor, motion(editor)));
const vertical =
  (step: -1 | 1): Action =>
  (app) =>
    app.edit(
      (editor) =>
        verticalMove(editor, step) ??
        withText(editor, app.services.history.step(step, editor.text)),
    );

export const editingKeys: ListedBinding[] = [
  { keys: ['left', 'ctrl+b'], summary: 'Back a character', run: move(motions.left) },
  { keys: ['right', 'ctrl+f'], summary: 'Forward a character', run: move(motions.right) },
  { keys: ['alt+b', 'ctrl+left', 'alt+left'], summary: 'Back a word', run: move(motions.wordLeft) },
  {
    keys: ['alt+f', 'ctrl+right', 'alt+right'],
    summary: 'Forward a word',
    run: move(motions.wordRight),
  },
  { keys: ['home', 'ctrl+a'], summary: 'Start of the line', run: move(motions.lineStart) },
  { keys: ['end', 'ctrl+e'], summary: 'End of the line', run: move(motions.lineEnd) },
  { keys: ['up', 'ctrl+p'], summary: 'Line above, or earlier in the history', run: vertical(-1) },
  { keys: ['down', 'ctrl+n'], summary: 'Line below, or later in the history', run: vertical(1) },
  { keys: ['backspace'], summary: 'Delete the character before', run: erase(motions.left) },
  { keys: ['delete', 'ctrl+d'], summary: 'Delete the character after', run: erase(motions.right) },
  { keys: ['ctrl+w'], summary: 'Cut back to a space', run: kill(motions.spaceLeft) },
  { keys: ['alt+backspace'], summary: 'Cut the word before', run: kill(motions.wordLeft) },
  { keys: ['alt+d'], summary: 'Cut the word after', run: kill(motions.wordRight) },
  { keys: ['ctrl+u'], summary: 'Cut to the start of the line', run: kill(motions.lineStart) },
  { keys: ['ctrl+k'], summary: 'Cut to the end of the line', run: kill(motions.lineEnd) },
  {
    keys: ['ctrl+y'],
    summary: 'Put back what was cut',
    run: (app) => app.edit((editor) => insert(editor, editor.killed)),
  },
  { keys: ['ctrl+t'], summary: 'Swap two characters', run: (app) => app.edit(transpose) },
  {
    keys: ['alt+enter', 'shift+enter'],
    summary: 'Start another line',
    run: (app) => app.edit((editor) => insert(editor, '\n')),
  },
];
