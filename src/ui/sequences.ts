// What terminals send for keys. A sequence is cut out by its shape (ECMA-48), whether or not its
// meaning is known, so no part of an unknown one is ever typed. Node's readline does not do that.

/* eslint-disable no-control-regex */

/** A named key such as `ctrl+a` or `up`, or typed or pasted `text`. */
export interface Key {
  readonly name: string;
  readonly text?: string;
}

export const ESC = '\x1b';

/** Each shape, after its ESC: when whole, and while its end is still to come. */
const SHAPES: [whole: RegExp, begun: RegExp][] = [
  // The Linux console's function keys, an old mouse report, and rxvt's keys with Shift.
  [/\[\[[A-E]/, /\[\[/],
  [/\[M[^\0-\x1f]{3}/, /\[M[^\0-\x1f]{0,2}/],
  [/\[\d+\$|\[(?![[M])[ -?]*[@-~]/, /\[[ -?]*/],
  [/O[\d;]*[@-~]/, /O[\d;]*/],
  // Strings, such as the answer to a question that an editor asked before it ended.
  [/[\]PX^_][^\0-\x1f]*(?:\x07|\x1b\\)/, /[\]PX^_][^\0-\x1f]*(?:\x1b$)?/],
];
const [whole, begun] = [0, 1].map((i) => SHAPES.map((shape) => shape[i]!.source).join('|'));
const WHOLE = new RegExp(`^\x1b(?:${whole})`);
const BEGUN = new RegExp(`^\x1b(?:${begun})`);
const WITH_ALT = /^\x1b[\P{Cc}\r\b\x7f]/u;

/** The character or sequence that `input` starts with. `isOpen` if more input could extend it. */
export function firstSequence(input: string): { sequence: string; isOpen: boolean } {
  if (input[0] !== ESC)
    return { sequence: String.fromCodePoint(input.codePointAt(0)!), isOpen: false };
  // Some terminals send Alt as an ESC before the key's own sequence.
  const alt = /^\x1b\x1b(?:\[[A-D]|O[A-D])/.exec(input);
  const finished = alt ?? WHOLE.exec(input);
  if (finished) return { sequence: finished[0], isOpen: false };
  const unfinished = BEGUN.exec(input)?.[0];
  const sequence = unfinished ?? WITH_ALT.exec(input)?.[0] ?? ESC;
  return { sequence, isOpen: input === (unfinished ?? ESC) };
}

/** Without the colours and control characters that may come with text copied from a terminal. */
export function plainText(pasted: string): string {
  return pasted
    .replace(new RegExp(`\x1b(?:${whole})|[^\\P{Cc}\\s]`, 'gu'), '')
    .replace(/\r\n?/g, '\n');
}

const [SHIFT, ALT, CTRL, SUPER, META] = [1, 2, 4, 8, 32];

const CONTROLS: Record<string, string> = {
  '\r': 'enter',
  '\n': 'enter',
  '\t': 'tab',
  '\b': 'backspace',
  '\x7f': 'backspace',
  [ESC]: 'escape',
};

// prettier-ignore
const LETTERED: Record<string, string> = {
  A: 'up', B: 'down', C: 'right', D: 'left', F: 'end', H: 'home',
  P: 'f1', Q: 'f2', R: 'f3', S: 'f4',
};

// prettier-ignore
const NUMBERED: Record<number, string> = {
  1: 'home', 2: 'insert', 3: 'delete', 4: 'end', 5: 'pageup', 6: 'pagedown', 7: 'home', 8: 'end',
  11: 'f1', 12: 'f2', 13: 'f3', 14: 'f4', 15: 'f5', 17: 'f6',
  18: 'f7', 19: 'f8', 20: 'f9', 21: 'f10', 23: 'f11', 24: 'f12',
};

/** rxvt gives the modifiers of a numbered key by the last character. */
const ENDINGS: Record<string, number> = { '~': 0, $: SHIFT, '^': CTRL, '@': CTRL | SHIFT };

/** Undefined for what is no key, or none that is known. `held` are modifiers known already. */
export function keyOf(sequence: string, held = 0): Key | undefined {
  if (sequence === ESC || sequence[0] !== ESC) return characterKey(sequence, held);
  const rest = sequence.slice(1);
  if (rest[0] === ESC || [...rest].length === 1) return keyOf(rest, ALT);
  if (/^\[\[[A-E]$/.test(rest)) return named(`f${'ABCDE'.indexOf(rest[2]!) + 1}`, held);
  // The keypad, which an editor may have left in its application mode.
  if (/^O[Mj-y]$/.test(rest))
    return characterKey(String.fromCharCode(rest.charCodeAt(1) - 64), held);

  const [, introducer, parameters, last] = /^([[O])([\d;:]*)([$@-~])$/.exec(rest) ?? [];
  if (parameters === undefined || last === undefined) return undefined;
  const fields = parameters.split(';').map((field) => field.split(':').map(Number));
  const [number = 0, shifted] = fields[0]!;
  const [code = 1, event] = fields[1] ?? (introducer === 'O' ? fields[0]! : []);
  const isRelease = event === 3;
  if (isRelease) return undefined;
  const modifiers = held | Math.max(0, code - 1);

  // Any key with modifiers, as kitty and as xterm send it.
  if (last === 'u') return codeKey((modifiers & SHIFT && shifted) || number, modifiers);
  if (last === '~' && number === 27) return codeKey(fields[2]?.[0] ?? 0, modifiers);
  if (last in ENDINGS) return named(NUMBERED[number], modifiers | ENDINGS[last]!);
  if (introducer === '[' && number > 1) return undefined;
  if (last === 'Z') return named('tab', modifiers | SHIFT);
  if (parameters === '' && /[a-d]/.test(last))
    return named(LETTERED[last.toUpperCase()], held | (introducer === 'O' ? CTRL : SHIFT));
  return named(LETTERED[last], modifiers);
}

function codeKey(code: number, modifiers: number): Key | undefined {
  if (code > 0x10ffff) return undefined;
  const character = String.fromCodePoint(code);
  // Keys that are not characters have codes of private use.
  if (/[\p{Co}\p{Cs}]/u.test(character)) return undefined;
  const name = CONTROLS[character];
  // These do what they do in a terminal that cannot report the modifier.
  if (name === 'enter') return named(name, modifiers & ~CTRL);
  if (name === 'backspace' || name === 'escape') return named(name, modifiers & ALT);
  return characterKey(modifiers & SHIFT ? character.toUpperCase() : character, modifiers);
}

function characterKey(character: string, modifiers: number): Key | undefined {
  if (character in CONTROLS) return named(CONTROLS[character], modifiers);
  if (/[\x01-\x1a]/.test(character))
    return named(String.fromCharCode(character.charCodeAt(0) + 96), modifiers | CTRL);
  if (/\p{Cc}/u.test(character)) return undefined;
  if (!(modifiers & (ALT | CTRL | SUPER | META))) return { name: character, text: character };
  const lower = character.toLowerCase();
  return named(lower, modifiers | (lower === character ? 0 : SHIFT));
}

function named(name: string | undefined, modifiers: number): Key | undefined {
  const prefix = (mask: number, word: string): string => (modifiers & mask ? `${word}+` : '');
  if (name === undefined) return undefined;
  return {
    name: prefix(CTRL, 'ctrl') + prefix(ALT | SUPER | META, 'alt') + prefix(SHIFT, 'shift') + name,
  };
}
