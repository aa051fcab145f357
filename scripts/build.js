// Installs what is missing, compiles the grammars and bundles dist/.
//   --grammar     only the grammars
//   --if-changed  nothing, if no source has changed since the last build

import './node-version.cjs';
import { spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { undoGlobalLink } from './global-link.js';
import { compileGrammars } from './grammar.js';
import { root } from './project.js';

const read = (path) => readFileSync(join(root, path), 'utf8');
const has = (path) => existsSync(join(root, path));

function install() {
  const { devDependencies } = JSON.parse(read('package.json'));
  const locked = has('package-lock.json') ? JSON.parse(read('package-lock.json')).packages : {};
  const current = Object.keys(devDependencies).every((name) => {
    const folder = `node_modules/${name}`;
    if (!has(`${folder}/package.json`)) return false;
    return (
      !locked[folder] ||
      JSON.parse(read(`${folder}/package.json`)).version === locked[folder].version
    );
  });
  if (current) return;
  console.error('Installing dependencies…');
  // The flags undo what an outer `npm install --global` or `npm pack --dry-run` passes down, and
  // keep npm from running this script again.
  const flags =
    '--include=dev --global=false --dry-run=false --ignore-scripts --no-audit --no-fund';
  const command = `npm ${has('package-lock.json') ? 'ci' : 'install'} ${flags}`;
  const { status } = spawnSync(command, { cwd: root, shell: true, stdio: ['ignore', 2, 2] });
  if (status !== 0) process.exit(status ?? 1);
}

function fingerprint() {
  const hash = createHash('sha256').update(read('package.json'));
  for (const folder of ['grammar', 'library', 'scripts', 'src']) {
    for (const entry of readdirSync(join(root, folder), { recursive: true }).sort()) {
      const stats = statSync(join(root, folder, entry));
      if (stats.isFile()) hash.update(`${folder}/${entry} ${stats.size} ${stats.mtimeMs}\n`);
    }
  }
  return hash.digest('hex');
}

const stamp = 'node_modules/.cache/ogonek-build';
const upToDate = () => has('dist/ogonek.js') && has(stamp) && read(stamp) === fingerprint();

undoGlobalLink();
install();
if (process.argv.includes('--grammar')) {
  compileGrammars();
} else if (!process.argv.includes('--if-changed') || !upToDate()) {
  compileGrammars();
  const { bundle } = await import('./bundle.js');
  await bundle();
  mkdirSync(join(root, stamp, '..'), { recursive: true });
  writeFileSync(join(root, stamp), fingerprint());
}
