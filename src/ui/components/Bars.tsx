// The first and last rows of the screen.

import { basename } from 'node:path';
import { Box, Text } from 'ink';
import type { ReactNode } from 'react';
import { plural } from '../../print/words.ts';
import { oneLine } from '../../protocol/replies.ts';
import { glyphs, shown, textProps } from '../look.ts';
import { tally } from '../problems.ts';
import { type FooterKey, type State, shownView } from '../state.ts';
import { fitting, span, textWidth, truncate } from '../text.ts';
import { useFormat } from './Row.tsx';

export function StatusBar({ state }: { state: State }): ReactNode {
  const { busy, mode, tutorial, recording, columns, look } = state;
  const { divider, spinner, ellipsis } = glyphs(look);
  const view = shownView(state);
  const file = view?.path === undefined ? (tutorial ? 'tutorial' : 'no file') : basename(view.path);
  const name = shown(oneLine(mode.kind === 'replay' ? `replay ${mode.name}` : file), look);
  const label = truncate([span(name)], Math.max(12, columns - 50), ellipsis);
  const facts = [
    'ogonek',
    view && label.map(({ text }) => text).join(''),
    view && (view.goals.length === 0 ? 'no goals' : plural(view.goals.length, 'goal')),
    ...tally(view?.diagnostics ?? []),
    mode.kind === 'replay'
      ? `step ${mode.index + 1} of ${mode.frames.length}`
      : view?.unsaved && !tutorial && 'unsaved',
    recording && 'recording',
  ];
  const left = ` ${facts.filter(Boolean).join(` ${divider} `)} `;
  const right = busy
    ? `${spinner[busy.ticks % spinner.length]} ${shown(oneLine(busy.activity), look)} `
    : '';
  // A `Spacer` could not be shown in inverse.
  const gap = ' '.repeat(Math.max(0, columns - textWidth(left + right)));
  return <Text {...textProps('bar', look)}>{fitting(left + gap + right, columns)}</Text>;
}

/** As many keys as fit, the first ones first. */
export function Footer({ keys }: { keys: readonly FooterKey[] }): ReactNode {
  const format = useFormat();
  let room = format.width + 1;
  const shownKeys = keys.filter(({ key, label }) => {
    const left = room - textWidth(` ${key} ${label} `);
    if (left >= 0) room = left;
    return left >= 0;
  });
  return (
    <Box height={1} paddingLeft={1} columnGap={2}>
      {shownKeys.map(({ key, label }) => (
        <Box key={key} columnGap={1}>
          <Text {...textProps('accent', format)}>{key}</Text>
          <Text {...textProps('quiet', format)}>{label}</Text>
        </Box>
      ))}
    </Box>
  );
}
