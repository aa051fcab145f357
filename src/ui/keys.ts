// The keys of every mode, from which dispatch, the footer and help all come.

import type { HelpSection } from '../session/help.ts';
import type { App } from './app.ts';
import { browserKeymap } from './modes/browser.ts';
import { editingKeys } from './modes/editing.ts';
import { inputKeymap, proofKeys } from './modes/input.ts';
import { type Binding, type Keymap, helpOn, keyName } from './modes/keymap.ts';
import { completionKeymap, hintsKeymap, problemsKeymap, searchKeymap } from './modes/menus.ts';
import { helpKeymap, quitKeymap, recoverKeymap } from './modes/questions.ts';
import { replayKeymap } from './modes/replay.ts';
import { findKeymap, placesKeymap, sourceHelp, sourceKeymap } from './modes/source.ts';
import type { FooterKey, Mode } from './state.ts';
import type { Key } from './sequences.ts';

const keymaps: Record<Mode['kind'], Keymap> = {
  input: inputKeymap,
  completion: completionKeymap,
  hints: hintsKeymap,
  problems: problemsKeymap,
  search: searchKeymap,
  quit: quitKeymap,
  recover: recoverKeymap,
  help: helpKeymap,
  browser: browserKeymap,
  replay: replayKeymap,
  source: sourceKeymap,
  places: placesKeymap,
  find: findKeymap,
};

function available(app: App): Binding[] {
  return keymaps[app.state.mode.kind].bindings.filter(({ when }) => when?.(app) ?? true);
}

export function dispatch(app: App, key: Key): void | Promise<void> {
  const binding = available(app).find(({ keys }) => keys.includes(key.name));
  if (binding) return binding.run(app, key);
  const { text } = keymaps[app.state.mode.kind];
  if (text) return key.text === undefined ? undefined : text(app, key.text, key.name === 'paste');
  app.setMode(app.state.mode.back);
  return dispatch(app, key);
}

export function footerKeys(app: App): FooterKey[] {
  const bindings = available(app);
  return bindings.flatMap((binding) => {
    const key = binding.keys[0]!;
    const isShadowed = bindings.find(({ keys }) => keys.includes(key)) !== binding;
    return binding.label && !isShadowed ? [{ key: keyName(key, true), label: binding.label }] : [];
  });
}

export const keyHelp: HelpSection[] = [
  helpOn('keys', 'Keys', proofKeys),
  helpOn('editing', 'Editing the line', editingKeys),
  sourceHelp,
];
