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
\`:help NAME\` tells more about a tactic, a command or a form of definition.`;

export const definitionHelp: HelpSection = {
  topic: 'definitions',
  title: 'Definitions',
  entries: [
    {
      name: 'parameters',
      usage: 'f (x : A) : T = E.',
      summary: 'Define a name; a parameter in braces is erased',
      details: 'square (n : Nat) : Nat = n * n.',
    },
    {
      name: 'clauses',
      usage: 'f : T | P, … ➔ E ….',
      summary: 'Define a function or a proof by clauses; it may recurse',
      details: 'half : Nat ➔ Nat | suc (suc n) ➔ suc (half n) | _ ➔ 0.',
    },
    {
      name: 'match',
      usage: 'match E { | P ➔ E … }',
      summary: 'Take a value apart inside a term',
      details: 'first (xs : List Nat) : Nat = match xs { | [] ➔ 0 | x :: _ ➔ x }.',
    },
    {
      name: 'data',
      usage: 'data T = c A | ….',
      summary: "Declare a datatype; a sole constructor's named fields get projections",
      details: 'data Shape = dot | box (width height : Nat) | both Shape Shape.',
    },
    {
      name: 'with',
      usage: '… with …',
      summary: 'Join mutual datatypes, or mutual functions',
      details: 'data Rose = node Nat Forest with Forest = bare | grow Rose Forest.',
    },
    {
      name: 'operators',
      usage: 'infixl 6 ⊕ = f.',
      summary: 'Declare an operator; Prelude has +, *, :: and ++',
      details: 'infixr 3 && = and.',
    },
    {
      name: 'lists',
      usage: '(a, b)  [a; b]  []',
      summary: 'A pair and lists, as terms or as patterns',
      details: 'ends : List (Nat × Bool) = [(0, true); (9, false)].',
    },
    {
      name: '@[simp]',
      usage: '@[simp] f : T = E.',
      summary: 'Mark an equation for simp',
      details: '@[simp] twoMul (n : Nat) : 2 * n ≃ n + (n + 0) = β.',
    },
  ],
};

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
