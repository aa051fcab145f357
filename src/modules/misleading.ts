// Warnings about characters that make a file read as other than it means.

import {
  directionControlsIn,
  type LookAlike,
  lookAlikesIn,
  mayHoldLookAlikes,
  scriptOf,
} from '../syntax/look-alikes.ts';
import type { Declaration } from '../syntax/tree.ts';
import { type Checked, nameOf, type Problem } from './module.ts';

export function misleadingText(text: string, declarations: readonly Checked[]): Problem[] {
  const controls = directionControlsIn(text).map((span): Problem => ({
    severity: 'warning',
    code: 'direction-override',
    message:
      `${codePointOf(text[span.start]!)} changes the direction of text, ` +
      'so this line may be shown in another order than it is read.',
    ...span,
  }));
  if (!mayHoldLookAlikes(text)) return controls;
  return [...controls, ...declarations.flatMap((each) => misleadingNames(text, each))];
}

const codePointOf = (character: string): string =>
  `U+${character.codePointAt(0)!.toString(16).toUpperCase().padStart(4, '0')}`;

/** Placed from the start of its declaration. */
interface Doubt extends LookAlike {
  /** The declaration also has the name that this one looks like. */
  readonly besideItsDouble: boolean;
}

/** A tree lasts as long as its text is unchanged, so each declaration is lexed once. */
const doubts = new WeakMap<Declaration, readonly Doubt[]>();

function doubtsIn(source: string): Doubt[] {
  if (!mayHoldLookAlikes(source)) return [];
  const { lookAlikes, names } = lookAlikesIn(source, { start: 0, end: source.length });
  return lookAlikes.map((each) => ({ ...each, besideItsDouble: names.has(each.appearance) }));
}

function misleadingNames(text: string, { syntax, start, end, context }: Checked): Problem[] {
  if (syntax.kind === 'unparsed') return [];
  if (!doubts.has(syntax)) doubts.set(syntax, doubtsIn(text.slice(start, end)));
  return doubts.get(syntax)!.flatMap((doubt) => {
    const { appearance, letter } = doubt;
    const hasDouble =
      appearance !== doubt.text &&
      (doubt.besideItsDouble ||
        context.lookupLocal(appearance) ||
        context.scope.lookup(appearance));
    if (!hasDouble && !doubt.mixesScripts) return [];
    const fault = hasDouble ? `looks like ${appearance}, but is another name` : 'mixes scripts';
    return {
      severity: 'warning',
      code: 'misleading-name',
      message: `${doubt.text} ${fault}: its ${letter} is ${scriptOf(letter)} (${codePointOf(letter)}).`,
      start: start + doubt.start,
      end: start + doubt.end,
      definition: nameOf(syntax),
    };
  });
}
