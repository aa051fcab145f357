// Text that looks other than it reads: letters that pass for those of another script, and
// characters that reorder a line on screen.

import { Driver } from './driver.ts';
import type { Name, Span } from './tree.ts';

const pairs = (letters: string, latin: string): [string, string][] =>
  Array.from(letters, (letter, i) => [letter, latin[i]!]);

/** Cyrillic and Greek letters that most fonts draw exactly as a Latin one. */
const TWINS = new Map([
  ...pairs('аеорсухіјѕһӏ', 'aeopcyxijshl'),
  ...pairs('АВЕКМНОРСТХУІЈЅӀ', 'ABEKMHOPCTXYIJSI'),
  ...pairs('οΑΒΕΖΗΙΚΜΝΟΡΤΥΧ', 'oABEZHIKMNOPTYX'),
]);

/** Letters that only resemble a Latin one, and are at home in names such as `νF` and `αs`. */
const COUSINS = new Map(pairs('αγικνρυχω', 'ayikvpuxw'));

const cousin = `[${[...COUSINS.keys()].join('')}]`;
/** Spares nearly all text a second lexing. Escapes and mathematical alphabets may hide any letter. */
const WORTH_A_LOOK = new RegExp(
  `[Ѐ-ӿ${[...TWINS.keys()].join('')}]|${cousin}[a-zA-Z]|[a-zA-Z]${cousin}|\\\\|\\ud835[\\udea8-\\udfcb]`,
);

const LATIN = /[a-zA-ZÀ-ɏḀ-ỿ]/;
const GREEK = /[Ά-ϳ]/;
const CYRILLIC = /[Ѐ-ӿ]/;
const SEPARATOR = /[-_./'~#!0-9₀-₉]/;
/** Shorter names, such as `αs` beside `as`, are told apart as their letters are. */
const SHORTEST_MISTAKABLE = 3;

export interface LookAlike extends Name {
  /** The name as it appears, in Latin letters. */
  readonly appearance: string;
  /** The first letter that is not what it seems. */
  readonly letter: string;
  /** If not, it misleads only where its appearance is a name too. */
  readonly mixesScripts: boolean;
}

export const mayHoldLookAlikes = (text: string): boolean => WORTH_A_LOOK.test(text);

/** The first use of each doubtful name in a stretch of `text`, and all the names there. */
export function lookAlikesIn(
  text: string,
  { start, end }: Span,
): { lookAlikes: LookAlike[]; names: Set<string> } {
  const driver = new Driver(text, start, end);
  const lookAlikes: LookAlike[] = [];
  const names = new Set<string>();
  for (let token = driver.scanner.next(); token.type !== 'end'; token = driver.scanner.next()) {
    if (!['name', 'qualified', 'kindName'].includes(token.type) || names.has(token.text)) continue;
    names.add(token.text);
    const doubt = doubtAbout(token.text);
    if (doubt) lookAlikes.push({ text: token.text, ...driver.locate(token), ...doubt });
  }
  return { lookAlikes, names };
}

function doubtAbout(name: string): Omit<LookAlike, keyof Name> | undefined {
  const letters = Array.from(name);
  const hasLatin = LATIN.test(name);
  const mixed = name.split(SEPARATOR).find((word) => {
    if (CYRILLIC.test(word) && (LATIN.test(word) || GREEK.test(word))) return true;
    const twins = Array.from(word).filter((letter) => TWINS.has(letter)).length;
    return twins > 0 && (LATIN.test(word) || (hasLatin && twins === word.length));
  });
  const cousinsCount = hasLatin && letters.length >= SHORTEST_MISTAKABLE;
  const latinFor = (letter: string): string | undefined =>
    TWINS.get(letter) ?? (cousinsCount ? COUSINS.get(letter) : undefined);
  const candidates = Array.from(mixed ?? name);
  const letter = candidates.find(latinFor) ?? (mixed && candidates.find((c) => CYRILLIC.test(c)));
  if (!letter) return undefined;
  const appearance = letters.map((each) => latinFor(each) ?? each).join('');
  return { appearance, letter, mixesScripts: mixed !== undefined };
}

export const scriptOf = (letter: string): string => (CYRILLIC.test(letter) ? 'Cyrillic' : 'Greek');

/** The first embedding, override or isolate of each line. Outside a comment it is a syntax error. */
export function directionControlsIn(text: string): Span[] {
  return Array.from(text.matchAll(/[\u202a-\u202e\u2066-\u2069].*/g), ({ index }) => ({
    start: index,
    end: index + 1,
  }));
}
