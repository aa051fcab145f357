// An interactive session: the full screen on a terminal, the piped REPL otherwise.

import { existsSync, statSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import type { Reply } from '../protocol/protocol.ts';
import { expandHome } from '../io/paths.ts';
import { reason } from '../io/reason.ts';
import { Session } from '../session/session.ts';
import { shown } from '../ui/look.ts';
import { EXIT, type ExitCode, UsageError } from './output.ts';
import type { Invocation } from './program.ts';

export async function interact(
  call: Invocation,
  file: string | undefined,
  session = new Session(call.client, call.settings),
  start = (): Promise<Reply> => session.open(file),
): Promise<ExitCode> {
  const { options, output } = call;
  const isTyped = process.stdin.isTTY && !options.json;
  const onTerminal = isTyped && process.stdout.isTTY && process.env['TERM'] !== 'dumb';
  if (file !== undefined) checkFileArgument(file, isTyped);

  const notice = options.record === undefined ? undefined : record(session, options.record);
  const open = async (): Promise<Reply> => {
    const reply = await start();
    return notice ? { ...reply, text: `${reply.text}\n${notice}`.trim() } : reply;
  };
  if (!onTerminal) return (await import('./repl.ts')).repl(call, session, open);

  const { runScreen } = await import('../ui/start.ts');
  const { ok, text } = await runScreen(session, {
    look: output.look,
    hasFile: file !== undefined,
    open,
  });
  if (ok) output.text(text);
  else process.stderr.write(`error: ${shown(text, output.look)}\n`);
  return ok && !session.hasLostRecording ? EXIT.ok : EXIT.error;
}

function record(session: Session, file: string): string | undefined {
  try {
    return session.recorder.start(resolve(expandHome(file)));
  } catch (error) {
    throw new UsageError(`cannot record to ${file}: ${reason(error)}`);
  }
}

/** On a terminal a new `.ced` file may be named, as to an editor. Any other missing one is a slip. */
function checkFileArgument(file: string, mayBeNew: boolean): void {
  if (!existsSync(file)) {
    if (mayBeNew && file.endsWith('.ced') && existsSync(dirname(file))) return;
    throw new UsageError(`cannot read ${file}: no such file`);
  }
  if (statSync(file).isDirectory())
    throw new UsageError(`${file} is a folder; \`ogonek check ${file}\` checks its files`);
  if (file.endsWith('.session'))
    throw new UsageError(`${file} is a recording; \`ogonek replay ${file}\` runs it`);
}
