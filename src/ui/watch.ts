// Following the open file and its imports as they change on disk.

import { Watcher } from '../io/watch.ts';
import type { Reply } from '../protocol/protocol.ts';
import type { App } from './app.ts';

export async function followDisk(app: App): Promise<Reply | undefined> {
  const reply = await app.session.followDisk();
  showReloaded(app, reply);
  return reply;
}

function showReloaded(app: App, reply: Reply | undefined): void {
  if (!reply) return;
  if (app.state.mode.kind === 'problems' || app.state.mode.kind === 'hints') app.setMode();
  app.show('', reply);
}

export function watchFiles(app: App): void {
  const watcher = new Watcher();
  let open: string | undefined;
  // One change can be noticed twice, and a second notice would hide the reply to the next command.
  let conflicting: string | undefined;
  const follow = async (onDisk: string): Promise<void> => {
    if (onDisk === conflicting) return;
    const reply = await followDisk(app);
    conflicting = reply?.ok === false ? onDisk : undefined;
  };
  const look = (): void => {
    app.followDeletion();
    const onDisk = app.session.changeOnDisk();
    if (onDisk === undefined) conflicting = undefined;
    else if (onDisk !== conflicting) void app.enqueue('reloading', () => follow(onDisk));
  };
  const changed = (path: string): void => {
    if (path === open) return look();
    void app.enqueue('reloading', async () => showReloaded(app, await app.session.followImports()));
  };
  void (async () => {
    for (;;) (await watcher.next()).forEach(changed);
  })();
  app.subscribe(() => {
    const { path, imports = [] } = app.session.view;
    if (path !== open) {
      watcher.clear();
      open = path;
      conflicting = undefined;
      setTimeout(look, 200);
    }
    // An import stays watched when it is no longer read, as it may be gone only for a moment.
    for (const file of path === undefined ? imports : [path, ...imports]) watcher.addFile(file);
  });
}
