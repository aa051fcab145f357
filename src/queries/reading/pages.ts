// What the source view asks of the document, and of the files that it leads to.

import { basename } from 'node:path';
import type { Proof } from '../../document/proof.ts';
import type { GoalStyle } from '../../modules/goals.ts';
import { withImports } from '../../modules/imports.ts';
import { linesOf, type Module } from '../../modules/module.ts';
import type { Page, Place, Sight, Source } from '../../protocol/reading.ts';
import { oneLine } from '../../protocol/replies.ts';
import { sectionsOf } from './outline.ts';
import { Reader } from './reader.ts';
import { tokensOf } from './tokens.ts';

const LONGEST_EXCERPT = 300;

/** With no path, of the document. */
function readerOf({ module, workspace }: Proof, path = module.path): Reader {
  return new Reader(workspace, path === module.path ? module : workspace.open(path));
}

export function sourceOf(proof: Proof, file?: string): Source {
  const { module } = readerOf(proof, file);
  const { path, text, problems, goals } = module;
  const marks = [
    ...problems.map(({ start, end, severity: kind, message }) => ({ start, end, kind, message })),
    ...goals.map(({ start, end }) => ({ start, end, kind: 'goal' as const })),
  ];
  return { path, text, isDocument: module === proof.module, marks };
}

export function pageOf(proof: Proof, sight: Sight, style: GoalStyle): Page {
  const { path, offset, level, reach } = sight;
  const reader = readerOf(proof, path);
  const facts = reader.at(offset, style, level);
  const open = reader.module === proof.module ? proof.module.goals[facts.open ?? -1] : undefined;
  const end = Math.min(offset + reach, reader.module.text.length);
  return {
    ...facts,
    tokens: tokensOf(reader.module, offset - reach, end),
    open: open && proof.goals.includes(open) ? proof.goals.indexOf(open) : undefined,
  };
}

export function outlineIn(proof: Proof, path: string): Place[] {
  return sectionsOf(readerOf(proof, path).module).flatMap((section) =>
    [section, ...section.members].map(({ name, nameSpan, kind, detail, status }) => ({
      path,
      offset: nameSpan.start,
      label: name + { ok: '', holes: ' (goals)', error: ' (error)' }[status],
      term: detail || (kind === 'definition' ? '' : `-- ${kind}`),
    })),
  );
}

/** A definition's are also sought in the document, and in what that imports from outside the library. */
export function usesIn(proof: Proof, path: string, offset: number): Place[] {
  const reader = readerOf(proof, path);
  const meaning = reader.meaningAt(offset);
  const others = meaning?.kind === 'definition' ? withImports(proof.module) : [];
  const modules = new Set([reader.module, ...others.filter(({ isDeferred }) => !isDeferred)]);
  return [...modules].flatMap((module) => {
    const uses =
      module === reader.module
        ? reader.usesAt(offset)
        : readerOf(proof, module.path).usesOf({ ...meaning!.location, name: meaning!.name });
    return uses.map(({ start }) => placeIn(module, start));
  });
}

function placeIn(module: Module, offset: number): Place {
  const lines = linesOf(module);
  const { line, column } = lines.locate(offset);
  const { start, end } = lines.spanOf(line);
  const term = oneLine(module.text.slice(start, Math.min(end, start + LONGEST_EXCERPT))).trim();
  return { path: module.path, offset, label: `${basename(module.path)}:${line}:${column}`, term };
}
