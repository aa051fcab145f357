import { mkdirSync, mkdtempSync, readFileSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';

/** A temporary working folder, which also holds the history and the recovery copies. */
export class Folder {
  path = realpathSync(mkdtempSync(join(tmpdir(), 'ogonek test ')));

  constructor(files = {}) {
    for (const [name, content] of Object.entries(files)) this.write(name, content);
  }

  write(name, content, options = {}) {
    mkdirSync(dirname(join(this.path, name)), { recursive: true });
    writeFileSync(join(this.path, name), content, options);
  }

  read(name) {
    return readFileSync(join(this.path, name), 'utf8');
  }

  remove() {
    rmSync(this.path, { recursive: true, force: true, maxRetries: 5 });
  }
}

/** A folder with these files, removed when the test ends. */
export function folderFor(t, files = {}) {
  const folder = new Folder(files);
  t.teardown(() => folder.remove());
  return folder;
}
