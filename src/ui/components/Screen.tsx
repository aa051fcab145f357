import { Box, render } from 'ink';
import type { ReactNode } from 'react';
import type { Layout } from '../layout.ts';
import { glyphs } from '../look.ts';
import type { State } from '../state.ts';
import { type Line, span } from '../text.ts';
import { BandView } from './Panes.tsx';
import { LookContext, Rows } from './Rows.tsx';

export interface ScreenProps {
  state: State;
  layout: Layout;
  footer: Line;
}

function Screen({ state: { look, columns }, layout, footer }: ScreenProps): ReactNode {
  const rule = [span(glyphs(look).rule.repeat(columns), 'quiet')];
  return (
    <LookContext value={look}>
      <Box width={columns} flexDirection="column">
        <Rows lines={[layout.status]} />
        {layout.bands.map((band, i) => (
          <BandView key={i} band={band} scrolling={layout.scrolling} />
        ))}
        <Rows lines={[rule, ...layout.input, footer]} />
      </Box>
    </LookContext>
  );
}

/**
 * Ink clears the terminal for every full-height frame, and draws nothing under `CI`. In its debug
 * mode it hands over each whole frame instead, and `Terminal` paints the difference.
 */
export function createRenderer(): (props: ScreenProps) => string[] {
  let frame = '';
  const sink = { columns: 80, write: (text: string) => (frame = text), on() {}, off() {} };
  const stdout = sink as unknown as NodeJS.WriteStream;
  const ink = render(null, {
    stdout,
    debug: true,
    patchConsole: false,
    exitOnCtrlC: false,
    isScreenReaderEnabled: false,
  });
  return (props) => {
    sink.columns = props.state.columns;
    ink.rerender(<Screen {...props} />);
    return frame.split('\n');
  };
}
