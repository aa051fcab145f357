// One run of `check`, `export` or `expand`, on whichever thread it is.

import { setFlagsFromString } from 'node:v8';
import { Stale } from '../modules/deferred.ts';
import type { Goal } from '../modules/goals.ts';
import { graded, type Verdict, verdictsOf } from '../modules/grade.ts';
import { type FileReport, reportOn } from '../modules/report.ts';
import { Workspace } from '../modules/workspace.ts';
import type { InterpreterOptions } from '../protocol/protocol.ts';
import { LineIndex } from '../syntax/lines.ts';
import { checkBlocks } from '../tactics/blocks.ts';

/** Each goal comes with the place of its hole. */
export interface CheckReport extends FileReport {
  goals: (Goal & { line: number; column: number })[];
  definitions?: Verdict[];
}

export interface ReportStyle {
  width: number;
  strict?: boolean | undefined;
  /** Listing the definitions has a cached file parsed. */
  json?: boolean | undefined;
  /** The path of a specification. */
  against?: string | undefined;
}

export class Checking {
  workspace: Workspace;

  /** `onProgress` is told each file as its checking starts. */
  constructor(private readonly options: InterpreterOptions) {
    this.workspace = new Workspace({ ...options, checkBlocks });
    favourShortRuns();
  }

  check(path: string, style: ReportStyle): CheckReport {
    try {
      return this.report(path, style);
    } catch (error) {
      if (!(error instanceof Stale)) throw error;
      this.workspace = new Workspace({ ...this.options, checkBlocks, cache: undefined });
      return this.report(path, style);
    }
  }

  /**
   * Helps a thread that takes `files` from the first on, by taking them from the last. Whoever sets
   * a file's claim has it. With none left, it checks that thread's imports into the cache.
   */
  help(files: readonly string[], claims: Int32Array, style: ReportStyle): Map<string, CheckReport> {
    const reports = new Map<string, CheckReport>();
    for (let i = files.length - 1; i >= 0; i--)
      if (Atomics.exchange(claims, i, 1) === 0)
        reports.set(files[i]!, this.check(files[i]!, style));
    if (reports.size === 0 && this.options.cache) this.workspace.openImportsOf(files.at(-1)!);
    return reports;
  }

  private report(path: string, style: ReportStyle): CheckReport {
    const { workspace } = this;
    const checked = workspace.checkFile(path);
    const { module, verdicts } =
      style.against === undefined
        ? { module: checked, verdicts: style.json && verdictsOf(checked) }
        : graded(workspace, workspace.open(style.against), checked);
    const report = { ...reportOn(module, path, style), ...(verdicts && { definitions: verdicts }) };
    if (report.goals.length === 0) return { ...report, goals: [] };
    const lines = new LineIndex(module.text);
    const goals = report.goals.map((goal, i) => ({
      ...goal,
      ...lines.locate(module.goals[i]!.start),
    }));
    return { ...report, goals };
  }
}

/**
 * Most checks are over before V8 has finished optimising the recursive checker and inlining it into
 * itself, and a collection begun in the idle moment after one only delays the exit. Set once the
 * code is loaded, since a changed flag makes V8 refuse cached code.
 */
export function favourShortRuns(): void {
  // V8 complains of a flag that it lacks, and any release may drop one.
  const node = parseInt(process.versions.node);
  if (node > 24) return;
  if (node === 20) setFlagsFromString('--interrupt-budget=200000');
  setFlagsFromString('--max-inlined-bytecode-size-cumulative=150');
  setFlagsFromString('--no-incremental-marking-task');
  // The young generation starts small, and would be collected many times as it doubles.
  setFlagsFromString('--semi-space-growth-factor=16');
}
