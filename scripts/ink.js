// How Ink is bundled, so that it loads quickly, draws quickly and does not grow.

import { join } from 'node:path';
import { root } from './project.js';

/** Each of these files says why. */
const STAND_INS = [
  [/^(?:string-width|@alcalzone\/ansi-tokenize)$/, 'src/ui/ink/cells.ts'],
  [/^\.\/measure-text\.js$/, 'src/ui/ink/measure.ts'],
];

/** These load Unicode tables as they start, and are called only for text that overflows its box. */
const LOADED_ON_USE = /^(?:wrap-ansi|slice-ansi|cli-truncate)$/;

export const leanInk = {
  name: 'lean-ink',
  setup(bundler) {
    // Given `fetch`, Yoga loads Node's whole HTTP client to decode the WebAssembly that it embeds.
    bundler.initialOptions.define = { ...bundler.initialOptions.define, fetch: 'undefined' };
    for (const [filter, file] of STAND_INS)
      bundler.onResolve({ filter }, () => ({ path: join(root, file) }));
    bundler.onResolve({ filter: LOADED_ON_USE }, ({ path, namespace, resolveDir }) =>
      namespace === 'lazy' ? undefined : { path, namespace: 'lazy', pluginData: resolveDir },
    );
    bundler.onLoad({ filter: /.*/, namespace: 'lazy' }, ({ path, pluginData }) => ({
      contents: `export default (...args) => require('${path}').default(...args);`,
      resolveDir: pluginData,
    }));
  },
};
