// Warnings about characters that make a file read as other than it means.

import { changedSpan } from '../syntax/difference.ts';
import {
  directionControlsIn,
  type LookAlike,
  lookAlikesIn,
  mayHoldLookAlikes,
  scriptOf,
} from '../syntax/look-alikes.ts';
import type { Declaration } from '../syntax/tree.ts';
import { type Checked, type Module, nameOf, type Problem } from './module.ts';

/** Whether a text needs a closer look. If the version before did not, only the edit is read. */
export function mayMislead(text: string, previous: Module | undefined): boolean {
  if (previous?.mayMislead === false) {
    const { start, end } = changedSpan(previous.text, text);
    // A doubtful letter is told by its neighbours.
    text = text.slice(Math.max(start - 2, 0), end + text.length - previous.text.length + 2);
  }
  return mayHoldLookAlikes(text) || directionControlsIn(text).length > 0;
}

export function misleadingText(text: string, declarations: readonly Checked[]): Problem[] {
  const controls = directionControlsIn(text).map((span): Problem => ({
    severity: 'warning',
    code: 'direction-override',
    message:
      `${codePointOf(text[span.start]!)} changes the direction of text, ` +
      'so this line may be shown in another order than it is read.',
    ...span,
  }));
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
