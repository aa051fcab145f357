// The commands that concern a session as a whole, and so are not the interpreter's.

import { relative, resolve } from 'node:path';
import { plural } from '../print/words.ts';
import { pathArgument } from '../protocol/entries.ts';
import { readTextIfAny } from '../io/read.ts';
import { helpText } from './help.ts';
import type { CommandHelp, Reply } from '../protocol/protocol.ts';
import { describeReplay, replayAside } from './replay.ts';
import { reason } from '../io/reason.ts';
import type { Session } from './session.ts';

export interface SessionCommand extends CommandHelp {
  run(session: Session, argument: string): Reply | Promise<Reply>;
}

export const sessionCommands: readonly SessionCommand[] = [
  {
    name: ':record',
    usage: ':record FILE',
    summary: 'Write this session, from its start, as a recording',
    details: 'Later steps are added as they happen. `ogonek replay FILE` runs it as a test.',
    argument: 'path',
    run(session, argument) {
      const file = pathArgument(argument);
      if (file === '')
        return session.refuse('usage', 'Name the file, as in `:record proof.session`.');
      if (session.isReplay) return session.say('');
      try {
        const notice = session.recorder.start(resolve(session.directory, file)) ?? '';
        const steps = plural(session.recorder.length, 'step');
        return session.say(`Recording to ${file}: ${steps} so far. ${notice}`.trimEnd());
      } catch (error) {
        return session.refuse('file', `Cannot record to ${file}: ${reason(error)}.`);
      }
    },
  },
  {
    name: ':replay',
    usage: ':replay FILE',
    summary: 'Step through a recording',
    details: 'Without a terminal it runs to the end, and its document becomes this one.',
    argument: 'path',
    async run(session, argument) {
      const file = pathArgument(argument);
      if (file === '')
        return session.refuse('usage', 'Name the file, as in `:replay proof.session`.');
      const result = await replayAside(session, resolve(session.directory, file));
      const text = describeReplay(relative(session.directory, result.path), result);
      if (result.status !== 'ok')
        return session.refuse(result.status === 'differs' ? 'differs' : 'file', text);
      const last = result.frames.at(-1);
      if (!last) return session.say(text);
      const reply = await session.adopt(last.snapshot);
      return reply.ok ? { ...reply, text, proved: last.reply.proved } : reply;
    },
  },
  {
    name: ':text',
    usage: ':text [FILE]',
    summary: 'Replace the document by the lines that follow',
    details: 'Recordings use it to carry a file as it was when it was read.',
    argument: 'path',
    run(session, argument) {
      const [file = '', ...lines] = argument.split('\n');
      if (lines.length === 0)
        return session.refuse('usage', 'The text follows `:text` on further lines.');
      const path = file.trim() === '' ? undefined : resolve(session.directory, pathArgument(file));
      const savedText = (path && readTextIfAny(path)) ?? '';
      return session.adopt({ path, text: `${lines.join('\n')}\n`, savedText });
    },
  },
  {
    name: ':edit',
    usage: ':edit [NAME]',
    summary: 'Open $VISUAL or $EDITOR at the focused hole, or at a definition',
    run: (session) => session.refuse('usage', '`:edit` needs a terminal.'),
  },
  {
    name: ':help',
    usage: ':help [TOPIC]',
    summary: 'Explain a command or a tactic, or list them all',
    argument: 'topic',
    run(session, argument) {
      const text = helpText(session.helpSections, argument.trim());
      if (text !== undefined) return session.say(text);
      const topics = session.helpSections.map(({ topic }) => topic).join(', ');
      return session.refuse(
        'usage',
        `No help on \`${argument.trim()}\`. Try a name, or one of: ${topics}.`,
      );
    },
  },
  {
    name: ':quit',
    usage: ':quit',
    summary: 'Leave',
    argument: 'none',
    run(session) {
      session.ended = true;
      return session.say('');
    },
  },
];
