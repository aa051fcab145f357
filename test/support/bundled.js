// Loads a TypeScript test as one bundle. That takes a tenth of the time of loading each module of
// the source by itself, which every test file would otherwise do again.

import { mkdtempSync, rmSync } from 'node:fs';
import { readFile } from 'node:fs/promises';
import { register } from 'node:module';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { isMainThread } from 'node:worker_threads';

// Hooks run on a thread of their own, which loads this file again. Node 26 deprecates `register`
// (DEP0205, silenced in package.json), but Node 20 has nothing else.
if (isMainThread) {
  register(import.meta.url);
  // The programs that a test starts must neither read the user's cache nor fill it.
  const cache = (process.env.XDG_CACHE_HOME = mkdtempSync(join(tmpdir(), 'ogonek-cache-')));
  process.on('exit', () => rmSync(cache, { recursive: true, force: true, maxRetries: 5 }));
}

/** Each file finds its neighbours as it would unbundled. */
const ownUrls = {
  name: 'own-urls',
  setup(bundler) {
    bundler.onLoad({ filter: /[\\/]test[\\/].*\.tsx?$/ }, async ({ path }) => {
      const url = JSON.stringify(pathToFileURL(path).href);
      const contents = (await readFile(path, 'utf8')).replaceAll('import.meta.url', url);
      return { contents, loader: 'default' };
    });
  },
};

export async function load(url, context, next) {
  if (!/\.tsx?$/.test(new URL(url).pathname)) return next(url, context);
  const { build } = await import('esbuild');
  const entry = fileURLToPath(url);
  const { outputFiles } = await build({
    entryPoints: [entry],
    outfile: `${entry}.js`,
    write: false,
    bundle: true,
    packages: 'external',
    platform: 'node',
    format: 'esm',
    target: 'node20',
    jsx: 'automatic',
    sourcemap: 'inline',
    sourcesContent: false,
    plugins: [ownUrls],
  });
  return { format: 'module', source: outputFiles[0].text, shortCircuit: true };
}
