// Bytes to text and back. A byte that is not UTF-8 stands in the text as a lone surrogate, as with
// Python's `surrogateescape`: it is written back as it was, and its code page need not be guessed.

import { isUtf8 } from 'node:buffer';
import { TextDecoder } from 'node:util';

export type Encoding = `${'utf-8' | 'utf-16le' | 'utf-16be'}${'' | '-bom'}`;

export interface Contents {
  /** It has no byte order mark, and keeps its line ends. */
  readonly text: string;
  readonly encoding: Encoding;
}

/** What stands in a text for a byte that is not UTF-8. */
export const FOREIGN_BYTE = /[\udc80-\udcff]/u;
const FOREIGN_BASE = 0xdc00;

/** The bytes are binary data, or text in an encoding that is not Unicode. */
export class NotText extends Error {
  readonly line: number;
  readonly column: number;

  /** `before` is the text that precedes the fault. */
  constructor(before: string, describe: (place: string) => string) {
    const lines = before.split(/\r\n?|\n/);
    const [line, column] = [lines.length, [...lines.at(-1)!].length + 1];
    super(describe(`line ${String(line)}, column ${String(column)}`));
    this.line = line;
    this.column = column;
  }
}

/** For a reader that cannot accept the foreign byte at `offset`. */
export function notUtf8(text: string, offset: number): NotText {
  const byte = (text.charCodeAt(offset) - FOREIGN_BASE).toString(16).toUpperCase();
  return new NotText(
    text.slice(0, offset),
    (place) =>
      `this is not UTF-8 text: the byte 0x${byte} at ${place} may come from an older ` +
      'encoding such as Windows-1252; save the file as UTF-8',
  );
}

/** For text that leaves the program other than as a file. */
export const withoutForeignBytes = (text: string): string =>
  text.split(FOREIGN_BYTE).join('\ufffd');

/** Throws `NotText`. */
export function decodeSource(bytes: Uint8Array): Contents {
  const encoding = detect(bytes);
  const mark = encoding.endsWith('-bom') ? encodeSource('', encoding).length : 0;
  const body = Buffer.from(bytes.buffer, bytes.byteOffset + mark, bytes.length - mark);
  const text = encoding.startsWith('utf-8') ? decodeUtf8(body) : decodeUtf16(body, encoding);
  if (text.includes('\0')) throw binary(text.slice(0, text.indexOf('\0')));
  return { text, encoding };
}

/** Decodes bytes as they come. What is not text becomes U+FFFD; only UTF-32 throws `NotText`. */
export async function* decodeStream(chunks: AsyncIterable<Uint8Array>): AsyncGenerator<string> {
  const decoderFor = (bytes: Uint8Array): TextDecoder =>
    new TextDecoder(detect(bytes).replace('-bom', ''));
  let decoder: TextDecoder | undefined;
  let start: Uint8Array = new Uint8Array();
  for await (const chunk of chunks) {
    if (decoder) yield decoder.decode(chunk, { stream: true });
    // UTF-16 shows in two bytes, and a line that needs an answer is no shorter.
    else if ((start = Buffer.concat([start, chunk])).length >= 2)
      yield (decoder = decoderFor(start)).decode(start, { stream: true });
  }
  yield decoder ? decoder.decode() : decoderFor(start).decode(start);
}

export function encodeSource(text: string, encoding: Encoding): Uint8Array {
  const marked = encoding.endsWith('-bom') ? `\ufeff${text}` : text;
  if (encoding.startsWith('utf-8')) return encodeUtf8(marked);
  const bytes = Buffer.from(withoutForeignBytes(marked), 'utf16le');
  return encoding.startsWith('utf-16be') ? bytes.swap16() : bytes;
}

/** The commonest line end in the text; LF if it has none. */
export function lineEndOf(text: string): '\n' | '\r\n' | '\r' {
  if (!text.includes('\r')) return '\n';
  const counts = { '\n': 0, '\r\n': 0, '\r': 0 };
  for (const [end] of text.matchAll(/\r\n?|\n/g)) counts[end as keyof typeof counts]++;
  const other = counts['\r'] > counts['\r\n'] ? '\r' : '\r\n';
  return counts['\n'] > counts[other] ? '\n' : other;
}

function detect(bytes: Uint8Array): Encoding {
  const [a, b, c, d] = bytes;
  if (a === 0xef && b === 0xbb && c === 0xbf) return 'utf-8-bom';
  if (
    (a === 0xff && b === 0xfe && c === 0 && d === 0) ||
    (a === 0 && b === 0 && c === 0xfe && d === 0xff)
  ) {
    throw new NotText('', () => 'this file is in UTF-32; save it as UTF-8');
  }
  if (a === 0xff && b === 0xfe) return 'utf-16le-bom';
  if (a === 0xfe && b === 0xff) return 'utf-16be-bom';
  // Without a mark, UTF-16 shows in the zero bytes beside ASCII characters.
  const sample = bytes.subarray(0, 4096);
  if (!sample.includes(0)) return 'utf-8';
  const isAscii = (unit: number): boolean =>
    (unit >= 32 && unit < 127) || (unit >= 9 && unit <= 13);
  let little = 0;
  let big = 0;
  for (let i = 0; i + 1 < sample.length; i += 2) {
    if (sample[i + 1] === 0 && isAscii(sample[i]!)) little++;
    if (sample[i] === 0 && isAscii(sample[i + 1]!)) big++;
  }
  if (Math.max(little, big) < sample.length / 8) return 'utf-8';
  return little >= big ? 'utf-16le' : 'utf-16be';
}

const binary = (before: string): NotText =>
  new NotText(before, (place) => `this is not a text file: it has binary data at ${place}`);

/** Well-formed UTF-8 of more than one byte (Unicode, table 3-7), or else any one high byte. */
const SEQUENCE =
  /[\xc2-\xdf][\x80-\xbf]|(?:\xe0[\xa0-\xbf]|\xed[\x80-\x9f]|[\xe1-\xec\xee\xef][\x80-\xbf])[\x80-\xbf]|(?:\xf0[\x90-\xbf]|[\xf1-\xf3][\x80-\xbf]|\xf4[\x80-\x8f])[\x80-\xbf]{2}|[\x80-\xff]/g;

function decodeUtf8(bytes: Buffer): string {
  if (isUtf8(bytes)) return bytes.toString('utf8');
  const text = bytes
    .toString('latin1')
    .replace(SEQUENCE, (found: string, at: number) =>
      found.length > 1
        ? bytes.toString('utf8', at, at + found.length)
        : String.fromCharCode(FOREIGN_BASE + bytes[at]!),
    );
  if (bytes.subarray(0, 4096).some((byte) => byte < 9 || (byte > 13 && byte < 26)))
    throw binary(text.split(FOREIGN_BYTE, 1)[0]!.split('\0', 1)[0]!);
  return text;
}

function encodeUtf8(text: string): Buffer {
  const pieces = text.split(new RegExp(`(${FOREIGN_BYTE.source}+)`, 'u'));
  // Latin-1 keeps the low byte of each unit.
  return Buffer.concat(pieces.map((piece, i) => Buffer.from(piece, i % 2 ? 'latin1' : 'utf8')));
}

function decodeUtf16(bytes: Buffer, encoding: Encoding): string {
  const whole = Buffer.from(bytes.subarray(0, bytes.length & ~1));
  const text = (encoding.startsWith('utf-16be') ? whole.swap16() : whole).toString('utf16le');
  const broken = text.search(/[\ud800-\udfff]/u);
  if (broken < 0 && whole.length === bytes.length) return text;
  throw new NotText(
    broken < 0 ? text : text.slice(0, broken),
    (place) => `this is not UTF-16 text: it has half a character at ${place}`,
  );
}
