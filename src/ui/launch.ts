// The command that opens a file at a place in the user's editor.

import type { SpawnOptions } from 'node:child_process';
import { existsSync, realpathSync } from 'node:fs';
import { delimiter, resolve, win32 } from 'node:path';

export interface LineAndColumn {
  line: number;
  column: number;
}

export interface Request extends LineAndColumn {
  file: string;
  /** Whether an editor with a window of its own must be told to wait until the file is closed. */
  wait: boolean;
}

interface Convention {
  names: RegExp;
  at(request: Request): string[];
  wait?: string;
}

const fileAlone = ({ file }: Request): string[] => [file];
const plusLine = ({ file, line }: Request): string[] => [`+${line}`, file];
const suffixed = ({ file, line, column }: Request): string[] => [`${file}:${line}:${column}`];
const flagged = ({ file, line, column }: Request): string[] => {
  return ['--line', `${line}`, '--column', `${column}`, file];
};
const vim = ({ file, line, column }: Request): string[] => {
  return [`+${line}`, '-c', `normal! ${column}|`, file];
};

const CONVENTIONS: Convention[] = [
  { names: /^n?vim$/, at: vim },
  { names: /^[gm]vim$/, at: vim, wait: '-f' },
  { names: /^r?nano$/, at: ({ file, line, column }) => [`+${line},${column}`, file] },
  {
    names: /^(?:emacs|emacsclient|kak|micro)$/,
    at: ({ file, line, column }) => [`+${line}:${column}`, file],
  },
  {
    names: /^(?:code|code-insiders|code-oss|codium|cursor)$/,
    at: (request) => ['--goto', ...suffixed(request)],
    wait: '--wait',
  },
  { names: /^(?:subl|sublime_text|zed|zeditor)$/, at: suffixed, wait: '--wait' },
  { names: /^(?:hx|helix)$/, at: suffixed },
  { names: /^kate$/, at: flagged, wait: '--block' },
  { names: /^kwrite$/, at: flagged },
  { names: /^(?:idea|clion|pycharm|webstorm)(?:64)?$/, at: flagged, wait: '--wait' },
  { names: /^mate$/, at: ({ file, line }) => ['-l', `${line}`, file], wait: '-w' },
  { names: /^notepad\+\+$/, at: ({ file, line, column }) => [`-n${line}`, `-c${column}`, file] },
  // These would take `+LINE` for a file.
  {
    names: /^(?:r?ed|sam|acme|notepad|mousepad|leafpad|featherpad|xedit|open|xdg-open)$/,
    at: fileAlone,
  },
];

export interface Launch {
  /** As the user wrote it. */
  editor: string;
  command: string;
  args: string[];
  options: SpawnOptions;
}

/** The variable may hold arguments, so a shell reads it. No shell reads the file's name as code. */
export function launchOf(request: Request, env = process.env, platform = process.platform): Launch {
  const onWindows = platform === 'win32';
  const editor = env['VISUAL']?.trim() || env['EDITOR']?.trim() || (onWindows ? 'notepad' : 'vi');
  const isBarePath = /\s/.test(editor) && /[\\/]/.test(editor) && existsSync(editor);
  const program = isBarePath ? editor : programOf(editor, onWindows);
  const convention = conventionOf(program) ?? conventionOf(linkedTo(program, env));
  const args = [
    ...(request.wait && convention?.wait ? [convention.wait] : []),
    ...(convention?.at ?? (onWindows ? fileAlone : plusLine))(request),
  ];
  if (!onWindows) {
    // Ctrl-C reaches the shell too. With the trap it lives to report how the editor ended.
    const script = `trap : INT QUIT; ${isBarePath ? '"$0"' : editor} "$@"`;
    const name = isBarePath ? editor : 'sh';
    return { editor, command: 'sh', args: ['-c', script, name, ...args], options: {} };
  }
  // cmd expands `%NAME%` even in quotes, and nothing escapes it there. But it expands only once, so
  // what comes out of a variable stays as it is. `/v:off` does the same for `!NAME!`.
  const variables = args.map((argument, i) => [`OGONEK_ARGUMENT_${i}`, argument] as const);
  const words = [isBarePath ? `"${editor}"` : editor, ...variables.map(([name]) => `"%${name}%"`)];
  return {
    editor,
    command: env['ComSpec'] ?? 'cmd.exe',
    args: ['/d', '/v:off', '/s', '/c', `"${words.join(' ')}"`],
    options: { windowsVerbatimArguments: true, env: { ...env, ...Object.fromEntries(variables) } },
  };
}

/** The word of a command line that names what runs, without its quotes. */
function programOf(line: string, onWindows: boolean): string {
  const [word, quoting] = onWindows
    ? [/(?:"[^"]*"|\S)+/g, /"([^"]*)"/g]
    : [/(?:"[^"]*"|'[^']*'|\\.|\S)+/g, /"([^"]*)"|'([^']*)'|\\(.)/g];
  const words = (line.match(word) ?? []).map((each) =>
    each.replace(quoting, onWindows ? '$1' : '$1$2$3'),
  );
  return words.find((each) => !/^(?:\w+=|-|(?:.*\/)?(?:env|exec|command)$)/.test(each)) ?? '';
}

function conventionOf(program: string): Convention | undefined {
  // Windows's rules take both kinds of slash. The ending is as in `code.cmd` or `vim.basic`.
  const name = win32.parse(program).name.toLowerCase();
  return CONVENTIONS.find(({ names }) => names.test(name));
}

/** What a name such as Debian's `editor` stands for. */
function linkedTo(program: string, env: NodeJS.ProcessEnv): string {
  const folders = program.includes('/') ? [''] : (env['PATH']?.split(delimiter) ?? []);
  const path = folders.map((folder) => resolve(folder, program)).find(existsSync);
  return path === undefined ? program : realpathSync(path);
}
