// Reading a source file. Bytes of an old code page are let pass where they can mean nothing.

import { type Contents, FOREIGN_BYTE, notUtf8 } from '../io/encoding.ts';
import { type ReadOptions, readText } from '../io/read.ts';
import { clean } from './clean.ts';
import { Scanner } from './lexer.ts';

/** Throws as `readText` does, and `NotText` for a foreign byte that is not in a comment. */
export function readSource(path: string, options?: ReadOptions): Contents {
  const contents = readText(path, options);
  const offset = foreignByteInCode(contents.text);
  if (offset !== undefined) throw notUtf8(contents.text, offset);
  return contents;
}

/** The offset of the first one outside comments. */
export function foreignByteInCode(source: string): number | undefined {
  if (!FOREIGN_BYTE.test(source)) return undefined;
  const { text, origin } = clean(source, 0, source.length);
  const inSource = (offset: number): number => origin?.starts[offset] ?? offset;
  const isVerbatim = (offset: number): boolean =>
    source.startsWith(text.slice(offset, offset + 2), inSource(offset));
  const scanner = new Scanner(text, 0, isVerbatim);
  for (let token = scanner.next(); token.type !== 'end'; token = scanner.next())
    if (FOREIGN_BYTE.test(token.text)) return inSource(token.start);
  return undefined;
}
