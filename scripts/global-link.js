// To prepare a package from a git URL, npm runs a second `npm install` in a temporary clone. That one
// inherits `--global`, so it puts a link to the clone where the package is about to be unpacked, and
// the installation goes when the clone does. It also deletes what was unpacked there already, which
// is why the manifest has no `dependencies`: the build bundles them all.

import { existsSync, mkdirSync, realpathSync, unlinkSync } from 'node:fs';
import { join } from 'node:path';
import { root } from './project.js';

/** Puts back the empty folder that the outer npm expects. A link that the user asked for stays. */
export function undoGlobalLink() {
  const { _PACOTE_NO_PREPARE_: isTemporaryClone, npm_config_global_prefix: prefix } = process.env;
  if (!isTemporaryClone || !prefix) return;
  const link = join(prefix, process.platform === 'win32' ? '' : 'lib', 'node_modules/ogonek');
  if (!existsSync(link) || realpathSync(link) !== realpathSync(root)) return;
  unlinkSync(link);
  mkdirSync(link);
}
