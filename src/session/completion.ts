// What Tab offers: commands, tactics, names in scope, modules, paths, goals and help topics.

import { readdirSync, statSync } from 'node:fs';
import { resolve } from 'node:path';
import { expandHome } from '../io/paths.ts';
import { commandOf, NAME_AT_END, TACTIC_COMES_NEXT } from '../protocol/entries.ts';
import type { Help } from '../protocol/protocol.ts';
import { oneLine } from '../protocol/replies.ts';
import { helpTopics } from './help.ts';
import type { Session } from './session.ts';

export interface Candidate {
  text: string;
  /** What it does, in words. */
  detail?: string;
  type?: string;
  /** Whether a space should follow it. */
  takesMore?: boolean;
}

/** The candidates replace the text from `start` up to the cursor. */
export interface Completions {
  start: number;
  candidates: Candidate[];
}

/** `before` is the line up to the cursor. */
export async function complete(session: Session, before: string): Promise<Completions> {
  const offer = (prefix: string, candidates: Candidate[]): Completions => ({
    start: before.length - prefix.length,
    candidates: candidates.filter(({ text }) => text.startsWith(prefix)),
  });
  const command = commandOf(before);
  if (command && before.trimStart() === command.name)
    return offer(command.name, session.commands.map(candidateFor));

  const argument = command?.argument ?? '';
  const kind = session.commands.find(({ name }) => name === command?.name)?.argument;
  if (kind === 'none') return offer('', []);
  if (kind === 'path')
    return offer(argument.replace(/^.*\//, ''), paths(session.directory, argument));
  if (kind === 'topic') {
    const topics = helpTopics(session.helpSections);
    return offer(
      argument,
      topics.map(({ name, summary }) => ({ text: name, detail: summary })),
    );
  }
  if (kind === 'goal') {
    const goals = (['name', 'case'] as const).flatMap((key) =>
      session.view.goals.flatMap((goal) =>
        goal[key] === undefined ? [] : [{ text: goal[key], detail: oneLine(goal.type) }],
      ),
    );
    return offer(argument, goals);
  }
  if (kind === 'module' && !/\s/.test(argument)) {
    const modules = await session.engine.ask('moduleNames');
    return offer(
      argument,
      modules.map((text) => ({ text, detail: 'module' })),
    );
  }
  if ((kind === 'definition' || kind === 'declaration') && !/\s./.test(argument)) {
    const declared = await session.engine.ask('declared');
    const whole = kind === 'declaration' && declared.find(({ name }) => name === argument.trim());
    if (whole) return { ...offer(argument, []), candidates: [{ text: whole.source }] };
    return offer(
      argument,
      declared.map(({ name }) => ({ text: name })),
    );
  }

  const prefix = NAME_AT_END.exec(before.slice(-200))![0];
  const step = kind === 'step' ? argument : command ? undefined : before;
  if (step !== undefined && TACTIC_COMES_NEXT.test(step.slice(0, step.length - prefix.length))) {
    const tactics = session.engine.tables.tactics.filter(({ name }) => /^\w+$/.test(name));
    return offer(prefix, tactics.map(candidateFor));
  }
  const names = await session.engine.ask('names', prefix);
  return offer(
    prefix,
    names.map(({ name, type }) => ({ text: name, type: oneLine(type) })),
  );
}

function candidateFor({ name, summary, usage }: Help): Candidate {
  return { text: name, detail: summary, takesMore: usage !== name };
}

function paths(directory: string, typed: string): Candidate[] {
  const folder = resolve(directory, expandHome(typed.replace(/[^/]*$/, '')));
  const wantsHidden = /(?:^|\/)\.[^/]*$/.test(typed);
  try {
    return readdirSync(folder)
      .filter((name) => wantsHidden || !name.startsWith('.'))
      .sort()
      .flatMap((name) => {
        if (statSync(resolve(folder, name), { throwIfNoEntry: false })?.isDirectory())
          return [{ text: `${name}/` }];
        return /\.(?:ced|session)$/.test(name) ? [{ text: name }] : [];
      });
  } catch {
    return [];
  }
}
