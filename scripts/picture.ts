// Draws docs/screen.svg: types a proof into the built program, and copies the terminal cell by cell.

import { writeFileSync } from 'node:fs';
import { Folder } from '../test/support/folder.ts';
import { Screen } from '../test/ui/terminal.ts';

const [COLUMNS, ROWS] = [92, 21];
const [CELL_WIDTH, CELL_HEIGHT, MARGIN] = [9, 19, 14];
const [PAPER, INK] = ['#1e2127', '#d7dae0'];
const PALETTE = [PAPER, '#e06c75', '#98c379', '#e5c07b', '#61afef', '#c678dd', '#56b6c2', INK];

const SOURCE = `import Prelude.

double : Nat ➔ Nat
  | 0 ➔ 0
  | suc n ➔ suc (suc (double n)).

doubleAdd (n : Nat) : double n ≃ n + n = by {
  induction n
  case zero { refl }
  case suc k ih {
    simpl
  }
}.
`;

function drawRow(line, row) {
  const runs = [];
  for (let column = 0; column < COLUMNS; column++) {
    const cell = line.getCell(column);
    const colour = cell.isFgDefault() ? INK : PALETTE[cell.getFgColor()];
    const look = {
      colour,
      bold: cell.isBold(),
      dim: cell.isDim(),
      inverse: cell.isInverse(),
      underline: cell.isUnderline(),
    };
    if (JSON.stringify(runs.at(-1)?.look) !== JSON.stringify(look))
      runs.push({ look, column, characters: [] });
    runs.at(-1).characters.push(cell.getChars() || ' ');
  }
  return runs.map((run) => drawRun(run, MARGIN + row * CELL_HEIGHT)).join('');
}

/** Each word is placed by itself, since fonts disagree on the widths of symbols. */
function drawRun({ look, column, characters }, y) {
  const x = (i) => MARGIN + (column + i) * CELL_WIDTH;
  const opacity = look.dim ? ' opacity=".55"' : '';
  const box = (from, to, top, height) =>
    `<rect x="${x(from)}" y="${y + top}" width="${x(to) - x(from)}" height="${height}" fill="${look.colour}"${opacity}/>`;
  const rules = [...characters.join('').matchAll(/─+/g)].map(({ 0: rule, index }) =>
    box(index, index + rule.length, 9, 1),
  );
  const words = [...characters.join('').matchAll(/[^ ─]+/g)];
  const style = `fill="${look.inverse ? PAPER : look.colour}"${look.bold ? ' font-weight="bold"' : ''}${opacity}`;
  return [
    look.inverse ? box(0, characters.length, 0, CELL_HEIGHT) : '',
    look.underline ? box(0, characters.length, 17, 1) : '',
    ...rules,
    ...words.map(
      ({ 0: word, index }) =>
        `<text x="${x(index)}" y="${y + 14}" ${style}>${word.replaceAll('&', '&amp;').replaceAll('<', '&lt;')}</text>`,
    ),
  ].join('');
}

const folder = new Folder({ 'Double.ced': SOURCE });
const screen = new Screen(folder, ['Double.ced'], { columns: COLUMNS, rows: ROWS });
try {
  screen.send('rewrite ih');
  await screen.see('1 goal', 'Preview: leaves', () => !screen.text.includes('cancels'));
  const rows = Array.from({ length: ROWS }, (_, row) =>
    drawRow(screen.terminal.buffer.active.getLine(row), row),
  );
  const [width, height] = [COLUMNS * CELL_WIDTH + 2 * MARGIN, ROWS * CELL_HEIGHT + 2 * MARGIN];
  writeFileSync(
    new URL('../docs/screen.svg', import.meta.url),
    `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${height}" viewBox="0 0 ${width} ${height}" font-family="'DejaVu Sans Mono', Menlo, Consolas, monospace" font-size="15">
<title>ogonek, part of the way through a script</title>
<rect width="${width}" height="${height}" rx="8" fill="${PAPER}"/>
${rows.join('\n')}
</svg>
`,
  );
} finally {
  await screen.kill();
  folder.remove();
}
