// Stepping through a recording. It runs in a worker of its own, so the user's document is untouched.

import { basename, resolve } from 'node:path';
import { Client } from '../../session/client.ts';
import { describeReplay, replayAside } from '../../session/replay.ts';
import type { App } from '../app.ts';
import { clamp } from '../layout.ts';
import { type Binding, type Keymap, closing, current } from './keymap.ts';
import { scrollingKeys } from './scrolling.ts';

export async function openReplay(app: App, file: string): Promise<void> {
  const { session } = app;
  const client = new Client(session.engine.client.script);
  app.abort = () => client.cancel(true);
  const result = await replayAside(
    session,
    resolve(session.directory, file),
    { viewing: true },
    client,
  );
  app.abort = undefined;
  if (result.problem) app.complain(describeReplay(file, result));
  else if (result.frames.length === 0) app.tell(`${file} has no steps.`);
  else app.setMode({ kind: 'replay', name: basename(file), frames: result.frames, index: 0 });
}

function moveBy(by: number): Binding['run'] {
  return (app) => {
    const mode = current<'replay'>(app);
    app.setMode({ ...mode, index: clamp(mode.index + by, mode.frames.length - 1) });
  };
}

function takeOver(app: App): Promise<void> {
  const { frames, index } = current<'replay'>(app);
  app.setMode();
  return app.enqueue('checking', async () => {
    const reply = await app.session.adopt(frames[index]!.snapshot);
    if (reply.ok) app.services.recovery.release();
    const text = 'Carrying on from the recording. `:undo` brings your own document back.';
    app.show('', reply.ok ? { ...reply, text } : reply);
  });
}

export const replayKeymap: Keymap = {
  bindings: [
    { keys: ['right', 'enter', ' ', 'down', 'n'], label: 'forward', run: moveBy(1) },
    { keys: ['left', 'backspace', 'up', 'p'], label: 'back', run: moveBy(-1) },
    { keys: ['home'], label: 'first', run: moveBy(-Infinity) },
    { keys: ['end'], label: 'last', run: moveBy(Infinity) },
    { keys: ['c'], label: 'carry on here', run: takeOver },
    closing('close', 'q'),
    ...scrollingKeys,
  ],
};
