// What may be written at a place.

import { classifierOf, quote } from '../../core/quote.ts';
import type { Context } from '../../elaborate/context.ts';
import { show } from '../../elaborate/display/display.ts';
import { hypothesesOf } from '../../elaborate/names.ts';
import type { Workspace } from '../../modules/workspace.ts';
import { NAME_AT_END, TACTIC_COMES_NEXT } from '../../protocol/entries.ts';
import type { TypedName } from '../../protocol/protocol.ts';
import type { Completion } from '../../protocol/reading.ts';
import { oneLine } from '../../protocol/replies.ts';
import { lineStart } from '../../syntax/lines.ts';
import { combinators, tactics } from '../../tactics/table.ts';
import { importable } from '../catalogue.ts';
import type { Reader } from './reader.ts';

const MOST_TYPES = 500;

/** Hypotheses, then definitions in scope, that start with `prefix`. */
export function namesIn(workspace: Workspace, context: Context, prefix: string): TypedName[] {
  const locals = hypothesesOf(context).filter(({ name }) => name.startsWith(prefix));
  const globals = context.scope
    .entries()
    .filter(({ name }) => name.startsWith(prefix) && !context.lookupLocal(name));
  return workspace.metered(() => [
    ...locals.map((x) => ({ name: x.name, type: show(context, classifierOf(x)) })),
    ...globals.map(({ name, entry }, i) => {
      if (entry.summary?.shown) return { name, type: entry.summary.shown };
      const isShown = i < MOST_TYPES && entry.definition.head;
      return { name, type: isShown ? show(context, quote(entry.typed.type)) : '' };
    }),
  ]);
}

/** Each replaces the text from `start` up to `offset`. */
export function completionsAt(
  reader: Reader,
  offset: number,
): { start: number; completions: Completion[] } {
  const { workspace, module } = reader;
  const line = module.text.slice(lineStart(module.text, offset), offset).slice(-200);
  const prefix = NAME_AT_END.exec(line)![0];
  const [start, lead] = [offset - prefix.length, line.slice(0, line.length - prefix.length)];
  const offer = (all: Completion[]): ReturnType<typeof completionsAt> => ({
    start,
    completions: all.filter(({ name }) => name.startsWith(prefix)),
  });
  if (/^\s*import\s+(?:public\s+)?$/.test(lead))
    return offer(importable(workspace, module.path).map(({ name }) => ({ name, kind: 'module' })));
  const { context, isInBlock } = reader.surroundingsAt(start);
  if (isInBlock && TACTIC_COMES_NEXT.test(lead)) {
    const words = [...tactics, ...combinators].filter(({ name }) => /^\w+$/.test(name));
    return offer(words.map(({ name, summary }) => ({ name, kind: 'tactic', detail: summary })));
  }
  return offer(
    namesIn(workspace, context, prefix).map(({ name, type }) => ({
      name,
      kind: context.lookupLocal(name) ? 'variable' : 'definition',
      detail: oneLine(type),
    })),
  );
}
