// Opening the document in the user's editor, and taking in the edits.

import { spawn } from 'node:child_process';
import { existsSync } from 'node:fs';
import { readText } from '../io/read.ts';
import { reason } from '../io/reason.ts';
import type { View } from '../protocol/protocol.ts';
import type { App } from './app.ts';
import { launchOf, type LineAndColumn, type Request } from './launch.ts';
import { problemsOf } from './problems.ts';
import { Scratch } from './scratch.ts';
import { followDisk } from './watch.ts';

/** An editor that is back sooner than this has probably left a window open. */
const SHORTEST_EDIT_MS = 1000;

/** The focused hole, or else the first error, or else the definition on the screen. */
function placeOfInterest(view: View): LineAndColumn {
  const { definition } = view;
  const hole = definition?.holes.find(({ goal }) => goal === view.focus);
  if (!definition || !hole)
    return problemsOf(view)[0] ?? { line: definition?.line ?? 1, column: 1 };
  const lines = definition.source.slice(0, hole.start).split('\n');
  return { line: definition.line + lines.length - 1, column: [...lines.at(-1)!].length + 1 };
}

export async function editDefinition(app: App, name: string): Promise<void> {
  const place = await app.session.engine.ask('placeOf', name);
  if (place) await editExternally(app, place);
  else app.complain(`This document does not define ${name}.`);
}

export async function editExternally(app: App, wanted?: LineAndColumn): Promise<void> {
  const { session } = app;
  const place = wanted ?? placeOfInterest(session.view);
  const file = session.engine.snapshot.path;
  if (file === undefined) return editScratch(app, place);
  // Saving is refused over edits that could not be read, and those are for the editor to mend.
  const needsSaving = session.view.unsaved && !faultOf(file);
  if (needsSaving && !(await app.run(':save')).ok) return;
  await runEditor(app, { ...place, file, wait: false });
  const fault = faultOf(file);
  if (fault) return complainOfEdits(app, file, fault);
  await followDisk(app);
}

async function editScratch(app: App, place: LineAndColumn): Promise<void> {
  const { snapshot } = app.session.engine;
  const scratch = Scratch.of(snapshot.text);
  const { file } = scratch;
  const start = Date.now();
  scratch.isInUse = true;
  const isFinished = await runEditor(app, { ...place, file, wait: true });
  scratch.isInUse = false;
  try {
    const { text } = readText(file);
    if (text !== snapshot.text) {
      const reply = await app.session.adopt({ ...snapshot, text });
      app.show('', reply);
      if (reply.ok) scratch.taken(text);
      else complainOfEdits(app, file, reply.text);
    } else if (isFinished && Date.now() - start < SHORTEST_EDIT_MS) {
      app.tell('Nothing changed. If the editor is still open, save there and `:edit` again.');
    }
  } catch (error) {
    if (existsSync(file)) complainOfEdits(app, file, reason(error));
    else app.complain(`${file} is gone, so the document is as it was.`);
  }
}

/** Why a file that exists cannot be read. */
function faultOf(file: string): string | undefined {
  try {
    readText(file);
    return undefined;
  } catch (error) {
    return existsSync(file) ? reason(error) : undefined;
  }
}

function complainOfEdits(app: App, file: string, fault: string): void {
  const advice = `They are kept in ${file}, which \`:edit\` opens again.`;
  app.complain(`Your edits were not taken in: ${fault.replace(/\.$/, '')}.\n${advice}`);
}

/** Whether it ended well. */
async function runEditor(app: App, request: Request): Promise<boolean> {
  const { terminal } = app.services;
  const { editor, command, args, options } = launchOf(request);
  terminal.leave();
  const status = await new Promise((resolve) =>
    spawn(command, args, { ...options, stdio: 'inherit' })
      .on('error', resolve)
      .on('exit', resolve),
  ).catch((error: unknown) => error);
  app.resize(terminal.size);
  terminal.enter();
  if (status !== 0)
    app.complain(`The editor, \`${editor}\`, did not finish well. $VISUAL or $EDITOR names it.`);
  return status === 0;
}
