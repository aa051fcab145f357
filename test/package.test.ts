import { readFileSync } from 'node:fs';
import test from 'ava';
import semver from 'semver';

const read = (path) => readFileSync(new URL(`../${path}`, import.meta.url), 'utf8');
const manifest = JSON.parse(read('package.json'));
const locked = JSON.parse(read('package-lock.json')).packages;

test('every package accepts each version of Node that the manifest names', (t) => {
  for (const [folder, { engines, optional }] of Object.entries(locked)) {
    if (engines?.node && !optional)
      t.true(semver.subset(manifest.engines.node, engines.node), folder);
  }
});

test('the packages whose internals are used are pinned', (t) => {
  for (const name of ['moo', 'nearley'])
    t.is(manifest.devDependencies[name], locked[`node_modules/${name}`].version);
});

// See scripts/global-link.js.
test('an installation needs no other package, since all are bundled', (t) => {
  t.is(manifest.dependencies, undefined);
});

test('the licence of each bundled package is shipped', (t) => {
  const sections = read('dist/THIRD-PARTY-LICENSES.txt').split(/^={80}\n/m);
  for (const name of ['ink', 'react', 'nearley', 'moo', 'immer', 'commander', 'yoga-layout']) {
    const heading = `${name} ${locked[`node_modules/${name}`].version} `;
    t.regex(sections.find((section) => section.startsWith(heading)) ?? name, /warranties/i);
  }
});
