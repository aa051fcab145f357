import test from 'ava';
import { Client } from '../../src/session/client.ts';
import { Session } from '../../src/session/session.ts';
import { library } from '../support/checking.ts';
import { folderFor } from '../support/folder.ts';
import { TWO_HOLES } from '../ui/samples.ts';

async function halfProved(t) {
  const folder = folderFor(t, { 'Two.ced': TWO_HOLES });
  const client = new Client(new URL('dying-worker.js', import.meta.url));
  t.teardown(() => client.close());
  const session = new Session(client, { directory: folder.path, includes: [], library });
  await session.open('Two.ced');
  await session.run('intro X x');
  return { session, folder };
}

async function finishes(t, { session, folder }) {
  t.is((await session.run('exact x')).proved?.name, 'same');
  t.true((await session.run(':save')).ok);
  t.is(folder.read('Two.ced'), TWO_HOLES.replace('●', 'Λ X. λ x. x'));
}

for (const line of ['exit', 'throw']) {
  test.serial(`an unsaved proof survives a worker that ends by ${line}`, async (t) => {
    const setting = await halfProved(t);
    const reply = await setting.session.run(line);
    t.false(reply.ok);
    t.regex(reply.text, /Your work is kept/);
    t.notRegex(reply.text, /at somewhere/);
    await finishes(t, setting);
  });
}

test.serial('a worker that ignores cancellation is replaced', async (t) => {
  const setting = await halfProved(t);
  const running = setting.session.run('hang');
  await new Promise(setImmediate);
  setting.session.engine.cancel();
  t.is((await running).diagnostics[0].code, 'cancelled');
  await finishes(t, setting);
});

for (const line of ['exit', 'hang']) {
  test.serial(`undo and redo survive a worker that is lost by ${line}`, async (t) => {
    const { session } = await halfProved(t);
    const { engine } = session;
    const texts = [TWO_HOLES, engine.snapshot.text];
    for (const step of ['exact x', ':import Prelude']) {
      await session.run(step);
      texts.push(engine.snapshot.text);
    }
    await session.run(':save');
    await session.run(':undo');
    const lose = async () => {
      const running = session.run(line);
      await new Promise(setImmediate);
      if (line === 'hang') engine.cancel();
      t.false((await running).ok);
    };
    await lose();
    for (const [step, at] of [
      [':redo', 3],
      [':undo', 2],
      [':undo', 1],
      [':undo', 0],
    ] as const) {
      t.true((await session.run(step)).ok);
      t.like(engine.snapshot, { text: texts[at], savedText: texts[3] });
      if (at === 1 && line === 'exit') await lose();
    }
    t.false((await session.run(':undo')).ok);
  });
}

test.serial('a preview changes nothing, and gives way to a later line', async (t) => {
  const setting = await halfProved(t);
  const { engine } = setting.session;
  t.is((await engine.preview('exact x')).proved?.name, 'same');
  const overtaken = engine.preview('exact x');
  await finishes(t, setting);
  t.is(await overtaken, undefined);
});
