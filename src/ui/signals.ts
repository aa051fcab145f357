// Gives the terminal back on every signal that ends or stops the process, and takes it again after.

import { constants } from 'node:os';
import type { Terminal } from './terminal.ts';

/**
 * Those that end a process and can be caught. Left out are the faults (SIGSEGV, SIGBUS, SIGFPE and
 * SIGILL), after which no script can run, and SIGPROF, which is the profiler's.
 */
// prettier-ignore
const ENDING: NodeJS.Signals[] = [
  'SIGHUP', 'SIGINT', 'SIGQUIT', 'SIGTERM', 'SIGBREAK', 'SIGABRT', 'SIGALRM', 'SIGVTALRM',
  'SIGXCPU', 'SIGUSR2', 'SIGTRAP', 'SIGSYS', 'SIGIO', 'SIGPWR', 'SIGSTKFLT',
];
/** While an editor has the terminal, what its keys signal is meant for it. */
const FROM_KEYS: NodeJS.Signals[] = ['SIGINT', 'SIGQUIT', 'SIGBREAK'];
/**
 * A file that grows past its limit is a failed write: Node ignores SIGXFSZ, but Ink ends on it if
 * nobody else listens. On SIGUSR1 Node would start its debugger, and write over the screen.
 */
const IGNORED: NodeJS.Signals[] = ['SIGXFSZ', 'SIGUSR1'];

export function handleSignals(terminal: Terminal): void {
  const exitOn = (signal: NodeJS.Signals): void => {
    // Node's own way out sets the terminal's modes, which stops a process in the background.
    if (!terminal.active && process.platform !== 'win32')
      process.on('exit', () => process.removeAllListeners(signal).kill(process.pid, signal));
    process.exit(128 + constants.signals[signal]);
  };
  process.prependListener('exit', () => terminal.leave());
  for (const signal of ENDING)
    process.on(signal, () => (terminal.active || !FROM_KEYS.includes(signal)) && exitOn(signal));
  for (const signal of IGNORED) process.on(signal, () => undefined);
  process.stdin.on('end', () => exitOn('SIGHUP')).on('error', () => exitOn('SIGHUP'));

  let isSuspended = false;
  const suspend = (): void => {
    isSuspended ||= terminal.active;
    terminal.leave();
  };
  const resume = (): void => {
    // SIGSTOP comes unannounced, and the shell has set its own modes since.
    suspend();
    if (!isSuspended) return;
    isSuspended = false;
    // In the background this stops the process again, until `fg`.
    terminal.enter();
    // The window may have changed while its signal went to the shell. This also draws the screen.
    process.kill(process.pid, 'SIGWINCH');
  };
  process.on('SIGTSTP', () => {
    suspend();
    // Without a terminal to read, nothing else may keep the process waiting for SIGCONT.
    setTimeout(() => undefined, 1000);
    process.kill(process.pid, 'SIGSTOP');
  });
  // A signal that came with this one, as from `kill %1`, goes first.
  process.on('SIGCONT', () => setImmediate(resume));
}
