// Following the open file and its imports as they change on disk.

import { Watcher } from '../io/watch.ts';
import type { Reply } from '../protocol/protocol.ts';
import type { App } from './app.ts';

export async function followDisk(app: App): Promise<void> {
  showReloaded(app, await app.session.followDisk());
}

function showReloaded(app: App, reply: Reply | undefined): void {
  if (!reply) return;
  if (app.state.mode.kind === 'problems' || app.state.mode.kind === 'hints') app.setMode();
  app.show('', reply);
}

export function watchFiles(app: App): void {
  const watcher = new Watcher();
  let open: string | undefined;
  const look = (): void => {
    app.followDeletion();
    if (app.session.changeOnDisk() !== undefined)
      void app.enqueue('reloading', () => followDisk(app));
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
      setTimeout(look, 200);
    }
    // An import stays watched when it is no longer read, as it may be gone only for a moment.
    for (const file of path === undefined ? imports : [path, ...imports]) watcher.addFile(file);
  });
}
