// The declarations of a module, as a list to jump by.

import { definedNames } from '../../modules/declare.ts';
import { type Checked, isError, type Module } from '../../modules/module.ts';
import type { Section } from '../../protocol/reading.ts';
import { oneLine } from '../../protocol/replies.ts';
import type { Name } from '../../syntax/tree.ts';
import { placed } from './reader.ts';

export const sectionsOf = ({ text, declarations }: Module): Section[] =>
  declarations.flatMap((declaration) => sectionOf(text, declaration) ?? []);

function sectionOf(text: string, declaration: Checked): Section | undefined {
  const { syntax, start, end, offset, outcome } = declaration;
  const [first, ...others] =
    syntax.kind === 'import'
      ? [syntax.path]
      : syntax.kind === 'module'
        ? [syntax.name]
        : definedNames(syntax);
  if (!first) return undefined;
  const status = outcome.problems.some(isError)
    ? 'error'
    : outcome.holes.length > 0
      ? 'holes'
      : 'ok';
  const group = 'others' in syntax ? [syntax, ...syntax.others] : [];
  const named = (name: Name): Section => {
    const member = group.find((each) => each.name === name);
    const isConstructor = group.some(
      (each) => 'constructors' in each && each.constructors.some((x) => x.name === name),
    );
    const kind =
      syntax.kind === 'unparsed' || (name !== first && !member) ? 'definition' : syntax.kind;
    const head =
      member && 'body' in member ? text.slice(name.end + offset, member.body.start + offset) : '';
    const nameSpan = placed(name, declaration);
    return {
      name: name.text,
      ...nameSpan,
      nameSpan,
      kind: isConstructor ? 'constructor' : kind,
      detail: oneLine(head.replace(/--.*/g, ''))
        .replace(/[\s=(]*$/, '')
        .trim(),
      status,
      members: [],
    };
  };
  return { ...named(first), start, end, members: others.map(named) };
}
