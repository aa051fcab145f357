// An export is read back with ogonek, and checked with Cedille Core if CEDILLE_CORE names it.

import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { Exporter } from '../../src/export/export.ts';
import { Sources } from '../../src/export/sources.ts';
import { reportOn } from '../../src/modules/report.ts';
import { errorsOf, library, newWorkspace } from '../support/checking.ts';
import { folderFor } from '../support/folder.ts';

export const workspace = newWorkspace();

/** Core's exit code is 0 if it accepts the text, and 4 for a type error. */
function expectOfCore(t, text, status) {
  const core = process.env.CEDILLE_CORE;
  if (!core) return;
  const file = join(folderFor(t, { 'export.cdle': text }).path, 'export.cdle');
  const env = { ...process.env, LC_ALL: 'C.UTF-8' };
  t.is(spawnSync(core, ['-b', file], { env, timeout: 120_000 }).status, status);
}

const readBack = (text) => reportOn(workspace.checkText('export.cdle', text));

export function confirmed(t, text) {
  const report = readBack(text);
  t.deepEqual(errorsOf(report), []);
  t.is(report.status, 'ok');
  expectOfCore(t, text, 0);
}

export function refuted(t, text, definition) {
  t.is(errorsOf(readBack(text))[0]?.definition, definition);
  expectOfCore(t, text, 4);
}

/** The export of a definition that has no source, or why there is none. */
export function exportHead(head) {
  const exporter = new Exporter(workspace, new Sources([], library));
  const result = exporter.add(head, head.name);
  return typeof result === 'string' ? { reason: result } : { text: exporter.blocks.join('\n') };
}
