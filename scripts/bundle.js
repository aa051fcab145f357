import { chmodSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { build } from 'esbuild';
import { leanInk } from './ink.js';
import { licences } from './licences.js';
import { root } from './project.js';

/** Ink imports React's developer tools, which are not installed, when DEV is set. */
const withoutDevtools = {
  name: 'without-devtools',
  setup(bundler) {
    bundler.onResolve({ filter: /^react-devtools-core$/ }, ({ path }) => ({
      path,
      namespace: 'stub',
    }));
    bundler.onLoad({ filter: /.*/, namespace: 'stub' }, () => ({
      contents: 'export default { initialize() {}, connectToDevTools() {} };',
    }));
  },
};

export async function bundle() {
  rmSync(join(root, 'dist'), { recursive: true, force: true });
  const { metafile } = await build({
    absWorkingDir: root,
    entryPoints: { ogonek: 'src/cli/main.ts', worker: 'src/session/worker.ts' },
    outdir: 'dist',
    bundle: true,
    // What is behind an `import()`, ink and react above all, loads only when it is asked for.
    splitting: true,
    // Names are kept, so that a profile can be read.
    minifyWhitespace: true,
    minifySyntax: true,
    format: 'esm',
    platform: 'node',
    target: 'node20',
    define: { 'process.env.NODE_ENV': '"production"' },
    // Bundled CommonJS packages require Node's own modules.
    banner: {
      js: "import { createRequire as __createRequire } from 'node:module'; const require = __createRequire(import.meta.url);",
    },
    plugins: [leanInk, withoutDevtools],
    metafile: true,
    logLevel: 'warning',
  });
  writeFileSync(join(root, 'dist/THIRD-PARTY-LICENSES.txt'), licences(metafile));
  chmodSync(join(root, 'dist/ogonek.js'), 0o755);
}
