// `ogonek replay`

import { resolve } from 'node:path';
import { formatExpectation } from '../session/recording.ts';
import { describeReplay, faultsLeft, found, replay, type ReplayResult } from '../session/replay.ts';
import { Session } from '../session/session.ts';
import { shown } from '../ui/look.ts';
import { type Line, span } from '../ui/text.ts';
import { filesAmong } from './files.ts';
import { EXIT, type ExitCode } from './output.ts';
import type { Invocation } from './program.ts';

export async function replayAll(
  { client, settings, options, output }: Invocation,
  paths: string[],
): Promise<ExitCode> {
  const session = new Session(client, settings);
  const results: ReplayResult[] = [];
  for (const path of filesAmong(paths, '.session')) {
    output.progress(`replaying ${path}`);
    const result = await replay(session, resolve(path), { update: options.update });
    results.push({ ...result, path });
    if (!options.json)
      output.lines(shown(describeReplay(path, result), output.look).split('\n').map(colour));
  }
  output.endProgress();
  if (options.json) output.json({ sessions: results.map(toJson) });
  return results.every(({ status }) => status === 'ok' || status === 'updated')
    ? EXIT.ok
    : EXIT.error;
}

function colour(line: string): Line {
  return [
    span(line, line.startsWith('  - ') ? 'error' : line.startsWith('  + ') ? 'success' : undefined),
  ];
}

function toJson(result: ReplayResult): object {
  const { path, status, frames, problem } = result;
  const differences = frames
    .filter(({ matches }) => !matches)
    .map((frame) => ({
      line: frame.step.line,
      input: frame.step.input,
      expected: frame.step.expected.map(formatExpectation),
      found: found(frame).map(formatExpectation),
    }));
  const faults = faultsLeft(result);
  const diagnostics = faults.length > 0 ? faults : undefined;
  return { path, status, steps: frames.length, differences, problem, diagnostics };
}
