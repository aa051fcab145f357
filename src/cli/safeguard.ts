// Guards unsaved work in the plain REPL on a terminal. It never asks a question, because a program
// may be typing: every way out leaves a copy, which `:recover` or the screen brings back.

import { join } from 'node:path';
import { stateFolder } from '../io/paths.ts';
import { printable } from '../print/safe.ts';
import { commandOf } from '../protocol/entries.ts';
import type { Reply } from '../protocol/protocol.ts';
import { describeAbandoned, isAtRisk, recoverHelp, Recovery } from '../session/recovery.ts';
import type { Session } from '../session/session.ts';

const SIGNALS = ['SIGHUP', 'SIGINT', 'SIGQUIT', 'SIGTERM'] as const;

export class Safeguard {
  private readonly recovery: Recovery;
  private wasFileGone = false;
  private readonly notices: string[] = [];

  constructor(
    private readonly session: Session,
    private readonly options: { quiet: boolean },
  ) {
    this.recovery = new Recovery(join(stateFolder(), 'unsaved'), session.directory);
    session.ownCommands.push({
      ...recoverHelp,
      run: (_, argument) => this.recovery.command(session, argument),
    });
    process.once('exit', () => this.leave());
    for (const signal of SIGNALS) {
      process.once(signal, () => {
        this.leave();
        process.kill(process.pid, signal);
      });
    }
  }

  /** Call before a reply is shown, so that what was seen is safe. The opening has no `line`. */
  keep(reply: Reply, line?: string): void {
    const { session, recovery, notices } = this;
    const command = reply.ok && line !== undefined ? commandOf(line)?.name : undefined;
    if (command === ':replay') recovery.release();
    const warning = this.follow();
    if (warning) notices.push(warning);
    if (session.engine.isFileGone && !this.wasFileGone) notices.push(session.engine.fileNotice);
    this.wasFileGone = session.engine.isFileGone;
    if (command === ':load' || (line === undefined && !this.session.course)) {
      const [found] = recovery.abandoned(session.engine.snapshot);
      const choices = '`:recover` restores them, and `:recover discard` drops them.';
      if (found) notices.push(`${describeAbandoned(found)} ${choices}`);
    }
  }

  /** Not among lines of JSON, which on a terminal share the screen with standard error. */
  tell(): void {
    const notices = this.notices.splice(0);
    if (!this.options.quiet) notices.forEach(print);
  }

  private follow(): string | undefined {
    const { session } = this;
    session.engine.lookForFile();
    return this.recovery.follow(session.engine.snapshot, isAtRisk(session));
  }

  private leave(): void {
    this.follow();
    if (!isAtRisk(this.session)) return;
    const { snapshot } = this.session.engine;
    const where = snapshot.path === undefined ? 'start here again' : 'open the file again';
    if (!this.recovery.holds(snapshot))
      print(`No copy of your unsaved work could be kept, so here it is:\n${snapshot.text}`);
    else this.notices.push(`Your unsaved work is kept: ${where}, and \`:recover\` restores it.`);
    this.tell();
  }
}

function print(notice: string): void {
  process.stderr.write(`${printable(notice.replace(/\r\n?/g, '\n'))}\n`);
}
