import { existsSync } from 'node:fs';
import { join, posix } from 'node:path';
import test from 'ava';
import { pages, read, root } from './support/manual.ts';

const captured = (text, pattern) => [...text.matchAll(pattern)].map(([, part]) => part);
const prose = (text) => text.replace(/```[^]*?```/g, '');
const linksOf = (text) => captured(prose(text).replace(/`[^`\n]*`/g, ''), /\]\(([^):]+)\)/g);
const anchorsOf = (text) =>
  captured(prose(text), /^#+ (.*)/gm).map((heading) =>
    heading
      .toLowerCase()
      .replace(/[^\p{L}\d -]/gu, '')
      .replaceAll(' ', '-'),
  );

test('the page of errors lists every code once, and no other', (t) => {
  const [union] = captured(read('src/elaborate/failure.ts'), /type ErrorCode =([^]*?');/g);
  const listed = captured(pages.get('docs/errors.md'), /^\| (`.*?) \|/gm).flatMap((cell) =>
    captured(cell, /`(.*?)`/g),
  );
  t.deepEqual(listed.sort(), captured(union, /\| '(.*?)'/g).sort());
});

test('every link leads to a file, and to a heading in it', (t) => {
  for (const [page, text] of [['README.md', read('README.md')], ...pages]) {
    for (const link of linksOf(text)) {
      const [file, anchor] = link.split('#');
      const target = file === '' ? page : posix.join(posix.dirname(page), file);
      const leads =
        existsSync(join(root, target)) && (!anchor || anchorsOf(read(target)).includes(anchor));
      t.true(leads, `${page}: ${link}`);
    }
  }
});

test('the README links to every page', (t) => {
  const links = linksOf(read('README.md'));
  t.deepEqual(
    [...pages.keys()].filter((page) => !links.includes(page)),
    [],
  );
});
