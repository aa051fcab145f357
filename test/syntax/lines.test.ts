import test from 'ava';
import { commentBefore, LineIndex } from '../../src/syntax/lines.ts';

test('lines end with CRLF, LF or CR, and columns count code points', (t) => {
  const text = 'a\r\n𝒌𝒌 b\rc\n';
  const index = new LineIndex(text);
  t.deepEqual(index.locate(0), { line: 1, column: 1 });
  t.deepEqual(index.locate(text.indexOf('b')), { line: 2, column: 4 });
  t.deepEqual(index.locate(text.indexOf('c')), { line: 3, column: 1 });
  t.deepEqual(index.locate(text.length), { line: 4, column: 1 });
});

for (const [before, comment] of [
  ['-- far\n\n-- One.\r\n--\r\n--   Two.\r\n', 'One.\n\n  Two.'],
  ['{- One {- inner -}.\n   Two.\n-}\n', 'One {- inner -}.\nTwo.'],
  ['-- far\n\n', undefined],
  ['a = b. -- of a\n', undefined],
  ['a = b. {- of a -}\n', undefined],
  ['-- of a\na = b. ', undefined],
  ['', undefined],
]) {
  test(`the comment after ${JSON.stringify(before)}`, (t) => {
    t.is(commentBefore(`${before}x = y.`, before.length), comment);
  });
}
