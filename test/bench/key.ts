// Alone, `node --import=tsx test/bench/key.ts` prints its rows, with processor times.

import { existsSync, readFileSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';
import { Folder } from '../support/folder.ts';
import { Screen, keys } from '../ui/terminal.ts';
import { median } from './process.ts';

const PRESSES = 40;
/** A fast typist's pace. */
const PAUSE_MS = 50;

/** A goal whose definition and context each fill a column with coloured text. */
function crowded(): string {
  const names = Array.from({ length: 45 }, (_, i) => `h${i}`);
  const premise = (i) => `(Π n : Nat. P (add n ${i}) ➔ {add n ${i} ≃ add ${i} n} ➔ P (suc n))`;
  const type = names.map((_, i) => `  ${premise(i)} ➔\n`).join('');
  return `import Prelude.\nfull : ∀ P : Nat ➔ ★.\n${type}  P 0 = Λ P. λ ${names.join(' ')}. ●.\n`;
}

/** 10,000 lines of scripts. */
const long = (): string =>
  'import Prelude.\n' +
  Array.from(
    { length: 2000 },
    (_, i) =>
      `t${i} (A B : ★) (n : Nat) : A ➔ B ➔ A × B = by {\n  intro a b\n  split ; [exact a | exact b]\n}.\n\n`,
  ).join('');

/** Milliseconds that the screen's thread has run for, which other work on the machine hardly moves. */
function processorTime(pid: number): number {
  const file = `/proc/${pid}/schedstat`;
  return existsSync(file) ? parseInt(readFileSync(file, 'utf8')) / 1e6 : NaN;
}

async function timed(screen: Screen, key: (i: number) => string, isDone = (_i: number) => true) {
  const [times, costs] = [[], []];
  for (let i = 0; i < PRESSES; i++) {
    await sleep(PAUSE_MS);
    const [written, used] = [screen.raw.length, processorTime(screen.child.pid)];
    const start = performance.now();
    screen.send(key(i));
    await screen.see(() => screen.raw.length > written && isDone(i));
    times.push(performance.now() - start);
    costs.push(processorTime(screen.child.pid) - used);
  }
  return { time: median(times), processor: median(costs) };
}

/** The cursor moves at once, and the checker's answer is a second frame. */
async function sourceTimes(folder: Folder) {
  const screen = new Screen(folder, ['Long.ced'], { columns: 160, rows: 50 });
  try {
    screen.enter(':source t1000');
    await screen.see('t1000, defined');
    const moving = await timed(screen, () => keys.down);
    screen.send('/t1500 \r');
    await screen.see('t1500, defined');
    const showing = await timed(
      screen,
      (i) => (i % 2 ? keys.up : i ? 'j'.repeat(6) : 'j'),
      (i) => screen.text.includes(i % 2 ? ', defined at' : 'Leaves 1 goal'),
    );
    return {
      'A key in the source view, in 10,000 lines': moving,
      'The same, until the type or the goal is shown': showing,
    };
  } finally {
    await screen.kill();
  }
}

/** Median milliseconds from a key to the end of its frame, on a full screen of 160×50. */
export async function keyTimes() {
  const folder = new Folder({ 'Full.ced': crowded(), 'Long.ced': long() });
  const screen = new Screen(folder, ['Full.ced'], { columns: 160, rows: 50 });
  try {
    await screen.see('h44 :');
    const typing = await timed(screen, () => 'x');
    screen.send(keys.ctrl('u'));
    await screen.seeInput('');
    // The menu takes rows from the other panes, so each of these keys is rendered twice.
    const menu = await timed(screen, (i) => keys.ctrl(i % 2 ? 'c' : 'r'));
    screen.send(keys.ctrl('o'));
    await screen.see('Modules');
    const browsing = await timed(screen, () => keys.down);
    return {
      'A key, typed': typing,
      'A key that opens or closes a menu': menu,
      'A key in the browser': browsing,
      ...(await sourceTimes(folder)),
    };
  } finally {
    await screen.kill();
    folder.remove();
  }
}

if (process.argv[1] === fileURLToPath(import.meta.url)) console.table(await keyTimes());
