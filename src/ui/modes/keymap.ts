import type { HelpSection } from '../../session/help.ts';
import type { App } from '../app.ts';
import type { Mode, ModeOf } from '../state.ts';
import type { Key } from '../sequences.ts';

export interface Binding {
  keys: string[];
  /** For the footer, which shows it with the first key. */
  label?: string;
  when?(app: App): boolean;
  /** Later keys wait for a returned promise. */
  run(app: App, key: Key): void | Promise<void>;
}

/** A key of the normal screen, which `:help` lists. */
export type ListedBinding = Binding & { summary: string };

export interface Keymap {
  bindings: Binding[];
  /** Takes typed and pasted text. Without it, a key with no binding goes back to the input line. */
  text?(app: App, text: string, isPaste: boolean): void | Promise<void>;
}

/** The mode, for the bindings of the keymap that serves it. */
export function current<K extends Mode['kind']>({ state }: App): ModeOf<K> {
  return state.mode as ModeOf<K>;
}

export function closing(label = 'close', ...keys: string[]): Binding {
  return {
    keys: ['escape', 'ctrl+c', ...keys],
    label,
    run: (app) => app.setMode(app.state.mode.back),
  };
}

export function onEmptyLine({ state }: App): boolean {
  return state.editor.text === '';
}

/** `ctrl+a` as `Ctrl-A`, or as `^A` when space is short. */
export function keyName(key: string, short = false): string {
  if (key.length === 1) return key === ' ' ? 'Space' : key;
  const names: Record<string, string> = { escape: 'Esc', pageup: 'PgUp', pagedown: 'PgDn' };
  const parts = key.split('+').map((part) => names[part] ?? part[0]!.toUpperCase() + part.slice(1));
  return short ? parts.join('-').replace('Ctrl-', '^') : parts.join('-');
}

export function helpOn(topic: string, title: string, bindings: ListedBinding[]): HelpSection {
  const entries = bindings.map(({ keys, summary }) => {
    const names = keys.slice(0, 2).map((key) => keyName(key));
    return { name: '', usage: names.join(', '), summary };
  });
  return { topic, title, entries };
}
