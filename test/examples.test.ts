import { readdirSync } from 'node:fs';
import { join, sep } from 'node:path';
import test from 'ava';
import { newWorkspace } from './support/checking.ts';
import { read, root } from './support/manual.ts';

const workspace = newWorkspace();
const files = readdirSync(join(root, 'examples'), { recursive: true, encoding: 'utf8' })
  .filter((file) => file.endsWith('.ced'))
  .map((file) => file.replaceAll(sep, '/'))
  .sort();

/** Each row of the index that links a file. Code in its last cell is a statement of that file. */
const rows = read('examples/README.md')
  .split('\n')
  .flatMap((line) => {
    const file = /^\|.*?\]\(([^)]+\.ced)\)/.exec(line)?.[1];
    if (file === undefined) return [];
    const cell = line.split(/(?<!\\)\|/).at(-2);
    const statements = [...cell.matchAll(/`(.+?)`/g)].map(([, x]) => x.replaceAll('\\|', '|'));
    return [{ file, statements }];
  });

for (const file of files) {
  test(`${file} is proved, with no warning and within 100 columns`, (t) => {
    const { text, problems, status } = workspace.checkFile(join(root, 'examples', file));
    t.deepEqual(problems, []);
    t.is(status, 'ok');
    t.deepEqual(
      text.split('\n').filter((line) => [...line].length > 100),
      [],
    );
  });
}

test('the index links every example, and no other', (t) => {
  t.deepEqual([...new Set(rows.map(({ file }) => file))].sort(), files);
});

test('each statement of the index is a whole statement of its file', (t) => {
  for (const { file, statements } of rows) {
    // One line for each declaration, without its marks.
    const declarations = read(`examples/${file}`)
      .replace(/--.*/g, '')
      .replace(/\s*\n\s+(?=\S)(?<!\n)| {2,}/g, ' ')
      .replace(/^@\[\w+\] /gm, '')
      .split('\n');
    for (const statement of statements) {
      const states = (line) =>
        line.startsWith(statement) && /^( [=|]|\.$)/.test(line.slice(statement.length));
      t.true(declarations.some(states), `${file}: ${statement}`);
    }
  }
});
