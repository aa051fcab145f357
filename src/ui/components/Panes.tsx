import { Box, Spacer } from 'ink';
import { Fragment, type ReactNode, useContext } from 'react';
import { type Band, type Column, type Placed, titleLine } from '../layout.ts';
import { glyphs } from '../look.ts';
import { span } from '../text.ts';
import { LookContext, Rows } from './Rows.tsx';

interface Scrolling {
  scrolling: Placed | undefined;
}

export function BandView({ band, scrolling }: { band: Band } & Scrolling): ReactNode {
  return (
    <Box height={band.height} flexShrink={0}>
      {band.columns.map((column, i) => (
        <Fragment key={i}>
          {i > 0 && <Divider height={band.height} />}
          <ColumnView column={column} scrolling={scrolling} />
        </Fragment>
      ))}
    </Box>
  );
}

function Divider({ height }: { height: number }): ReactNode {
  const line = [span(glyphs(useContext(LookContext)).divider, 'quiet')];
  return (
    <Box width={1} flexDirection="column" flexShrink={0}>
      <Rows lines={Array.from({ length: height }, () => line)} />
    </Box>
  );
}

function ColumnView({ column, scrolling }: { column: Column } & Scrolling): ReactNode {
  const show = (placed: Placed): ReactNode => (
    <PaneView key={placed.pane.name} placed={placed} width={column.width} scrolling={scrolling} />
  );
  return (
    <Box width={column.width} flexDirection="column" flexShrink={0}>
      {column.top.map(show)}
      <Spacer />
      {column.bottom.map(show)}
    </Box>
  );
}

function PaneView({
  placed,
  width,
  scrolling,
}: { placed: Placed; width: number } & Scrolling): ReactNode {
  const { pane, offset, height } = placed;
  const title = titleLine(placed, width, placed === scrolling, useContext(LookContext));
  return (
    <Box flexDirection="column" flexShrink={0}>
      <Rows lines={[title, ...pane.lines.slice(offset, offset + height)]} />
    </Box>
  );
}
