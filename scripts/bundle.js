import { execFileSync } from 'node:child_process';
import { chmodSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { crc32 } from 'node:zlib';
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

const common = {
  absWorkingDir: root,
  outdir: 'dist',
  bundle: true,
  // Names are kept, so that a profile can be read.
  minifyWhitespace: true,
  minifySyntax: true,
  platform: 'node',
  target: 'node20',
  define: { 'process.env.NODE_ENV': '"production"' },
  metafile: true,
  logLevel: 'warning',
};

const mainThread = {
  entryPoints: { main: 'src/cli/main.ts' },
  outExtension: { '.js': '.mjs' },
  // What is behind an `import()`, ink and react above all, loads only when it is asked for.
  splitting: true,
  format: 'esm',
  // Bundled CommonJS packages require Node's own modules.
  banner: {
    js: "import { createRequire as __createRequire } from 'node:module'; const require = __createRequire(import.meta.url);",
  },
  plugins: [leanInk, withoutDevtools],
};

/**
 * The same program as one script, for `check`, to which Node's loader of modules would add a tenth.
 * Ink can only be a module, so the other commands are left out.
 */
const mainThreadOfCheck = {
  entryPoints: { check: 'src/cli/main.ts' },
  format: 'cjs',
  outExtension: { '.js': '.cjs' },
  external: ['./interact.ts', './lsp.ts', './replay.ts'],
  define: { 'import.meta.url': '__url' },
  banner: { js: "'use strict'; const __url = require('node:url').pathToFileURL(__filename);" },
};

const COMMAND = `#!/usr/bin/env node
${readFileSync(join(root, 'scripts/node-version.cjs'), 'utf8')}
if (process.argv[2] === 'check') require('./check.cjs');
else import('./main.mjs');
`;

/** A script, since Node 20 can give V8 cached code only for those. */
const workerThread = {
  entryPoints: { worker: 'src/session/start-worker.ts', checker: 'src/session/checker.ts' },
  format: 'cjs',
  outExtension: { '.js': '.cjs' },
};

/** V8 reads an ASCII script in a third of the time. esbuild escapes all but regular expressions. */
function escapeToAscii(path) {
  const escape = (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`;
  writeFileSync(path, readFileSync(path, 'utf8').replace(/[\x80-\uffff]/g, escape));
}

export async function bundle() {
  rmSync(join(root, 'dist'), { recursive: true, force: true });
  const results = await Promise.all(
    [mainThread, mainThreadOfCheck, workerThread].map((options) =>
      build({ ...common, ...options }),
    ),
  );
  const outputs = Object.assign({}, ...results.map(({ metafile }) => metafile.outputs));
  writeFileSync(join(root, 'dist/THIRD-PARTY-LICENSES.txt'), licences({ outputs }));
  writeFileSync(join(root, 'dist/package.json'), '{ "type": "commonjs" }\n');
  writeFileSync(join(root, 'dist/ogonek.js'), COMMAND);
  chmodSync(join(root, 'dist/ogonek.js'), 0o755);
  escapeToAscii(join(root, 'dist/checker.cjs'));
  // What another build has cached is never read.
  const checksum = crc32(readFileSync(join(root, 'dist/checker.cjs')));
  writeFileSync(join(root, 'dist/build'), `${checksum}\n`);
  execFileSync(process.execPath, [join(root, 'dist/worker.cjs')]);
}
