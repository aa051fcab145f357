import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import test from 'ava';
import { reportOn } from '../../src/modules/report.ts';
import { cases, errorsOf, newWorkspace } from '../support/checking.ts';

const workspace = newWorkspace();
const reportsIn = (folder) =>
  readdirSync(join(cases, folder)).map((name) => [
    name,
    () => reportOn(workspace.checkFile(join(cases, folder, name))),
  ]);

for (const [name, report] of reportsIn('accept')) {
  test(`accepts ${name}`, (t) => t.like(report(), { status: 'ok', diagnostics: [] }));
}

for (const [name, report] of reportsIn('reject')) {
  test(`rejects ${name}, in the elaborator`, (t) => {
    const errors = errorsOf(report());
    t.deepEqual(
      errors.map(({ definition }) => definition),
      ['bad'],
    );
    t.false(['syntax', 'kernel'].includes(errors[0].code));
  });
}
