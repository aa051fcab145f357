// `ogonek export`

import { extname } from 'node:path';
import type { Export } from '../export/export.ts';
import { isSameFile } from '../io/paths.ts';
import { reason } from '../io/reason.ts';
import { writeText } from '../io/write.ts';
import { plural } from '../print/words.ts';
import { WorkerFailure } from '../session/client.ts';
import { shown } from '../ui/look.ts';
import { span } from '../ui/text.ts';
import { checkEach, judge } from './check.ts';
import { filesAmong } from './files.ts';
import { EXIT, type ExitCode, type Output, UsageError } from './output.ts';
import type { Invocation } from './program.ts';

export async function exportAll(call: Invocation, paths: string[]): Promise<ExitCode> {
  const { client, settings, options, output } = call;
  const target = options.output!;
  const files = filesAmong(paths, '.ced');
  const reports = await checkEach(call, files);
  output.progress(`exporting to ${target}`);
  let exported: Export;
  try {
    exported = await client.call('export', settings, files);
  } catch (failure) {
    if (!(failure instanceof WorkerFailure)) throw failure;
    return giveUp(output, target, failure);
  } finally {
    output.endProgress();
  }
  if ((await client.call('endCheck')).some((source) => isSameFile(source, target)))
    throw new UsageError(`-o ${target}: the export would replace one of its own sources`);
  const { text, definitions, omitted } = exported;
  try {
    writeText(target, text);
  } catch (error) {
    return giveUp(output, target, error);
  }

  const isInexpressible = omitted.some(({ cause }) => cause === 'inexpressible');
  const code = isInexpressible ? EXIT.error : judge(reports, false).code;
  if (options.json) output.json({ output: target, files: reports, definitions, omitted });
  else printSummary(output, target, exported, code);
  return code;
}

export function giveUp(output: Output, target: string, error: unknown): ExitCode {
  process.stderr.write(shown(`error: ${target} was not written: ${reason(error)}\n`, output.look));
  return EXIT.error;
}

function printSummary(
  output: Output,
  target: string,
  { definitions, omitted }: Export,
  code: ExitCode,
): void {
  const { look } = output;
  output.lines(
    omitted.map(({ path, line, column, name, reason }) => [
      span(`${shown(path, look)}:${line}:${column}: `, 'strong'),
      span(shown(`${name} is left out: ${reason}.`, look)),
    ]),
  );
  const style = code === EXIT.ok ? 'success' : code === EXIT.holes ? 'accent' : 'error';
  const shortfall = omitted.length > 0 ? `${omitted.length} left out` : 'incomplete';
  output.lines([
    [
      span(shown(`Exported ${plural(definitions.length, 'definition')} to ${target}: `, look)),
      span(code === EXIT.ok ? 'ok' : shortfall, style),
    ],
  ]);
  if (extname(target) !== '.cdle') output.text('Cedille Core reads only files that end in .cdle.');
}
