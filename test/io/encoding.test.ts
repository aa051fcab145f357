import test from 'ava';
import fc from 'fast-check';
import {
  decodeSource,
  decodeStream,
  encodeSource,
  lineEndOf,
  NotText,
} from '../../src/io/encoding.ts';

const text = '𝒌 = ★ ➔ ★.\r\n-- \ufffd\rid = λ x. x.';
const littleEndian = () => Buffer.from(text, 'utf16le');

for (const [encoding, bytes] of Object.entries({
  'utf-8': Buffer.from(text),
  'utf-8-bom': Buffer.from([0xef, 0xbb, 0xbf, ...Buffer.from(text)]),
  'utf-16le': littleEndian(),
  'utf-16le-bom': Buffer.from([0xff, 0xfe, ...littleEndian()]),
  'utf-16be': littleEndian().swap16(),
  'utf-16be-bom': Buffer.from([0xfe, 0xff, ...littleEndian().swap16()]),
})) {
  test(`${encoding} is read, and written back byte for byte`, (t) => {
    t.deepEqual(decodeSource(bytes), { text, encoding });
    t.deepEqual(encodeSource(text, encoding), bytes);
  });
}

test('an empty file is text', (t) => {
  t.deepEqual(decodeSource(new Uint8Array()), { text: '', encoding: 'utf-8' });
});

for (const [what, bytes, message, line, column] of [
  ['a picture', Buffer.from('89504e470d0a1a0a0000000d49484452', 'hex'), /not a text file/, 1, 1],
  ['a zero byte', Buffer.from('first = second.\nλ\0'), /not a text file/, 2, 2],
  ['truncated UTF-16', Buffer.from([0xff, 0xfe, 0x61, 0, 0x62]), /half a character/, 1, 2],
  ['a lone surrogate', Buffer.from([0xff, 0xfe, 0x35, 0xd8]), /half a character/, 1, 1],
  ['UTF-32', Buffer.from([0xff, 0xfe, 0, 0, 0x61, 0, 0, 0]), /UTF-32/, 1, 1],
]) {
  test(`${what} is refused, with the place`, (t) => {
    t.like(
      t.throws(() => decodeSource(bytes), { instanceOf: NotText, message }),
      { line, column },
    );
  });
}

test('bytes that are not UTF-8 are written back as they were', (t) => {
  const piece = fc.oneof(
    fc.integer({ min: 0x80, max: 0xff }).map((byte) => [byte]),
    fc.constantFrom(...[...'é★𝒌\ufffd\u{10080}a\n'].map((each) => [...Buffer.from(each)])),
  );
  const survives = (pieces) => {
    const bytes = Buffer.from([0x2d, ...pieces.flat()]);
    const { text, encoding } = decodeSource(bytes);
    return bytes.equals(encodeSource(text, encoding));
  };
  t.notThrows(() => fc.assert(fc.property(fc.array(piece), survives), { seed: 1, numRuns: 2000 }));
  t.is(decodeSource(Buffer.from([0xe9, ...Buffer.from('★𝒌')])).text, '\udce9★𝒌');
});

test('the line end of a text is its commonest', (t) => {
  const texts = ['', 'a\r\nb\r\nc\n', 'a\rb', 'a\nb\nc\r\n'];
  t.deepEqual(texts.map(lineEndOf), ['\n', '\r\n', '\r', '\n']);
});

test('a stream is decoded in each encoding, wherever its chunks end', async (t) => {
  const text = ':eval λ 𝔸. 𝔸\n';
  for (const encoding of ['utf-8', 'utf-16le', 'utf-16be'].flatMap((e) => [e, `${e}-bom`])) {
    const bytes = encodeSource(text, encoding);
    for (let cut = 0; cut <= bytes.length; cut++) {
      let decoded = '';
      for await (const part of decodeStream([bytes.subarray(0, cut), bytes.subarray(cut)]))
        decoded += part;
      t.is(decoded, text, `${encoding} cut at ${cut}`);
    }
  }
});
