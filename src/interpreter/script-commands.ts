// The commands that go between a script and its term.

import { refuse } from '../meta/refusal.ts';
import { type Checked, nameOf } from '../modules/module.ts';
import type { Answer, Command, CommandCall } from '../queries/command.ts';
import { unescapeName } from '../syntax/spellings.ts';
import { withScript, withTerms, writtenOut } from '../tactics/keep.ts';

/** The definition that the command's argument ends in the name of, or else the one under way. */
function chosen({ proof, argument, from }: CommandCall, written: string | undefined): Checked {
  if (!written) return proof.current ?? refuse('no-goal', 'No definition is under way.');
  const end = from + argument.length;
  return (
    proof.declarationOf(unescapeName(written)) ??
    refuse('unknown-name', `${written} is not defined in this document.`, {
      start: end - written.length,
      end,
    })
  );
}

function term(call: CommandCall): Answer {
  const { proof } = call;
  const declaration = chosen(call, call.argument);
  if (!declaration.outcome.script) return { text: proof.sourceOf(declaration) };
  const { text } = writtenOut(proof, [declaration]);
  const end = declaration.end + text.length - proof.document.text.length;
  return { text: text.slice(declaration.start, end).replace(/\r\n?/g, '\n') };
}

function keep(call: CommandCall): Answer {
  const { proof, history, argument } = call;
  const [, form, written] =
    /^(term|script)(?:\s+(\S+))?$/.exec(argument) ??
    refuse('usage', 'Write `:keep term [NAME]` or `:keep script [NAME]`.');
  const declaration = chosen(call, written);
  const name = nameOf(declaration.syntax);
  if (form === 'term' && !declaration.outcome.script)
    refuse('no-progress', `${name} has no block: it is a term already.`);
  const next =
    form === 'term' ? withTerms(proof, [declaration]) : withScript(proof, history, declaration);
  const kept = next.with({ latest: name, focus: proof.document.focus });
  return { proof: kept, text: kept.sourceOf(kept.declarationOf(name) ?? declaration) };
}

export const scriptCommands: readonly Command[] = [
  {
    name: ':term',
    usage: ':term [NAME]',
    summary: 'Show the term of the definition so far',
    run: term,
  },
  {
    name: ':keep',
    usage: ':keep term|script [NAME]',
    summary: 'Replace blocks by their terms, or a term by the steps that built it',
    run: keep,
  },
];
