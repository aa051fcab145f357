// npm run bench -- [--runs N] [--no-peers] [--developments CLONE]
// Prints Markdown tables. CLONE is a checkout of cedille/cedille-developments.

import { execFileSync } from 'node:child_process';
import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { parseArgs } from 'node:util';
import { firstFrame } from './first-frame.ts';
import { isInstalled, LIMIT_SECONDS, measure, median } from './process.ts';
import { tacticTimes } from './tactic.ts';

const { values: options } = parseArgs({
  options: {
    runs: { type: 'string', default: '5' },
    'no-peers': { type: 'boolean' },
    developments: { type: 'string' },
  },
});
const runs = Number(options.runs);
const near = (path) => fileURLToPath(new URL(path, import.meta.url));
const ogonek = [process.execPath, near('../../dist/ogonek.js')];
const folder = mkdtempSync(join(tmpdir(), 'ogonek-bench-'));
process.on('exit', () => rmSync(folder, { recursive: true }));

const WORKLOADS = [
  'many 50',
  'many 500',
  'many 5000',
  'nat-equal 5',
  'nat-equal 6',
  'tree-equal 20',
  'tree-fold 20',
];
const DEVELOPMENTS = [
  'efficient-mendler/Everything.ced',
  'impred-ind/Everything.ced',
  'generic-reuse/EverythingTerm.ced',
];
const PEERS = [
  {
    name: 'Coq',
    program: 'coqc',
    extension: 'v',
    command: ['bash', '-c', 'ulimit -s unlimited; exec coqc Work.v'],
  },
  { name: 'Agda', program: 'agda', extension: 'agda', command: ['agda', 'Work.agda'] },
].filter(({ program }) => !options['no-peers'] && isInstalled(program));

function write(workload, extension) {
  // A peer would reuse what it compiled in an earlier run.
  for (const name of readdirSync(folder)) rmSync(join(folder, name), { recursive: true });
  const source = execFileSync(
    process.execPath,
    [near('workload.js'), ...workload.split(' '), extension],
    { maxBuffer: 1 << 28 },
  );
  writeFileSync(join(folder, `Work.${extension}`), source);
}

const row = (...cells) => console.log(`| ${cells.join(' | ')} |`);
function heading(...cells) {
  console.log();
  row(...cells);
  row(...cells.map(() => '---'));
}
const seconds = (result) => (result ? `${result.seconds.toFixed(2)} s` : `over ${LIMIT_SECONDS} s`);
const memory = (result) => (result?.megabytes ? `${result.megabytes.toFixed(0)} MB` : '');
const timed = (name, command) => {
  const result = measure(command, { runs, cwd: folder });
  row(name, seconds(result), memory(result));
};

heading('Work', 'ogonek', 'Peak', ...PEERS.flatMap(({ name }) => [name, 'Peak', 'Ratio']));
for (const workload of WORKLOADS) {
  write(workload, 'ced');
  const ours = measure([...ogonek, 'check', 'Work.ced'], { runs, cwd: folder });
  const theirs = PEERS.flatMap(({ extension, command }) => {
    const result = measure(command, {
      runs: Math.min(runs, 3),
      cwd: folder,
      before: () => write(workload, extension),
    });
    const ratio = ours && ((result?.seconds ?? LIMIT_SECONDS) / ours.seconds).toFixed(1);
    return [seconds(result), memory(result), ours ? `${result ? '' : 'over '}${ratio}×` : ''];
  });
  row(`\`${workload}\``, seconds(ours), memory(ours), ...theirs);
}

heading('Work', 'Time', 'Peak');
writeFileSync(join(folder, 'Nothing.ced'), '');
writeFileSync(join(folder, 'Loads.ced'), 'import Prelude.');
timed('`node -e 0`', [process.execPath, '-e', '0']);
timed('Start-up: checking an empty file', [...ogonek, 'check', 'Nothing.ced']);
timed('Loading `Prelude`', [...ogonek, 'check', 'Loads.ced']);
timed('Checking the whole library', [...ogonek, 'check', near('../../library')]);
// Comparing factor by factor settles `nat-equal`; with other factors, both numerals are run in full.
write('nat-equal 6', 'ced');
const regrouped =
  'right : Num = times (times tenB (times tenB tenB)) (times tenB (times tenB tenB)).';
const work = join(folder, 'Work.ced');
writeFileSync(work, readFileSync(work, 'utf8').replace(/^right .*/m, regrouped));
timed('`nat-equal 6`, regrouped as 1,000 × 1,000', [...ogonek, 'check', work]);
for (const file of options.developments ? DEVELOPMENTS : []) {
  timed(`\`${file}\``, [...ogonek, 'check', join(options.developments, file)]);
}

heading('Response', 'Time');
for (const [name, ready] of [
  ['First frame', false],
  ['Ready to check', true],
]) {
  const times = [];
  for (let i = 0; i < runs; i++) times.push(await firstFrame({ ready }));
  row(name, `${median(times).toFixed(0)} ms`);
}
for (const [name, milliseconds] of Object.entries(await tacticTimes()))
  row(name, `${milliseconds.toFixed(1)} ms`);
