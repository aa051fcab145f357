import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import test from 'ava';
import { CachedBundle } from '../../src/io/code-cache.ts';
import { folderFor } from '../support/folder.ts';

function setUp(t) {
  const folder = folderFor(t, { 'dist/b.cjs': 'module.exports = () => 1;' });
  const [dist, cache] = ['dist', 'cache/ogonek'].map((name) => join(folder.path, name));
  process.env.XDG_CACHE_HOME = join(folder.path, 'cache');
  let warmUps = 0;
  const bundle = () => new CachedBundle(join(dist, 'b.cjs'), (run) => (warmUps++, run()));
  const load = () => [bundle().load()(), warmUps];
  return { dist, cache, bundle, load, file: () => join(cache, readdirSync(cache)[0]) };
}

test.serial('the cache of the build is used, and no other is made', (t) => {
  const { dist, cache, bundle, load } = setUp(t);
  bundle().loadAndSave(dist);
  t.deepEqual(load(), [1, 1]);
  t.throws(() => readdirSync(cache));
});

test.serial('without it, the first run makes one outside the installation', (t) => {
  const { dist, cache, load } = setUp(t);
  t.deepEqual([...load(), ...load()], [1, 1, 1, 1]);
  t.deepEqual([readdirSync(dist).length, readdirSync(cache).length], [1, 1]);
});

test.serial('the cache of another source of the same length is not run', (t) => {
  const { dist, bundle, load } = setUp(t);
  load();
  bundle().loadAndSave(dist);
  writeFileSync(join(dist, 'b.cjs'), 'module.exports = () => 2;');
  t.deepEqual([...load(), ...load()], [2, 3, 2, 3]);
});

test.serial('a cache that is cut short or damaged is made again', (t) => {
  const { load, file } = setUp(t);
  load();
  const whole = readFileSync(file());
  const flipped = whole.map((byte, i) => (i === whole.length >> 1 ? ~byte : byte));
  for (const [i, damaged] of ['', whole.subarray(0, 100), flipped].entries()) {
    writeFileSync(file(), damaged);
    t.deepEqual(load(), [1, i + 2]);
  }
});

test.serial('with nowhere to keep a cache, the bundle still runs, and is not warmed up', (t) => {
  const { dist, load } = setUp(t);
  process.env.XDG_CACHE_HOME = join(dist, 'b.cjs');
  t.deepEqual(load(), [1, 0]);
});
