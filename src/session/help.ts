import { spellings } from '../syntax/spellings.ts';
import type { Help } from '../protocol/protocol.ts';

export interface HelpSection {
  /** The topic that shows this section alone. */
  topic: string;
  title: string;
  entries: readonly Help[];
}

const INTRODUCTION = `A line that starts with a colon is a command, a definition is added to the
document, and any other line is a tactic for the focused goal.
\`:help NAME\` tells more about a tactic or a command.`;

/** Undefined for an unknown topic. */
export function helpText(sections: readonly HelpSection[], topic: string): string | undefined {
  if (topic === '') return [INTRODUCTION, ...sections.map(formatSection)].join('\n\n');
  const section = sections.find((section) => section.topic === topic);
  if (section) return formatSection(section);
  const entries = sections.flatMap((section) => section.entries);
  const entry =
    entries.find(({ name }) => name === topic) ?? entries.find(({ name }) => name === `:${topic}`);
  return entry && [entry.usage, entry.summary, entry.details].filter(Boolean).join('\n\n');
}

export function helpTopics(sections: readonly HelpSection[]): { name: string; summary: string }[] {
  return [
    ...sections.map(({ topic, title }) => ({ name: topic, summary: title })),
    ...sections.flatMap(({ entries }) => entries.filter(({ name }) => name !== '')),
  ];
}

export function symbolHelp(): HelpSection {
  const entries = spellings
    .filter(({ meaning }) => meaning !== 'letter' && meaning !== 'subscript')
    .map(({ symbol, meaning, ascii, words, shortcuts = [] }) => ({
      name: '',
      usage: [symbol, `\\${words[0]}`, ascii].filter(Boolean).join(' '),
      summary: meaning + (shortcuts.length > 0 ? ` (\\${shortcuts[0]} and Tab)` : ''),
    }));
  return { topic: 'symbols', title: 'Symbols', entries };
}

function formatSection({ title, entries }: HelpSection): string {
  const column = 22;
  const rows = entries.map(({ usage, summary }) =>
    usage.length < column
      ? `  ${usage.padEnd(column)}${summary}`
      : `  ${usage}\n  ${' '.repeat(column)}${summary}`,
  );
  return [title, ...rows].join('\n');
}
