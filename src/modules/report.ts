// Checked modules as plain data: the JSON of the command line.

import type { ErrorCode } from '../elaborate/failure.ts';
import { describeGoal, type Goal, type GoalStyle } from './goals.ts';
import { importsOf, withImports } from './imports.ts';
import { shortPath } from './locate.ts';
import { linesOf, type Checked, type Module, type Problem } from './module.ts';

/** Lines and columns count from 1, in code points. The end is exclusive. */
export interface Diagnostic {
  severity: 'error' | 'warning';
  code: ErrorCode;
  message: string;
  definition?: string;
  line: number;
  column: number;
  endLine: number;
  endColumn: number;
}

export interface FileReport {
  path: string;
  status: Module['status'];
  diagnostics: Diagnostic[];
  goals: Goal[];
}

export function reportOn(
  module: Module,
  path: string = module.path,
  { strict, ...style }: GoalStyle & { readonly strict?: boolean } = {},
): FileReport {
  const goals = module.goals.map((goal) => describeGoal(goal, style));
  return {
    path,
    status: module.status,
    diagnostics: diagnosticsOf(module, strict),
    goals,
  };
}

/** Of the warnings of imports, `strict` takes all; otherwise only a comment that is left open. */
export function problemsOf(module: Module, strict = false): readonly Problem[] {
  const seen = new Set<Module>();
  const inherited = importsOf(module).flatMap((each) => warningsOfImport(each, strict, seen));
  if (inherited.length === 0) return module.problems;
  return [...inherited, ...module.problems].sort((a, b) => a.start - b.start);
}

export function diagnosticsOf(module: Module, strict = false): Diagnostic[] {
  const problems = problemsOf(module, strict);
  if (problems.length === 0) return [];
  const lines = linesOf(module);
  return problems.map(({ severity, code, message, definition, start, end }) => {
    const last = lines.locate(end);
    const where = { ...lines.locate(start), endLine: last.line, endColumn: last.column };
    return { severity, code, message, ...(definition !== undefined && { definition }), ...where };
  });
}

/** One for each file that the import leads to and that has any, short of the files in `seen`. */
export function warningsOfImport(
  { syntax, offset, outcome: { imported } }: Checked,
  strict = false,
  seen = new Set<Module>(),
): Problem[] {
  if (syntax.kind !== 'import' || !imported) return [];
  const { text, start, end } = syntax.path;
  return withImports(imported, seen).flatMap((source): Problem[] => {
    const [first, ...others] = warningsOf(source, strict);
    if (!first) return [];
    const { line, column } = linesOf(source).locate(first.start);
    const place = `${shortPath(source.path)}:${line}:${column}`;
    const many = others.length > 0 ? `${others.length + 1} warnings, the first` : 'a warning';
    const message = `${text} comes with ${many} at ${place}:\n${first.message}`;
    const span = { start: start + offset, end: end + offset };
    return [{ severity: 'warning', code: 'import-warning', message, ...span }];
  });
}

/** An open comment hides the rest of its file, so an importer gets less than it seems to. */
function warningsOf({ problems, declarations }: Module, strict: boolean): readonly Problem[] {
  if (strict) return problems.filter(({ severity }) => severity === 'warning');
  const last = problems.length > 0 ? declarations.at(-1) : undefined;
  if (last?.syntax.kind !== 'unparsed' || !last.syntax.problem.tolerated) return [];
  return problems.filter(({ start }) => start >= last.start);
}
