// npm run bench -- [--runs N] [--no-peers] [--developments CLONE] [--only PATTERN] [--against BUILD]
// Prints Markdown tables. CLONE is a checkout of cedille/cedille-developments. PATTERN is a regular
// expression for the rows to measure. BUILD is another version's dist/ogonek.js, to time in turns with this one.

import { execFileSync } from 'node:child_process';
import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { parseArgs } from 'node:util';
import { editingTimes } from './editing.ts';
import { firstFrame } from './first-frame.ts';
import { keyTimes } from './key.ts';
import { lists } from './lists.js';
import { isInstalled, LIMIT_SECONDS, measure, median } from './process.ts';
import { longProofTimes, tacticTimes } from './tactic.ts';

const { values: options } = parseArgs({
  options: {
    runs: { type: 'string', default: '5' },
    'no-peers': { type: 'boolean' },
    developments: { type: 'string' },
    only: { type: 'string', default: '' },
    against: { type: 'string' },
  },
});
const runs = Number(options.runs);
const near = (path) => fileURLToPath(new URL(path, import.meta.url));
const ogonek = [process.execPath, near('../../dist/ogonek.js')];
const folder = mkdtempSync(join(tmpdir(), 'ogonek-bench-'));
process.on('exit', () => rmSync(folder, { recursive: true }));
// Each run starts with this folder empty, and so with no cache.
process.env.XDG_CACHE_HOME = join(folder, '.cache');

const isWanted = (name) => new RegExp(options.only).test(name);

/** Each workload, with the peers' languages that it is run in. */
const WORKLOADS = {
  'many 50': ['v', 'agda'],
  'many 500': ['v', 'agda'],
  'many 5000': ['v', 'agda'],
  'nat-equal 5': ['v', 'agda'],
  'nat-equal 6': ['v', 'agda'],
  'tree-equal 20': ['v', 'agda'],
  'tree-fold 20': ['v', 'vm', 'agda'],
  'sort 200': ['v', 'vm'],
  'vec 96': ['v'],
  'vec 960': ['v'],
  'vec 9600': [],
  'pairs 30': ['v'],
  'lists 1': ['v', 'lean'],
  'lists 50': ['v', 'lean'],
  'lists 50 edited': ['v'],
  'lists 500': [],
  'arith 80': ['v', 'lean'],
  'table 8': ['v', 'lean'],
  'enum 30': ['v', 'lean'],
  'wide 100': ['v', 'lean'],
  'wide 200': ['v'],
  'overlap 12': ['v'],
};
const DEVELOPMENTS = [
  'efficient-mendler/Everything.ced',
  'impred-ind/Everything.ced',
  'generic-reuse/EverythingTerm.ced',
];
const coq = {
  program: 'coqc',
  extension: 'v',
  command: ['bash', '-c', 'ulimit -s unlimited; exec coqc Work.v'],
};
const PEERS = [
  { name: 'Coq', language: 'v', ...coq },
  { name: 'Coq’s bytecode machine', language: 'vm', ...coq },
  {
    name: 'Agda',
    language: 'agda',
    program: 'agda',
    extension: 'agda',
    command: ['agda', 'Work.agda'],
  },
  {
    name: 'Lean',
    language: 'lean',
    program: 'lean',
    extension: 'lean',
    command: ['lean', 'Work.lean'],
  },
].filter(({ program }) => !options['no-peers'] && isInstalled(program));

function sourceOf(workload, language) {
  if (workload.startsWith('lists ')) return lists(Number(workload.split(' ')[1]), language);
  const script = /^(table|enum|wide|overlap) /.test(workload) ? 'cases-workload.js' : 'workload.js';
  const args = [near(script), ...workload.split(' '), language];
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
const checkingPath = (...args) => ({ ...checking(''), command: [...ogonek, 'check', ...args] });

/** The job once more, with the cache that it has filled, and after an edit. */
function again(job, edit = (text) => text) {
  const before = () => {
    job.before();
    execFileSync(ogonek[0], [ogonek[1], 'check', 'Work.ced'], { cwd: folder });
    writeFileSync(join(folder, 'Work.ced'), edit(readFileSync(join(folder, 'Work.ced'), 'utf8')));
  };
  return { ...job, before };
}

/** Two later proofs use this one. */
const withOneProofChanged = (text) =>
  text.replace(/(appE25 .*\n.*)simp \[\*\]/, '$1simp [app25, *]');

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

/** A file that imports modules of ten definitions, each of which imports three earlier ones. */
function checkingModules(count) {
  const job = checking(numbered(count, (i) => `import M${i}.\n`));
  const before = () => {
    job.before();
    for (let i = 1; i <= count; i++) {
      const earlier = new Set([i - 1, i >> 1, Math.floor(i / 3)].filter(Boolean));
      const imports = [...earlier].map((j) => `import M${j}.\n`).join('');
      const previous = (j) => (j > 1 ? `d${i}-${j - 1}` : i > 1 ? `d${i - 1}-10` : 'suc');
      const own = numbered(10, (j) => `d${i}-${j} : Nat ➔ Nat = λ x. ${previous(j)} (suc x).\n`);
      writeFileSync(join(folder, `M${i}.ced`), `import Prelude.\n${imports}${own}`);
    }
  };
  return { ...job, before };
}

// Neither ends. The first runs in constant space, and the second piles up arguments.
const looping = (body) => ({
  ...checking(`loop : {(λ x. ${body}) (λ x. ${body}) ≃ λ x. x} = β.`),
  mayFail: true,
});

const contests = Object.entries(WORKLOADS)
  .filter(([workload]) => isWanted(workload))
  .map(([workload, languages]) => ({
    workload,
    ours: workload.endsWith('edited')
      ? again(checking(sourceOf(workload, 'ced')), withOneProofChanged)
      : checking(sourceOf(workload, 'ced')),
    theirs: PEERS.map((peer) =>
      languages.includes(peer.language)
        ? onSource(sourceOf(workload, peer.language), peer, Math.min(runs, 3))
        : undefined,
    ),
  }));
const others = {
  '`node -e 0`': { command: [process.execPath, '-e', '0'], runs },
  'Start-up: checking an empty file': checking(''),
  'Loading `Prelude`': checking('import Prelude.'),
  'The same, and using `mulComm`': checking('import Prelude. used = mulComm.'),
  'Checking the whole library': checkingPath(near('../../library')),
  '`nat-equal 6`, regrouped as 1,000 × 1,000': checking(regrouped),
  'A loop, until it is stopped': looping('x x'),
  'A loop that grows': looping('x x x'),
  '2,000 one-line definitions, checked': checking(`import Prelude.\n${definitions}`),
  'The same, typed in': { command: ogonek, input: definitions, runs },
  'A chain of 500 public imports': checkingChain(500),
  'A chain of 1,000': checkingChain(1000),
  '1,000 modules': checkingModules(1000),
  '1,000 modules, again': again(checkingModules(1000)),
  '1,000 modules, again, opening their importer': {
    ...again(checkingModules(1000)),
    command: [...ogonek, 'Work.ced'],
    input: '',
  },
  'The examples': checkingPath(near('../../examples')),
  'The examples, on one thread': checkingPath('--jobs', '1', near('../../examples')),
};
for (const file of options.developments ? DEVELOPMENTS : []) {
  others[`\`${file}\``] = checkingPath(resolve(options.developments, file));
}
const alone = Object.entries(others).filter(([name]) => isWanted(name));

/** For each job of ours, the same job for the other build. */
const twins = new Map();
function withTwin(job) {
  if (!options.against || job.command[1] !== ogonek[1]) return [job];
  twins.set(job, { ...job, command: job.command.with(1, resolve(options.against)) });
  return [job, twins.get(job)];
}

const jobs = [
  ...contests.flatMap(({ ours, theirs }) => [ours, ...theirs.filter(Boolean)]),
  ...alone.map(([, job]) => job),
];
const results = measure(jobs.flatMap(withTwin), folder);

const row = (...cells) => console.log(`| ${cells.join(' | ')} |`);
function heading(...cells) {
  console.log();
  row(...cells);
  row(...cells.map(() => '---'));
}

/** Time and peak memory. */
function cells(job) {
  if (!job) return ['', ''];
  const { failure, seconds, megabytes } = results.get(job);
  if (failure) return [failure === 'time' ? `over ${LIMIT_SECONDS} s` : 'fails', ''];
  return [`${seconds.toFixed(2)} s`, megabytes ? `${megabytes.toFixed(0)} MB` : ''];
}

/** How many times faster than `theirs` we are. */
function ratio(ours, theirs) {
  const [own, peer] = [results.get(ours), results.get(theirs)];
  if (!own || !peer || own.failure || peer.failure === 'error') return '';
  const times = (peer.seconds ?? LIMIT_SECONDS) / own.seconds;
  return `${peer.failure ? 'over ' : ''}${times.toFixed(times < 1 ? 2 : 1)}×`;
}

const beside = (ours, theirs) => [...cells(theirs), ratio(ours, theirs)];
const ownHeadings = [
  'Work',
  'ogonek',
  'Peak',
  ...(options.against ? ['Other build', 'Peak', 'Ratio'] : []),
];
const ownCells = (job) => [...cells(job), ...(options.against ? beside(job, twins.get(job)) : [])];

heading(...ownHeadings, ...PEERS.flatMap(({ name }) => [name, 'Peak', 'Ratio']));
for (const { workload, ours, theirs } of contests)
  row(`\`${workload}\``, ...ownCells(ours), ...theirs.flatMap((job) => beside(ours, job)));

heading(...ownHeadings, 'Times `node -e 0`');
for (const [name, job] of alone) row(name, ...ownCells(job), ratio(others['`node -e 0`'], job));

if (isWanted('Response')) {
  heading('Response', 'Time');
  for (const [name, ready] of [
    ['First frame', false],
    ['Ready to check', true],
  ]) {
    const times = [];
    for (let i = 0; i < runs; i++) times.push(await firstFrame({ ready }));
    row(name, `${median(times).toFixed(0)} ms`);
  }
  for (const [name, { time }] of Object.entries(await keyTimes()))
    row(name, `${time.toFixed(1)} ms`);
  for (const [name, milliseconds] of Object.entries(await tacticTimes()))
    row(name, `${milliseconds.toFixed(1)} ms`);
}

if (isWanted('Long proofs')) {
  heading('Long proofs', 'Time');
  for (const [name, milliseconds] of Object.entries(await longProofTimes(runs)))
    row(name, `${milliseconds.toFixed(1)} ms`);
}

if (isWanted('Editing')) {
  const { time, start, slow, memory } = await editingTimes(folder);
  heading('Editing', 'Median', 'Times `node -e 0`', '95th percentile', 'Memory, each 200 edits');
  row(
    'Diagnostics after an edit in one proof of `lists 50`',
    `${time.toFixed(1)} ms`,
    `${(time / start).toFixed(2)}×`,
    `${slow.toFixed(1)} ms`,
    `${memory.map(Math.round).join(', ')} MB`,
  );
}
