// `:assumptions`: the holes, errors and module parameters that a definition rests on.

import { classifierOf } from '../core/quote.ts';
import type { Proof } from '../document/proof.ts';
import { restsOnPending } from '../elaborate/holes.ts';
import { resolve } from '../elaborate/names.ts';
import type { Entry } from '../elaborate/scope.ts';
import { refuse } from '../meta/refusal.ts';
import { shortPath } from '../modules/locate.ts';
import { isError, linesOf, type Module, nameOf, placeOf } from '../modules/module.ts';
import { plural } from '../print/words.ts';
import { labelled } from '../protocol/plain.ts';
import { unescapeName } from '../syntax/spellings.ts';
import { abridged } from './abridge.ts';
import { Catalogue } from './catalogue.ts';
import type { Answer, CommandCall } from './command.ts';
import { Dependencies, type Origin } from './dependencies.ts';
import { meaningsOf } from './info.ts';

export function assumptions(call: CommandCall): Answer {
  const { argument, from, width, proof } = call;
  if (!/^\S+$/.test(argument)) refuse('usage', 'Give one name, as in `:assumptions addComm`.');
  const name = unescapeName(argument);
  const { entry, module } = subjectNamed(call, name) ?? {};
  // Reading the definition has it checked, with all that it rests on.
  if (!entry?.definition || !module) {
    const span = { start: from, end: from + argument.length };
    resolve(proof.context, { text: name, ...span });
    return refuse('not-a-definition', `${name} is a variable, not a definition.`, span);
  }
  const dependencies = new Dependencies(module);
  return proof.workspace.metered(() => {
    const rows = [
      ...dependencies.faultsUnder(entry).flatMap((origin) => describeFaults(proof, origin)),
      ...dependencies.parametersUnder(entry).map((parameter) => {
        const type = abridged(module.context, classifierOf(parameter), { width: width - 10 });
        return labelled(`  the module parameter ${parameter.name} : `, type.text);
      }),
    ];
    if (rows.length > 0) return { text: [`${name} rests on:`, ...rows].join('\n') };
    // The kernel has the last word, whatever the search for a cause has found.
    const { head, kind } = entry.definition;
    const isChecked = kind ? !restsOnPending(kind.body) : head && !restsOnPending(entry.typed.term);
    return { text: `${name} rests on ${isChecked ? 'nothing' : 'something unfinished'}.` };
  });
}

/** The end of the document is asked first, since a goal does not see its own definition. */
function subjectNamed(
  call: CommandCall,
  name: string,
): { entry: Entry; module: Module } | undefined {
  const { module, context } = call.proof;
  const entry = module.context.scope.lookup(name);
  if (entry || context.lookupLocal(name)) return entry && { entry, module };
  const catalogue = new Catalogue(call);
  const [seen, ...others] = meaningsOf(catalogue, name);
  if (seen && others.length > 0) {
    const names = [seen, ...others].map(({ outline }) => `${outline.name}.${name}`);
    refuse('usage', `${name} is not in scope, and could be ${names.join(' or ')}.`);
  }
  return seen && { entry: seen.entry, module: catalogue.checked(seen.outline) };
}

function describeFaults({ module: own, document, surroundings }: Proof, origin: Origin): string[] {
  const { module, declaration } = origin;
  const { syntax, offset, outcome } = declaration;
  const errors = outcome.problems.filter(isError);
  const isUnsaved = module === own && document.path === undefined;
  const file = isUnsaved ? 'line ' : `${shortPath(module.path, surroundings.directory)}:`;
  const title =
    syntax.kind === 'import'
      ? `the import of ${syntax.path.text}`
      : (nameOf(syntax) ?? (syntax.kind === 'module' ? 'the module header' : 'a declaration'));
  const row = (noun: string, spans: readonly { start: number }[]): string[] => {
    if (!spans[0]) return [];
    const { line } = linesOf(module).locate(spans[0].start + offset);
    return [`  ${plural(spans.length, noun)} in ${title}, at ${file}${line}`];
  };
  const holes = outcome.holes.map((hole) => placeOf(outcome, hole));
  return [...row('hole', holes), ...row('error', errors)];
}
