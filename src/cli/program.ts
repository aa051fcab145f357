// Arguments, and the way out of the process.

import { existsSync, readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { Command, CommanderError, InvalidArgumentError } from 'commander';
import { cacheFolder, statIfAny } from '../io/paths.ts';
import { reason } from '../io/reason.ts';
import { printable } from '../print/safe.ts';
import type { Client } from '../session/client.ts';
import type { Settings } from '../session/worker.ts';
import { EXIT, type ExitCode, Output, UsageError, writeOut } from './output.ts';

interface Options {
  include?: string[];
  json?: boolean;
  fuel?: number;
  record?: string;
  ascii?: boolean;
  cache?: boolean;
  jobs?: number;
  against?: string | undefined;
  check?: boolean;
  watch?: boolean;
  strict?: boolean;
  update?: boolean;
  output?: string;
}

/** What every subcommand is given. */
export interface Invocation {
  client: Client;
  settings: Settings;
  options: Options;
  output: Output;
}

const EPILOGUE = `
Without a terminal, ogonek reads one command a line from standard input.
Exit codes: 0 all checked; 1 an error, a replay that differs, or output that
could not be written; 2 a wrong call; 3 no error, but unfinished work.`;

export async function main(client: Client, args: string[]): Promise<void> {
  process.on('uncaughtException', crash);
  process.stdout.on('error', loseOutput);
  let hasLostMessage = false;
  process.stderr.on('error', () => (hasLostMessage = true));
  try {
    const root = program(client);
    refuseMistypedCommand(root, args);
    await root.parseAsync(args, { from: 'user' });
  } catch (error) {
    if (error instanceof CommanderError)
      process.exitCode = error.exitCode === 0 ? EXIT.ok : EXIT.usage;
    else if (error instanceof UsageError) {
      process.stderr.write(`error: ${printable(error.message)}\n`);
      process.exitCode = EXIT.usage;
    } else return crash(error);
  }
  await flushed(process.stdout);
  await flushed(process.stderr);
  if (hasLostMessage && process.exitCode !== EXIT.usage) process.exitCode = EXIT.error;
  process.exit();
}

/** A write's failure is told to its callback first, and to the stream's listeners a tick later. */
function flushed(stream: NodeJS.WriteStream): Promise<void> {
  return new Promise((resolve) => {
    const done = (): void => void setImmediate(resolve);
    if (stream.writableLength === 0) done();
    else stream.write('', done);
  });
}

/** A reader that has seen enough, such as `head`, needs no message; but the run has not succeeded. */
function loseOutput(error: NodeJS.ErrnoException): void {
  if (error.code === 'EPIPE') process.exit(EXIT.error);
  crash(new Error(`its output could not be written: ${reason(error)}`));
}

function crash(error: unknown): void {
  // Last of all, so that it lands on the normal screen once the full one has closed.
  process.on('exit', () => process.stderr.write(`ogonek stopped: ${printable(reason(error))}\n`));
  process.exit(EXIT.error);
}

function program(client: Client): Command {
  const root = new Command('ogonek');
  const action =
    <A>(run: (invocation: Invocation, argument: A) => Promise<ExitCode>) =>
    async (...args: [A, ...unknown[]]): Promise<void> => {
      const [argument, command] = [args[0], args.at(-1) as Command];
      const options = command.optsWithGlobals<Options>();
      if (
        options.record !== undefined &&
        ['check', 'expand', 'export', 'lsp', 'replay'].includes(command.name())
      )
        throw new UsageError(`--record does not go with ${command.name()}`);
      // These need the term of every definition, and an export is to rest on no earlier run.
      if (['expand', 'export'].includes(command.name())) options.cache = false;
      const output = new Output(options.ascii === true);
      process.exitCode = await run(
        { client, settings: settingsFor(options), options, output },
        argument,
      );
    };

  root
    .description('An interactive proof assistant for CDLE, the type theory of Cedille.')
    .argument('[file]', 'a file whose holes are the goals')
    .option('-I, --include <dir>', 'look for imports here too (repeatable)', collect)
    .option('--json', 'print JSON')
    .option('--fuel <n>', 'the steps that one computation may take', positiveInteger)
    .option('--record <file>', 'write the session as a recording')
    .option('--ascii', 'print ASCII in place of symbols')
    .option('--no-cache', 'check every file afresh, and keep nothing')
    .version(version(), '-V, --version', 'print the version')
    .helpOption('-h, --help', 'print this help')
    .addHelpText('after', EPILOGUE)
    .configureHelp({ showGlobalOptions: true })
    .configureOutput({ writeOut, outputError: (text, write) => write(printable(text)) })
    .showHelpAfterError('Try `ogonek --help`.')
    .helpCommand('help [command]', 'print help for a command')
    .exitOverride()
    .action(
      action(async (call, file?: string) => (await import('./interact.ts')).interact(call, file)),
    );
  root
    .command('check')
    .description('check files, and every .ced under a folder')
    .argument('<path...>')
    .option('--strict', 'fail on warnings, those of imports included')
    .option('--against <spec>', 'require the definitions of this file, with their statements')
    .option('--jobs <n>', 'use at most this many threads', positiveInteger)
    .option('--watch', 'check again whenever a file changes')
    .action(
      action(async (call, paths: string[]) => (await import('./check.ts')).check(call, paths)),
    );
  root
    .command('export')
    .description('write checked definitions as one file for Cedille Core to confirm')
    .argument('<path...>')
    .requiredOption('-o, --output <file>', 'the file to write, which Core wants to end in .cdle')
    .action(
      action(async (call, paths: string[]) => (await import('./export.ts')).exportAll(call, paths)),
    );
  root
    .command('expand')
    .description('write a file with every block replaced by its term')
    .argument('<file>')
    .requiredOption('-o, --output <file>', 'the file to write')
    .action(
      action(async (call, path: string) => (await import('./expand.ts')).expandFile(call, path)),
    );
  root
    .command('replay')
    .description('replay .session files, and every one under a folder')
    .argument('<path...>')
    .option('--update', 'rewrite their expectations')
    .action(
      action(async (call, paths: string[]) => (await import('./replay.ts')).replayAll(call, paths)),
    );
  root
    .command('lsp')
    .description('serve an editor, by the Language Server Protocol')
    .option('--stdio', 'speak on standard input and output, as it does anyway')
    .action(action(async (call) => (await import('./lsp.ts')).runServer(call)));
  root
    .command('tutorial')
    .description('take a guided course of short exercises')
    .usage('[options] [course] [lesson]')
    .argument('[start...]', 'a course file, and a lesson in place of where you left off')
    .option('--check', "run every lesson's solution")
    .action(
      action(async (call, words: string[]) =>
        (await import('./tutorial.ts')).tutorial(call, words),
      ),
    );
  return root;
}

/** Commander would take the word for a file, and complain of the arguments after it. */
function refuseMistypedCommand(root: Command, args: readonly string[]): void {
  const takesValue = (flag?: string): boolean =>
    root.options.some(
      ({ required, short, long }) => required && flag && [short, long].includes(flag),
    );
  const word = args.find((arg, i) => !arg.startsWith('-') && !takesValue(args[i - 1])) ?? '';
  const names = [...root.commands.map((command) => command.name()), 'help'];
  if (!/^[a-z]+$/.test(word) || names.includes(word) || existsSync(word)) return;
  if (args.some((arg) => ['-h', '--help', '-V', '--version'].includes(arg))) return;
  throw new UsageError(`${word} is no file and no command; the commands are ${names.join(', ')}`);
}

function settingsFor({ include = [], fuel, cache }: Options): Settings {
  for (const folder of include)
    if (!statIfAny(folder)?.isDirectory()) throw new UsageError(`-I ${folder}: no such folder`);
  const library = fileURLToPath(new URL('../library', import.meta.url));
  const folder = cache ? cacheFolder() : undefined;
  const build = Number(readFileSync(new URL('build', import.meta.url), 'utf8'));
  return {
    directory: process.cwd(),
    includes: include.map((folder) => resolve(folder)),
    library,
    fuel,
    cache: folder === undefined ? undefined : { folder: join(folder, 'checked'), build },
  };
}

function collect(value: string, earlier: string[] = []): string[] {
  return [...earlier, value];
}

function positiveInteger(text: string): number {
  const value = Number(text.replaceAll('_', ''));
  if (!Number.isSafeInteger(value) || value < 1)
    throw new InvalidArgumentError('Expected a whole number from 1 up.');
  return value;
}

function version(): string {
  return (
    JSON.parse(readFileSync(new URL('../package.json', import.meta.url), 'utf8')) as {
      version: string;
    }
  ).version;
}
