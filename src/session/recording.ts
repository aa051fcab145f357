// The `.session` format, as docs/sessions.md describes it.

import type { Reply } from '../protocol/protocol.ts';
import { errorCode, oneLine } from '../protocol/replies.ts';

export const HEADER = 'ogonek-session 1';

export type Expectation =
  | { kind: 'goal'; name: string; text: string }
  | { kind: 'error' | 'proved' | 'says' | '='; text: string };

export interface Step {
  input: string;
  /** The line of the `>`, from 1. */
  line: number;
  /** The last line of the input. */
  endLine: number;
  expected: Expectation[];
  /** The lines that `expected` was read from. */
  expectedLines: number[];
}

export interface Recording {
  includes: string[];
  fuel?: number;
  steps: Step[];
}

export class FormatError extends Error {
  constructor(
    readonly line: number,
    message: string,
  ) {
    super(message);
  }
}

export function parseRecording(text: string): Recording {
  const recording: Recording = { includes: [], steps: [] };
  let headed = false;
  for (const [index, raw] of text.split(/\r\n|\r|\n/).entries()) {
    const number = index + 1;
    const line = raw.trim();
    const step = recording.steps.at(-1);
    if (line === '' || line.startsWith('#') || line.startsWith('--')) continue;
    if (!headed) {
      checkHeader(line, number);
      headed = true;
    } else if (line.startsWith('>')) {
      const input = line.slice(1).trim();
      recording.steps.push({
        input,
        line: number,
        endLine: number,
        expected: [],
        expectedLines: [],
      });
    } else if (!step) readSetting(recording, line, number);
    else if (line.startsWith('|') && step.expected.length === 0) {
      step.input += `\n${raw.trimStart().replace(/^\|\s?/, '')}`;
      step.endLine = number;
    } else readExpectation(step, raw, number);
  }
  if (!headed) checkHeader('', 1);
  return recording;
}

function checkHeader(line: string, number: number): void {
  const version = /^ogonek-session\s+(\S+)$/.exec(line)?.[1];
  if (version === undefined)
    throw new FormatError(number, `This is not a recording: one starts with \`${HEADER}\`.`);
  if (version !== '1')
    throw new FormatError(number, `This recording has version ${version}; ogonek reads version 1.`);
}

function readSetting(recording: Recording, line: string, number: number): void {
  const [, name, value = ''] = /^(\S+)\s+(.+)$/.exec(line) ?? [];
  if (name === 'include') recording.includes.push(value);
  else if (name === 'fuel' && /^[1-9]\d*$/.test(value)) recording.fuel = Number(value);
  else throw new FormatError(number, 'Expected `> ` and a line to run, `include DIR` or `fuel N`.');
}

function readExpectation(step: Step, raw: string, number: number): void {
  const line = raw.trim();
  const goal = /^(\?[^\s:]*)\s*:\s*(.*)$/.exec(line);
  const other = /^(error|proved|says|=)\s+(.+)$/.exec(line);
  const last = step.expected.at(-1);
  if (goal) step.expected.push({ kind: 'goal', name: goal[1]!, text: goal[2]! });
  else if (other) step.expected.push({ kind: other[1] as 'error', text: other[2]! });
  else if (/^\s/.test(raw) && (last?.kind === 'goal' || last?.kind === '='))
    last.text += ` ${line}`;
  else {
    const forms = '`?goal : TYPE`, `error CODE`, `proved NAME`, `= VALUE` or `says TEXT`';
    throw new FormatError(number, `Expected \`> \` and a line to run, ${forms}.`);
  }
  step.expectedLines.push(number);
}

/** What a recording keeps of a reply. */
export function expectationsOf(reply: Reply): Expectation[] {
  const code = errorCode(reply);
  if (code !== undefined) return [{ kind: 'error', text: code }];
  return [
    ...(reply.value === undefined ? [] : [{ kind: '=', text: oneLine(reply.value) } as const]),
    ...(reply.proved ? [{ kind: 'proved', text: reply.proved.name } as const] : []),
    ...(reply.changed ? goalExpectations(reply) : []),
  ];
}

export function goalExpectations({ goals }: Reply): Expectation[] {
  return goals.map(({ name, type }) => ({ kind: 'goal', name, text: oneLine(type) }));
}

export function formatExpectation(expectation: Expectation): string {
  if (expectation.kind !== 'goal') return `${expectation.kind} ${expectation.text}`;
  return `${expectation.name} : ${expectation.text}`;
}

export function formatInput(input: string): string[] {
  return input.split('\n').map((line, i) => (i === 0 ? `> ${line}` : line ? `| ${line}` : '|'));
}

/** `text` with other expectations under some steps. Comments and all other lines stay. */
export function rewriteExpectations(text: string, changes: Map<Step, Expectation[]>): string {
  const lineEnd = /\r\n|\r|\n/.exec(text)?.[0] ?? '\n';
  const dropped = new Set([...changes.keys()].flatMap((step) => step.expectedLines));
  const added = new Map([...changes].map(([step, lines]) => [step.endLine, lines]));
  return text
    .split(/\r\n|\r|\n/)
    .flatMap((line, i) =>
      dropped.has(i + 1) ? [] : [line, ...(added.get(i + 1) ?? []).map(formatExpectation)],
    )
    .join(lineEnd);
}
