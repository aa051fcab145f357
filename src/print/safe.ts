const unsafe =
  // eslint-disable-next-line no-control-regex -- finding them is the point
  /[\0-\x09\x0b-\x1f\x7f-\x9f\u061c\u200e\u200f\u2028-\u202e\u2066-\u2069\ud800-\udfff]/gu;

/**
 * Text that cannot command a terminal or reorder itself. Each such character but the newline
 * becomes one visible character, so columns stay true: `␛` for escape, a space for a tab.
 */
export function printable(text: string): string {
  return text.replace(unsafe, (character) => {
    const code = character.charCodeAt(0);
    if (character === '\t') return ' ';
    return code < 0x20 ? String.fromCharCode(0x2400 + code) : code === 0x7f ? '␡' : '�';
  });
}
