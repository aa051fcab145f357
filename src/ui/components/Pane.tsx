// The kinds of pane. Each renders only the rows in sight, under a title that counts the rest.

import { Box } from 'ink';
import { type ReactNode, useMemo } from 'react';
import { prose } from '../format.ts';
import { type Anchor, offsetFor } from '../layout.ts';
import { glyphs, shown } from '../look.ts';
import type { PaneName } from '../state.ts';
import type { Style } from '../styles.ts';
import { type Line, lineWidth, span } from '../text.ts';
import { type Share, useShare } from './Column.tsx';
import { Row, Rule, useFormat } from './Row.tsx';

interface Heading {
  name: PaneName;
  title: string;
  titleStyle?: Style | undefined;
}

/** Nobody scrolls further through goals or errors. */
export const MOST_LISTED = 500;
/** In a narrower pane the title needs all the room. */
const NARROWEST_WITH_COUNTS = 31;

export function Frame(props: Heading & { share: Share; lines: readonly Line[] }): ReactNode {
  const { title, titleStyle = 'strong', share, lines } = props;
  const { length, height, offset, keys } = share;
  const format = useFormat();
  const { rule, up, down } = glyphs(format);
  const below = length - height - offset;
  const hidden = [offset > 0 && `${up}${offset}`, below > 0 && `${down}${below}`, keys].filter(
    Boolean,
  );
  const counts = [span(` ${hidden.join(' ')} `, keys ? 'accent' : 'quiet'), span(rule, 'quiet')];
  const end = hidden.length > 0 && format.width >= NARROWEST_WITH_COUNTS ? counts : [];
  const label = span(title && ` ${shown(title.slice(0, format.width), format)} `, titleStyle);
  return (
    <Box flexDirection="column" flexShrink={0}>
      <Box>
        <Row line={[span(rule, 'quiet'), label]} width={format.width - lineWidth(end)} />
        <Rule />
        {end.length > 0 && <Row line={end} />}
      </Box>
      {lines.map((line, i) => (
        <Row key={offset + i} line={line} />
      ))}
    </Box>
  );
}

type PaneProps = Heading & { lines: readonly Line[]; anchor?: Anchor | undefined };

export function Pane({ lines, anchor, ...heading }: PaneProps): ReactNode {
  const share = useShare(heading.name, lines.length, anchor);
  if (!share) return null;
  const inSight = lines.slice(share.offset, share.offset + share.height);
  return <Frame {...heading} share={share} lines={inSight} />;
}

export function ProsePane({ text, ...heading }: Heading & { text: string }): ReactNode {
  const format = useFormat();
  const lines = useMemo(() => prose(text, format), [text, format]);
  return <Pane {...heading} lines={lines} />;
}

interface ListProps<T> extends Heading {
  items: readonly T[];
  chosen: number;
  /** The rows to keep in sight around the chosen one; by default, just the next. */
  anchor?: Anchor;
  lineOf(item: T, index: number): Line;
}

/** It follows the chosen row, which is marked by more than colour. */
export function ListPane<T>({
  items,
  chosen,
  anchor,
  lineOf,
  ...heading
}: ListProps<T>): ReactNode {
  const { pointer } = glyphs(useFormat());
  const share = useShare(heading.name, items.length);
  if (!share) return null;
  const offset = offsetFor(anchor ?? { from: chosen, to: chosen + 1 }, share.height, items.length);
  const lines = items.slice(offset, offset + share.height).map((item, i) => {
    const line = lineOf(item, offset + i);
    if (offset + i !== chosen) return [span('  '), ...line];
    return [span(`${pointer} `, 'accent'), span(line[0]!.text, 'focus'), ...line.slice(1)];
  });
  return <Frame {...heading} share={{ ...share, offset }} lines={lines} />;
}
