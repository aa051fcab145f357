import { basename, resolve } from 'node:path';
import { type Document, newDocument, newHistory, savedAs } from '../document/document.ts';
import { newError, Proof } from '../document/proof.ts';
import { read, write } from '../document/storage.ts';
import { ELIMINATORS } from '../elaborate/datatypes/eliminators.ts';
import { refuse } from '../meta/refusal.ts';
import { isError } from '../modules/module.ts';
import { plural } from '../print/words.ts';
import { pathArgument } from '../protocol/entries.ts';
import type { Answer, Command, CommandCall } from '../queries/command.ts';

/** Makes `document` the present one, with its imports read again. */
export function open(call: CommandCall, document: Document): Answer {
  const { surroundings, previous } = call;
  surroundings.workspace.refresh();
  const proof = Proof.of(surroundings, document, previous?.module);
  // Otherwise the first `induction` would be the one to wait for the library's eliminators.
  if (proof.goals.length > 0) proof.context.scope.terms(ELIMINATORS);
  const errors = proof.module.problems.filter(isError).length;
  const state = [
    plural(proof.goals.length, 'goal'),
    ...(errors > 0 ? [plural(errors, 'error')] : []),
  ];
  const text = `Loaded ${basename(document.path ?? 'the document')}: ${state.join(', ')}.`;
  // Undoing the first file of a session would only leave the user with no file.
  const { past, future, present } = call.history;
  const isFirst = past.length + future.length === 0 && present.path === undefined;
  return { proof, text, loaded: true, ...(isFirst && { history: newHistory(proof.document) }) };
}

function load(call: CommandCall, path: string, focus = 0): Answer {
  const { text, encoding } = read(path) ?? refuse('unreadable', `There is no file ${path}.`);
  const { present } = call.history;
  const answer = open(call, newDocument(text, { path, encoding, focus }));
  if (present.text === present.savedText) return answer;
  return { ...answer, text: `${answer.text} \`:undo\` brings back your unsaved steps.` };
}

const pathIn = ({ options, argument }: CommandCall): string | undefined =>
  argument === '' ? undefined : resolve(options.directory, pathArgument(argument));

function save(call: CommandCall): Answer {
  const { proof } = call;
  const path =
    pathIn(call) ??
    proof.document.path ??
    refuse('usage', 'Name the file, as in `:save proof.ced`.');
  const history = savedAs(call.history, path);
  const next = proof.at(history.present);
  write(proof.document, path);
  const open = next.goals.length > 0 ? `, with ${plural(next.goals.length, 'open goal')}` : '';
  const broken = newError(proof.module, next.module);
  const warning = broken ? `\nIn its new place it has an error: ${broken.message}` : '';
  const isMisnamed = path !== proof.document.path && !path.endsWith('.ced');
  const note = isMisnamed ? ' Only a file whose name ends in .ced can be imported.' : '';
  return { proof: next, history, text: `Saved ${basename(path)}${open}.${note}${warning}` };
}

export const fileCommands: readonly Command[] = [
  {
    name: ':load',
    usage: ':load FILE',
    summary: 'Open a file; its holes are the goals',
    argument: 'path',
    touchesFiles: true,
    run: (call) =>
      load(call, pathIn(call) ?? refuse('usage', 'Name the file, as in `:load proof.ced`.')),
  },
  {
    name: ':reload',
    usage: ':reload',
    summary: 'Read the file and its imports again',
    argument: 'none',
    touchesFiles: true,
    run(call) {
      const { present } = call.history;
      return present.path === undefined
        ? open(call, present)
        : load(call, present.path, present.focus);
    },
  },
  {
    name: ':save',
    usage: ':save [FILE]',
    summary: 'Write the document to its file, or to a new one',
    argument: 'path',
    touchesFiles: true,
    details:
      'Only the filled holes and the added declarations change. A file that has changed on disk is never overwritten.',
    run: save,
  },
];
