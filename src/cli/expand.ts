// `ogonek expand`

import { statSync } from 'node:fs';
import { isSameFile } from '../io/paths.ts';
import { writeText } from '../io/write.ts';
import { shown } from '../ui/look.ts';
import { span } from '../ui/text.ts';
import { checkEach, judge } from './check.ts';
import { giveUp } from './export.ts';
import { filesAmong } from './files.ts';
import { EXIT, type ExitCode, UsageError } from './output.ts';
import type { Invocation } from './program.ts';

export async function expandFile(call: Invocation, path: string): Promise<ExitCode> {
  const { client, options, output } = call;
  const target = options.output!;
  filesAmong([path], '.ced');
  if (statSync(path).isDirectory())
    throw new UsageError(`${path} is a folder, and expand takes one file`);
  const reports = await checkEach(call, [path]);
  const { code, verdict } = judge(reports, false);
  try {
    if (code === EXIT.error) throw new Error(`${path} has errors`);
    const result = await client.call('expand', path);
    if ('refusal' in result) throw new Error(result.refusal);
    if ((await client.call('endCheck')).some((source) => isSameFile(source, target)))
      throw new UsageError(`-o ${target}: that would replace one of its own sources`);
    writeText(target, result.text, { encoding: result.encoding });
  } catch (error) {
    if (error instanceof UsageError) throw error;
    if (options.json) output.json({ files: reports });
    return giveUp(output, target, error);
  }
  const summary = span(shown(`Expanded ${path} to ${target}: `, output.look));
  if (options.json) output.json({ output: target, files: reports });
  else output.lines([[summary, span(verdict, code === EXIT.ok ? 'success' : 'accent')]]);
  return code;
}
