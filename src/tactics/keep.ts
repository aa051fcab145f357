// From blocks to the terms that they build, and from a term back to the steps that built it.

import { dirname } from 'node:path';
import { crc32 } from 'node:zlib';
import {
  backwards,
  type Document,
  edited,
  type History,
  newDocument,
  type TacticLine,
} from '../document/document.ts';
import { Worksite } from '../document/fill.ts';
import { newError, Proof } from '../document/proof.ts';
import { read } from '../document/storage.ts';
import type { Encoding } from '../io/encoding.ts';
import { asRefusal, refuse } from '../meta/refusal.ts';
import { spelledOut } from '../meta/scaffold.ts';
import { type Checked, nameOf } from '../modules/module.ts';
import type { Workspace } from '../modules/workspace.ts';
import type { Expr } from '../syntax/tree.ts';
import { runOf } from './blocks.ts';
import { asBlock, runLine, spotOf } from './line.ts';

/** The document with the term of each block of `declarations` in its place, unchecked. */
export function writtenOut(
  proof: Proof,
  declarations: readonly Checked[],
  isTidied = true,
): Document {
  return declarations.reduceRight((document, declaration) => {
    const site = new Worksite(proof, declaration);
    const put = site.replacing(runOf(proof.workspace, proof.module, declaration).terms());
    const spelt = (tree: Expr): Expr => (put(tree) === tree ? tree : spelledOut(put(tree)));
    return site.written(document, isTidied ? put : spelt, isTidied);
  }, proof.document);
}

/** Refuses if a step has failed, since those after it would be lost. */
export function withTerms(proof: Proof, declarations: readonly Checked[]): Proof {
  const faulty = declarations.find(({ outcome }) => outcome.script!.failures.length > 0);
  if (faulty)
    refuse('unfinished', `A step of ${nameOf(faulty.syntax)} has failed. Mend that first.`);
  const tidied = proof.at(writtenOut(proof, declarations));
  if (!newError(proof.module, tidied.module, true)) return tidied;
  // Tidying may change an erasure that something else computes with.
  return proof.soundlyAt(writtenOut(proof, declarations, false));
}

/** Puts the declaration back as it was before its latest lines, and runs them again in blocks. */
export function withScript(proof: Proof, history: History, declaration: Checked): Proof {
  const lines: TacticLine[] = [];
  let source = proof.document.text.slice(declaration.start, declaration.end);
  let later: TacticLine | undefined;
  for (const { tactic, text } of backwards(history)) {
    // A version keeps the line of the one before it until there is another.
    if (later && later.result !== tactic?.result && later.result === crc32(source)) {
      lines.push(later);
      source = text.slice(later.declaration.start, later.declaration.end);
    }
    later = tactic;
  }
  const name = nameOf(declaration.syntax);
  if (lines.length === 0)
    refuse(
      'no-history',
      `No tactic has built ${name} since it was last read or edited. \`:reprove ${name}\` starts it again.`,
    );
  return lines.reduceRight(
    (at, { line, goal }) => {
      const first = at.goals.findIndex((each) => each.declaration.start === declaration.start);
      const focused = at.with({ focus: first + goal });
      if (!focused.focused) return at;
      const inBlock = spotOf(focused.focused) ? focused : asBlock(focused, focused.focused);
      return line.trim() === 'by' ? inBlock : runLine(inBlock, line).proof;
    },
    proof.at(edited(proof.document, declaration, source)),
  );
}

export function expanded(
  workspace: Workspace,
  path: string,
): { text: string; encoding: Encoding } | { refusal: string } {
  const module = workspace.open(path);
  const document = newDocument(module.text, { path: module.path });
  // A library module is loaded with the terms of its blocks in their place.
  const checked = module.isDeferred ? undefined : module;
  const proof = Proof.of({ workspace, directory: dirname(path) }, document, checked);
  try {
    const blocks = proof.module.declarations.filter(({ outcome }) => outcome.script);
    return {
      text: withTerms(proof, blocks).document.text,
      encoding: read(path)?.encoding ?? 'utf-8',
    };
  } catch (error) {
    return { refusal: asRefusal(workspace, error).message };
  }
}
