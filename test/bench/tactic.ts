import { execFileSync, spawn } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { fileURLToPath } from 'node:url';
import { haves, havesInClause, rulesProof, simplification } from './long-proofs.ts';
import { median } from './process.ts';

const beside = (path: string): string => fileURLToPath(new URL(path, import.meta.url));

const GOAL = `
twice' : Nat ➔ Nat = foldNat ·Nat (λ r. suc (suc r)) zero.
twiceAdd' : Π n : Nat. twice' n ≃ add n n = ●.
`;

const PROOF = [
  'intro n',
  'induction n as k ih',
  'simpl',
  'rewrite ih',
  'rewrite addSuc',
  'symmetry',
  'refl',
  'refl',
];

/** The times of `lines`, run once by a new process that is driven through a pipe. */
async function stepTimes(source: string, lines: readonly string[]): Promise<number[]> {
  const folder = mkdtempSync(join(tmpdir(), 'ogonek-bench-'));
  const file = join(folder, 'Work.ced');
  writeFileSync(file, source);
  const child = spawn(process.execPath, [beside('../../dist/ogonek.js'), '--json', file], {
    stdio: ['pipe', 'pipe', 'inherit'],
  });
  const replies = createInterface({ input: child.stdout })[Symbol.asyncIterator]();
  const ask = async (line: string) => {
    child.stdin.write(`${line}\n`);
    const reply = JSON.parse((await replies.next()).value);
    if (!reply.ok) throw new Error(`${line}: ${reply.text}`);
    return reply;
  };
  try {
    await ask(':goals');
    const times: number[] = [];
    for (const line of lines) {
      const start = performance.now();
      await ask(line);
      times.push(performance.now() - start);
    }
    return times;
  } finally {
    child.kill();
    rmSync(folder, { recursive: true });
  }
}

/** Milliseconds from sending a tactic to reading its answer, each the median of five processes. */
export async function tacticTimes(): Promise<Record<string, number>> {
  const workload = [beside('workload.js'), 'many', '500', 'ced'];
  const many = execFileSync(process.execPath, workload, { encoding: 'utf8', maxBuffer: 2 ** 28 });
  const lines = many.split('\n').slice(1);
  const half = lines.length >> 1;
  const sources = {
    'a small file': `import Prelude.\n${GOAL}`,
    'the middle of 10,000 definitions': [
      'import Prelude.',
      ...lines.slice(0, half),
      GOAL,
      ...lines.slice(half),
    ].join('\n'),
  };
  const results: Record<string, number> = {};
  for (const [place, source] of Object.entries(sources)) {
    const runs: number[][] = [];
    for (let i = 0; i < 5; i++) runs.push(await stepTimes(source, PROOF));
    results[`Median tactic in ${place}`] = median(runs.map(median));
    results[`Slowest tactic in ${place}`] = median(runs.map((times) => Math.max(...times)));
  }
  return results;
}

/** The same for the last step of a long proof and of a wide one, each the median of `runs`. */
export async function longProofTimes(runs: number): Promise<Record<string, number>> {
  const workloads = {
    'The 50th `have`': haves(50),
    'The 400th `have`': haves(400),
    'The same, in a clause': havesInClause(400),
    'The 500th `have`': haves(500),
    'Splitting 7 rules against 7': rulesProof(),
    'The same, closing the 38 impossible cases': rulesProof(' ; try contradiction'),
    '`simp` on a goal of 1,000 nodes': simplification(1000),
  };
  const results: Record<string, number> = {};
  for (const [name, { source, setup, timed }] of Object.entries(workloads)) {
    const times: number[] = [];
    for (let i = 0; i < runs; i++) times.push((await stepTimes(source, [...setup, timed])).at(-1)!);
    results[name] = median(times);
  }
  return results;
}
