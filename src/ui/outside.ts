// Working beside an editor: opening one at a place, and following the file as it changes.

import { spawn } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, join } from 'node:path';
import { readText } from '../io/read.ts';
import { Watcher } from '../io/watch.ts';
import type { Reply, View } from '../session/protocol.ts';
import type { App } from './app.ts';
import { problemsOf } from './panes/proof.ts';

interface Place {
  line: number;
  column: number;
}

/** Editors that can be told the column. All others get `+LINE FILE`. */
const EDITORS: [RegExp, (file: string, place: Place) => string[]][] = [
  [/^(?:n|g|m)?vim$/, (file, { line, column }) => [`+${line}`, '-c', `normal! ${column}|`, file]],
  [/^nano$/, (file, { line, column }) => [`+${line},${column}`, file]],
  [/^(?:emacs|emacsclient|kak|micro)$/, (file, { line, column }) => [`+${line}:${column}`, file]],
  [/^(?:code|codium|cursor)$/, (file, { line, column }) => ['--goto', `${file}:${line}:${column}`]],
  [/^(?:hx|helix|subl|zed)$/, (file, { line, column }) => [`${file}:${line}:${column}`]],
];

export function editorArguments(editor: string, file: string, place: Place): string[] {
  const name = basename(editor.trim().split(/\s+/)[0]!);
  return (
    EDITORS.find(([pattern]) => pattern.test(name))?.[1](file, place) ?? [`+${place.line}`, file]
  );
}

/** The focused hole, or else the first error, or else the definition on the screen. */
function placeOfInterest(view: View): Place {
  const { definition } = view;
  const hole = definition?.holes.find(({ goal }) => goal === view.focus);
  if (!definition || !hole)
    return problemsOf(view)[0] ?? { line: definition?.line ?? 1, column: 1 };
  const lines = definition.source.slice(0, hole.start).split('\n');
  return { line: definition.line + lines.length - 1, column: [...lines.at(-1)!].length + 1 };
}

export async function editOutside(app: App, wanted?: Place): Promise<void> {
  const { session } = app;
  const place = wanted ?? placeOfInterest(session.view);
  const { snapshot } = session.engine;
  if (snapshot.path !== undefined) {
    if (session.view.unsaved && !(await app.run(':save')).ok) return;
    await runEditor(app, snapshot.path, place);
    return followDisk(app);
  }
  const folder = mkdtempSync(join(tmpdir(), 'ogonek-'));
  try {
    const file = join(folder, 'Untitled.ced');
    writeFileSync(file, snapshot.text);
    await runEditor(app, file, place);
    const { text } = readText(file);
    if (text !== snapshot.text) app.show('', await session.adopt({ ...snapshot, text }));
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

async function runEditor(app: App, file: string, place: Place): Promise<void> {
  const { terminal } = app.world;
  const onWindows = process.platform === 'win32';
  const editor = process.env['VISUAL'] || process.env['EDITOR'] || (onWindows ? 'notepad' : 'vi');
  terminal.leave();
  // The variable may hold arguments, so a shell reads it; the file's name never passes through one.
  const child = onWindows
    ? spawn(`${editor} "${file}"`, { shell: true, stdio: 'inherit' })
    : spawn('sh', ['-c', `${editor} "$@"`, 'sh', ...editorArguments(editor, file, place)], {
        stdio: 'inherit',
      });
  const status = await new Promise((resolve) => child.on('error', resolve).on('exit', resolve));
  terminal.enter();
  app.resize(terminal.size);
  app.world.changed();
  if (status !== 0)
    app.complain(`The editor, \`${editor}\`, did not finish well. $VISUAL or $EDITOR names it.`);
}

export async function followDisk(app: App): Promise<void> {
  showReloaded(app, await app.session.followDisk());
}

function showReloaded(app: App, reply: Reply | undefined): void {
  if (!reply) return;
  if (app.state.mode.kind === 'problems' || app.state.mode.kind === 'hints') app.setMode();
  app.show('', reply);
}

/** Returns a function to call whenever the open file or its imports may have become others. */
export function watchFiles(app: App): () => void {
  const watcher = new Watcher();
  let open: string | undefined;
  const look = (): void => {
    app.followDeletion();
    if (app.session.changeOnDisk() !== undefined)
      void app.enqueue('reloading', () => followDisk(app));
  };
  const changed = (path: string): void => {
    if (path === open) return look();
    void app.enqueue('reloading', async () =>
      showReloaded(app, await app.session.followImport(path)),
    );
  };
  void (async () => {
    for (;;) (await watcher.next()).forEach(changed);
  })();
  return () => {
    const { path, imports = [] } = app.session.view;
    if (path !== open) {
      watcher.clear();
      open = path;
      setTimeout(look, 200);
    }
    // An import stays watched when it is no longer read, as it may be gone only for a moment.
    for (const file of path === undefined ? imports : [path, ...imports]) watcher.addFile(file);
  };
}
