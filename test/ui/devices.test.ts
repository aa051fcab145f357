import { spawnSync } from 'node:child_process';
import { symlinkSync } from 'node:fs';
import { join } from 'node:path';
import test from 'ava';
import fc from 'fast-check';
import { Keyboard } from '../../src/ui/keyboard.ts';
import { launchOf } from '../../src/ui/launch.ts';
import { folderFor } from '../support/folder.ts';
import { keys } from './terminal.ts';

const PAUSE = undefined;
const [START, END] = ['\x1b[200~', '\x1b[201~'];

/** The keys that the pieces make: typed text as it is, pastes in «», other keys in <>. */
function heard(...pieces) {
  let all = '';
  const keyboard = new Keyboard(({ name, text }) => {
    all += name === 'paste' ? `«${text}»` : (text ?? `<${name}>`);
  });
  for (const piece of [...pieces, PAUSE]) {
    if (piece === PAUSE) keyboard.pause();
    else keyboard.feed(piece);
  }
  return all.replaceAll('»«', '');
}

const KNOWN = Object.entries({
  'λ𝔸 ': 'λ𝔸 ',
  '\r\n': '<enter>',
  '\x03\t\x7f\b': '<ctrl+c><tab><backspace><backspace>',
  '\x1bb\x1b\r\x1b\x7f': '<alt+b><alt+enter><alt+backspace>',
  '\x1b[A\x1bOB\x1b[1;5C\x1b[1;3D\x1b[Z': '<up><down><ctrl+right><alt+left><shift+tab>',
  '\x1b[H\x1b[4~\x1b[3~\x1b[5;2~': '<home><end><delete><shift+pageup>',
  '\x1bOP\x1b[[A\x1b[11~\x1b[19~': '<f1><f1><f1><f8>',
  '\x1b[a\x1bOd\x1b[3$\x1b[7^': '<shift+up><ctrl+left><shift+delete><ctrl+home>',
  '\x1b[27;2;13~\x1b[13;2u\x1b[27;5;13~': '<shift+enter><shift+enter><enter>',
  '\x1b[99;5u\x1b[27;5;115~\x1b[27u': '<ctrl+c><ctrl+s><escape>',
  '\x1b[32;2u\x1b[49:33;2u\x1b[27;2;65~\x1bOq\x1bOM': ' !A1<enter>',
  [keys.paste('a\r\nb\r\x1b[31mc\x1b[0m\td')]: '«a\nb\nc\td»',
});
// prettier-ignore
const UNKNOWN = [
  '\x1b[I', '\x1b[O', '\x1b[<0;12;7M', '\x1b[M !!', '\x1b[?62;4c', '\x1b[>0;276;0c', '\x1b[12;40R',
  '\x1b[?2026;2$y', '\x1b[8;24;80t', '\x1b[99;5:3u', '\x1b[57441;2u', '\x1b[99999999u', '\x1b[999~',
  '\x1b[2 q', '\x1b]11;rgb:0000/0000/0000\x07', '\x1b]52;c;eA==\x1b\\', '\x1bP>|XTerm(390)\x1b\\',
  '\x1b_Gi=1;OK\x1b\\', '\x1bOz', END, '\0', '\x85',
];

test('keys are named, and unknown sequences type nothing, however the input is cut', (t) => {
  const samples = [...KNOWN, ...UNKNOWN.map((sequence) => [sequence, ''])];
  for (const [input, expected] of samples) t.is(heard(input, 'x'), `${expected}x`);
  fc.assert(
    fc.property(
      fc.array(fc.constantFrom(...samples)),
      fc.infiniteStream(fc.nat(8)),
      (run, cuts) => {
        const rest = [...run.map(([input]) => input).join('')];
        const pieces = [];
        while (rest.length > 0) pieces.push(rest.splice(0, cuts.next().value + 1).join(''));
        return (
          heard(...pieces) ===
          run
            .map(([, expected]) => expected)
            .join('')
            .replaceAll('»«', '')
        );
      },
    ),
    { seed: 1 },
  );
});

test('a sequence that is cut short takes no later key with it', (t) => {
  for (const start of ['\x1b[1;', '\x1b[<0', '\x1b]11;rgb', '\x1bP>|', '\x1b[M ']) {
    t.is(heard(start, PAUSE, 'abc'), 'abc');
    t.is(heard(start, '\x03'), '<ctrl+c>');
    t.is(heard(start, keys.up), '<up>');
  }
  t.is(heard('\x1b', PAUSE, '[', 'A'), '<escape>[A');
  t.is(heard('\x1b', PAUSE, '[1;5A'), '<escape><ctrl+up>');
  t.is(heard('\x1b\x1b[A'), '<alt+up>');
  t.is(heard(`\x1b${keys.paste('a\r')}`), '<escape>«a\n»');
});

test('a paste that pauses anywhere is whole, runs nothing, and ends', (t) => {
  const paste = keys.paste('ab\r\ncd\r');
  for (let cut = 1; cut < paste.length; cut++) {
    const all = heard(paste.slice(0, cut), PAUSE, paste.slice(cut), 'x\r');
    t.regex(all, /^(?:<escape>|<alt\+\[>)?«ab\ncd\n»x<enter>$/);
  }
  t.is(heard(`${START}ab`, ...[...END].flatMap((each) => [each, PAUSE]), '\r'), '«ab»<enter>');
});

test('a paste whose end is lost keeps its text, and gives the keys back', (t) => {
  for (let cut = 0; cut < END.length; cut++) {
    const begun = `${START}ab${END.slice(0, cut)}`;
    t.is(heard(begun), '«ab»');
    t.is(heard(begun, '\x03', 'x'), '«ab»<ctrl+c>x');
    t.is(heard(begun, PAUSE, 'x', '\r'), '«ab»x<enter>');
    t.is(heard(begun, PAUSE, keys.left), '«ab»<left>');
    t.is(heard(begun, PAUSE, keys.paste('cd'), '\r'), '«abcd»<enter>');
  }
});

const request = { file: '/a/A.ced', line: 3, column: 7, wait: false };

test('each editor is told the place in its own way, however it is named', (t) => {
  const folder = folderFor(t, { ed: '' });
  symlinkSync('ed', join(folder.path, 'editor'));
  const told = (EDITOR, wait = false) =>
    launchOf({ ...request, wait }, { EDITOR, PATH: folder.path }, 'linux')
      .args.slice(3)
      .join(' ');
  t.is(told('/usr/bin/nano'), '+3,7 /a/A.ced');
  t.is(told('unheard-of --like nano'), '+3 /a/A.ced');
  for (const ed of ['ed', 'ed -p "> "', 'editor', join(folder.path, 'ed')])
    t.is(told(ed), '/a/A.ced');
  for (const code of ['code -n', '"/My Apps/code" -n', "'/My Apps'/code", '/My\\ Apps/code'])
    t.is(told(code), '--goto /a/A.ced:3:7');
  t.is(told('/usr/bin/env A="b c" code', true), '--wait --goto /a/A.ced:3:7');
});

const HOSTILE = "100%PATH% !PATH! & ^ $HOME `id` 'x'.ced";

test('no shell reads the name of the file', (t) => {
  const folder = folderFor(t);
  folder.write('my editor', '#!/bin/sh\nprintf %s "$2"\n', { mode: 0o755 });
  const path = join(folder.path, 'my editor');
  for (const EDITOR of [path, `"${path}"`]) {
    const { command, args } = launchOf({ ...request, file: HOSTILE }, { EDITOR });
    t.is(spawnSync(command, args, { encoding: 'utf8' }).stdout, HOSTILE);
  }

  const EDITOR = '"C:\\Program Files\\Code.CMD" -w';
  const { args, options } = launchOf({ ...request, file: HOSTILE }, { EDITOR }, 'win32');
  t.true(args.includes('/v:off'));
  t.is(args.at(-1), `"${EDITOR} "%OGONEK_ARGUMENT_0%" "%OGONEK_ARGUMENT_1%""`);
  t.like(options.env, { OGONEK_ARGUMENT_0: '--goto', OGONEK_ARGUMENT_1: `${HOSTILE}:3:7` });
});
