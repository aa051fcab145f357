import { createInterpreter, type Interpreter } from '../../src/interpreter/interpreter.ts';
import type { InterpreterOptions, Reply } from '../../src/protocol/protocol.ts';
import { library } from './checking.ts';

/** An interpreter that has run `lines`, each of which must succeed. */
export function start(
  lines: string[] = [],
  options: Partial<InterpreterOptions> = {},
): Interpreter {
  const interpreter = createInterpreter({ directory: library, includes: [], library, ...options });
  runAll(interpreter, lines);
  return interpreter;
}

export function runAll(interpreter: Interpreter, lines: string[]): Reply {
  let reply = interpreter.run('');
  for (const line of lines) {
    reply = interpreter.run(line);
    if (!reply.ok) throw new Error(`${line}\n${reply.text}`);
  }
  return reply;
}

export const codeOf = (reply: Reply) => (reply.ok ? 'ok' : reply.diagnostics[0]!.code);
export const typesOf = ({ goals }: Pick<Reply, 'goals'>) => goals.map(({ type }) => type);
export const bodyOf = ({ proved }: Reply) =>
  proved?.source.split(' =\n')[1]!.replace(/\s+/g, ' ').trim().slice(0, -1);

/** Runs `work`, and then takes back every step that it made. */
export function andUndo<T>(interpreter: Interpreter, work: () => T): T {
  const { text } = interpreter.snapshot();
  try {
    return work();
  } finally {
    while (interpreter.snapshot().text !== text) runAll(interpreter, [':undo']);
  }
}

/** For trying many goals in one document: the reply to the last of `lines`, which alone may fail. */
export function prover(setup: string[] = []) {
  const interpreter = start(setup);
  return (statement: string, ...lines: string[]): Reply =>
    andUndo(interpreter, () => {
      runAll(interpreter, [`:prove it : ${statement}`, ...lines.slice(0, -1)]);
      return interpreter.run(lines.at(-1)!);
    });
}
