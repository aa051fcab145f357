// `:at`, and `:source` without a terminal.

import { resolve } from '../../elaborate/names.ts';
import { refuse } from '../../meta/refusal.ts';
import { shortPath } from '../../modules/locate.ts';
import { linesOf, type Checked, type Module } from '../../modules/module.ts';
import { plural } from '../../print/words.ts';
import { formatGoals, labelled } from '../../protocol/plain.ts';
import type { Position } from '../../protocol/reading.ts';
import { oneLine } from '../../protocol/replies.ts';
import { unescapeName } from '../../syntax/spellings.ts';
import { Catalogue } from '../catalogue.ts';
import type { Answer, CommandCall } from '../command.ts';
import { meaningsOf } from '../info.ts';
import { firstLines, indented, prose } from '../listing.ts';
import { locationOf, Reader } from './reader.ts';

/** The declaration that the argument of `:source` names, which need not be imported. */
function declarationNamed(call: CommandCall): {
  module: Module;
  declaration: Checked;
  name: string;
} {
  const { argument, from, proof } = call;
  if (/\s/.test(argument)) refuse('usage', 'Give one name, as in `:source add`.');
  const name = unescapeName(argument);
  const own = proof.declarationOf(name);
  if (own) return { module: proof.module, declaration: own, name };
  const catalogue = new Catalogue(call);
  const [seen] = meaningsOf(catalogue, name);
  if (seen)
    return { ...seen, module: catalogue.checked(seen.outline), name: seen.entry.origin.name };
  resolve(proof.context, { text: name, start: from, end: from + argument.length });
  return refuse('unknown-name', `${name} has no definition to show.`);
}

export function positionOf(call: CommandCall, moduleName?: string): Position | undefined {
  const { argument, proof } = call;
  if (moduleName === undefined) {
    if (argument === '') return { offset: (proof.focused ?? proof.current)?.start ?? 0 };
    const { module, declaration, name } = declarationNamed(call);
    return { path: module.path, offset: locationOf(module, declaration, name).start };
  }
  const catalogue = new Catalogue(call);
  const outline = catalogue.find(moduleName);
  if (!outline) return undefined;
  const found = catalogue.locate(outline, argument);
  if (!found) return { path: outline.path, offset: 0 };
  const module = catalogue.checked(found.outline);
  return { path: module.path, offset: locationOf(module, found.declaration, argument).start };
}

/** With no name, the definition that is being worked on, or else the whole document. */
export function showSource(call: CommandCall): Answer {
  const { module, declaration } =
    call.argument === ''
      ? { module: call.proof.module, declaration: call.proof.current }
      : declarationNamed(call);
  const text = module.text.slice(declaration?.start, declaration?.end);
  return { text: text.replace(/\r\n?/g, '\n').trimEnd() };
}

export function showPlace({ argument, proof, width, explicit }: CommandCall): Answer {
  const { module, workspace, surroundings } = proof;
  const [, line, column] =
    /^([1-9]\d*)(?::([1-9]\d*))?$/.exec(argument) ??
    refuse('usage', 'Give a line and a column, counted from 1, as in `:at 12:5`.');
  const lines = linesOf(module);
  const length = lines.length - Number(/[\r\n]$/.test(module.text));
  if (Number(line) > length) refuse('usage', `The document has ${plural(length, 'line')}.`);
  const { start, end } = lines.spanOf(Number(line));
  const indent = Math.max(0, module.text.slice(start, end).search(/\S/));
  const offset = lines.offsetOf(Number(line), Number(column ?? indent + 1));
  const facts = new Reader(workspace, module).at(offset, { width, explicit });
  const { expression, meaning, tactic, goals, after, enclosing } = facts;
  const written =
    expression && module.text.slice(expression.start, expression.end).replace(/\r\n?/g, '\n');
  const { path = '', ...place } = meaning?.location ?? { line: 0, column: 0 };
  const file = path === module.path ? '' : `${shortPath(path, surroundings.directory)}:`;

  const about = [
    written && firstLines(written, 3) + (expression.type ? labelled(' : ', expression.type) : ''),
    expression?.erasure &&
      oneLine(expression.erasure) !== oneLine(written!) &&
      labelled('  erases to ', expression.erasure),
    meaning &&
      `  ${meaning.kind === 'definition' || file ? 'defined' : 'bound'} at ${file}${place.line}:${place.column}`,
    meaning?.doc && indented(prose(meaning.doc, width - 2)),
    tactic && `${tactic.usage}\n  ${tactic.summary}.`,
  ];
  const parts = [
    about.filter(Boolean).join('\n'),
    goals && formatGoals(goals),
    after && `Afterwards:\n${formatGoals(after)}`,
  ];
  const nothing =
    enclosing.length > 0 ? 'No expression is at that place.' : 'No declaration is at that place.';
  return { text: parts.filter(Boolean).join('\n\n') || nothing };
}
