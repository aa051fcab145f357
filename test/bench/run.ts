// npm run bench -- [--runs N] [--no-peers] [--developments CLONE]
// Prints Markdown tables. CLONE is a checkout of cedille/cedille-developments.

import { execFileSync } from 'node:child_process';
import { mkdtempSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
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

function sourceOf(workload, extension) {
  const args = [near('workload.js'), ...workload.split(' '), extension];
  return execFileSync(process.execPath, args, { encoding: 'utf8', maxBuffer: 1 << 28 });
}

function onSource(source, { extension, command }, times = runs) {
  const before = () => {
    // A peer would reuse what it compiled in an earlier run.
    for (const name of readdirSync(folder)) rmSync(join(folder, name), { recursive: true });
    writeFileSync(join(folder, `Work.${extension}`), source);
  };
  return { command, before, runs: times };
}
const checking = (source) =>
  onSource(source, { extension: 'ced', command: [...ogonek, 'check', 'Work.ced'] });
const checkingPath = (path) => ({ command: [...ogonek, 'check', path], runs });

// Comparing factor by factor settles `nat-equal`; with other factors, both numerals are run in full.
const regrouped = sourceOf('nat-equal 6', 'ced').replace(
  /^right .*/m,
  'right : Num = times (times tenB (times tenB tenB)) (times tenB (times tenB tenB)).',
);

const numbered = (length, line) => Array.from({ length }, (_, i) => line(i + 1)).join('');
const definitions = numbered(2000, (i) => `d${i} : Nat ➔ Nat = λ x. add x (suc x).\n`);

/** Each module imports the one before in public, and adds five definitions. */
function checkingChain(length) {
  const job = checking(`import M${length}.`);
  const before = () => {
    job.before();
    writeFileSync(join(folder, 'M0.ced'), 'import public Prelude.\n');
    for (let i = 1; i <= length; i++) {
      const own = numbered(5, (j) => `d${i}-${j} : Nat = suc zero.\n`);
      writeFileSync(join(folder, `M${i}.ced`), `import public M${i - 1}.\n${own}`);
    }
  };
  return { ...job, before };
}

const contests = WORKLOADS.map((workload) => ({
  workload,
  ours: checking(sourceOf(workload, 'ced')),
  theirs: PEERS.map((peer) =>
    onSource(sourceOf(workload, peer.extension), peer, Math.min(runs, 3)),
  ),
}));
const others = {
  '`node -e 0`': { command: [process.execPath, '-e', '0'], runs },
  'Start-up: checking an empty file': checking(''),
  'Loading `Prelude`': checking('import Prelude.'),
  'Checking the whole library': checkingPath(near('../../library')),
  '`nat-equal 6`, regrouped as 1,000 × 1,000': checking(regrouped),
  '2,000 one-line definitions, checked': checking(`import Prelude.\n${definitions}`),
  'The same, typed in': { command: ogonek, input: definitions, runs },
  'A chain of 500 public imports': checkingChain(500),
  'A chain of 1,000': checkingChain(1000),
};
for (const file of options.developments ? DEVELOPMENTS : []) {
  others[`\`${file}\``] = checkingPath(resolve(options.developments, file));
}
const jobs = [
  ...contests.flatMap(({ ours, theirs }) => [ours, ...theirs]),
  ...Object.values(others),
];
const results = measure(jobs, folder);

const row = (...cells) => console.log(`| ${cells.join(' | ')} |`);
function heading(...cells) {
  console.log();
  row(...cells);
  row(...cells.map(() => '---'));
}
const seconds = (result) => (result ? `${result.seconds.toFixed(2)} s` : `over ${LIMIT_SECONDS} s`);
const memory = (result) => (result?.megabytes ? `${result.megabytes.toFixed(0)} MB` : '');
const cells = (job) => [seconds(results.get(job)), memory(results.get(job))];

heading('Work', 'ogonek', 'Peak', ...PEERS.flatMap(({ name }) => [name, 'Peak', 'Ratio']));
for (const { workload, ours, theirs } of contests) {
  const ratio = (job) => {
    const [peer, own] = [results.get(job), results.get(ours)];
    return own
      ? `${peer ? '' : 'over '}${((peer?.seconds ?? LIMIT_SECONDS) / own.seconds).toFixed(1)}×`
      : '';
  };
  row(`\`${workload}\``, ...cells(ours), ...theirs.flatMap((job) => [...cells(job), ratio(job)]));
}

heading('Work', 'Time', 'Peak');
for (const [name, job] of Object.entries(others)) row(name, ...cells(job));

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
