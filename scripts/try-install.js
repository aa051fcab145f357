// Installs the last commit into empty folders, from a packed tarball and from a git URL, locally
// and globally, and with each replays a proof and checks an example and the tutorial.
// It needs the npm registry, so it is not part of `npm test`.

import { execFileSync } from 'node:child_process';
import {
  copyFileSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  realpathSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { root } from './project.js';

const run = (cwd, command, ...args) => execFileSync(command, args, { cwd, stdio: 'inherit' });
const scratch = mkdtempSync(join(tmpdir(), 'ogonek-install-'));

function installAndReplay(name, source) {
  console.log(`== from ${name}`);
  const folder = join(scratch, name);
  mkdirSync(folder);
  writeFileSync(join(folder, 'package.json'), '{}');
  copyFileSync(join(root, 'test/sessions/ind-nat.session'), join(folder, 'ind-nat.session'));
  run(folder, 'npm', 'install', '--no-audit', '--no-fund', source);
  const use = (ogonek) => {
    const home = join(dirname(realpathSync(ogonek)), '..');
    run(folder, ogonek, 'replay', 'ind-nat.session');
    run(folder, ogonek, 'check', '--strict', '--no-cache', join(home, 'examples/TypeSafety.ced'));
    run(folder, ogonek, 'tutorial', '--check');
  };
  use(join(folder, 'node_modules/.bin/ogonek'));
  const prefix = join(folder, 'global');
  run(folder, 'npm', 'install', '--global', '--prefix', prefix, '--no-audit', '--no-fund', source);
  use(join(prefix, 'bin/ogonek'));
}

try {
  const clone = join(scratch, 'clone');
  run(scratch, 'git', 'clone', '--quiet', root, clone);
  run(clone, 'npm', 'pack', '--silent', '--pack-destination', scratch);
  installAndReplay(
    'tarball',
    join(
      scratch,
      readdirSync(scratch).find((name) => name.endsWith('.tgz')),
    ),
  );
  installAndReplay('git', `git+${pathToFileURL(clone)}`);
} finally {
  rmSync(scratch, { recursive: true, force: true });
}
