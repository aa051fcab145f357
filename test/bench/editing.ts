// From an edit in an editor to its diagnostics, through the language server.

import { execFileSync } from 'node:child_process';
import { Editor } from '../lsp/editor.ts';
import { lists } from './lists.js';
import { median } from './process.ts';

const megabytesOf = ({ pid }) =>
  Number(execFileSync('ps', ['-o', 'rss=', '-p', `${pid}`], { encoding: 'utf8' })) / 1024;

function timeToStartNode() {
  const start = performance.now();
  execFileSync(process.execPath, ['-e', '0']);
  return performance.now() - start;
}

/**
 * Edits a lemma that two others rest on, in the first of 50 copies, so that all the rest lies after
 * it. Each edit breaks the proof, mends it, or changes it and leaves it whole.
 */
export async function editingTimes(folder, edits = 1000) {
  const editor = await new Editor(folder).start();
  await editor.open('Work.ced', lists(50, 'ced'));
  const { line } = editor.position('Work.ced', '‸appE0 (');
  const steps = ['simp', 'simp [*]', 'simp [app0, *]', 'simp [*]'];
  const range = {
    start: { line: line + 1, character: '  induction xs ; '.length },
    end: { line: line + 1, character: 99 },
  };
  const [times, starts, memory] = [[], [], []];
  for (let i = 0; i < edits; i++) {
    const start = performance.now();
    const diagnostics = await editor.change('Work.ced', [{ range, newText: steps[i % 4] }]);
    times.push(performance.now() - start);
    if (diagnostics.length > 0 !== (i % 4 === 0)) throw new Error(JSON.stringify(diagnostics));
    // In turns, so that a change in the machine's speed falls on both.
    if (i % 50 === 0) starts.push(timeToStartNode());
    if ((i + 1) % (edits / 5) === 0) memory.push(megabytesOf(editor.server));
  }
  await editor.stop();
  const slow = times.toSorted((a, b) => a - b)[Math.floor(edits * 0.95)];
  return { time: median(times), start: median(starts), slow, memory };
}
