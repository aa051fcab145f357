import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { reportOn } from '../../src/modules/report.ts';
import { Workspace } from '../../src/modules/workspace.ts';
import { checkBlocks } from '../../src/tactics/blocks.ts';

export const library = fileURLToPath(new URL('../../library', import.meta.url));
export const cases = fileURLToPath(new URL('../cases', import.meta.url));

export const newWorkspace = (options = {}) =>
  new Workspace({ includes: [], library, checkBlocks, ...options });

const shared = newWorkspace();

/** The report on `text`, with the definitions of `cases/Kit.ced` in scope. They take up line 1. */
export const checkWithKit = (text, workspace = shared) =>
  reportOn(workspace.checkText(join(cases, 'scratch.ced'), `import Kit.\n${text}`));

export const errorsOf = (report) => report.diagnostics.filter((d) => d.severity === 'error');

export function accepts(t, text) {
  const report = checkWithKit(text);
  t.deepEqual(report.diagnostics, []);
  t.is(report.status, 'ok');
}

/** There is one error; it has this code, and marks the text `marked` if that is given. */
export function refuses(t, text, code, marked?) {
  const errors = errorsOf(checkWithKit(text));
  t.deepEqual(
    errors.map((error) => error.code),
    [code],
    errors[0]?.message,
  );
  const { line, column, endColumn } = errors[0];
  if (marked)
    t.is([...text.split('\n')[line - 2]].slice(column - 1, endColumn - 1).join(''), marked);
}

/** What is wrong with a whole file. */
export const problemsIn = (text) =>
  reportOn(shared.checkText(join(cases, 'scratch.ced'), text)).diagnostics;
