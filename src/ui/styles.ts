// Each style as props of Ink's `Text`, and the codes of those props for output that Ink does not draw.

export const ATTRIBUTES = { bold: 1, dimColor: 2, underline: 4, inverse: 7 };
// No black, white or yellow, so light and dark backgrounds both work.
export const COLOURS = { red: 31, green: 32, blue: 34, magenta: 35, cyan: 36 };

export type TextProps = { [A in keyof typeof ATTRIBUTES]?: true } & {
  color?: keyof typeof COLOURS;
};

export const STYLES = {
  binder: { color: 'magenta' },
  operator: { color: 'cyan' },
  literal: { color: 'cyan' },
  type: { color: 'green' },
  hole: { bold: true, color: 'red' },
  focus: { bold: true, inverse: true },
  changed: { underline: true, color: 'green' },
  quiet: { dimColor: true },
  strong: { bold: true },
  code: { bold: true, color: 'cyan' },
  accent: { bold: true, color: 'blue' },
  error: { bold: true, color: 'red' },
  fault: { bold: true, underline: true, color: 'red' },
  success: { bold: true, color: 'green' },
  bar: { inverse: true },
} satisfies Record<string, TextProps>;

export type Style = keyof typeof STYLES;
