// Styled text and rules, which every other component is made of.

import { Box, type BoxProps, Text } from 'ink';
import { type ReactNode, createContext, memo, useContext } from 'react';
import type { Format } from '../format.ts';
import { type Look, glyphs, textProps } from '../look.ts';
import { type Line, joined, lineWidth, truncate } from '../text.ts';

export const FormatContext = createContext<Format | undefined>(undefined);

/** The terminal's look, and the width of the nearest column. */
export const useFormat = (): Format => useContext(FormatContext)!;

/** One row, cut short with an ellipsis if it is too wide. */
export const Row = memo(function Row({ line, width }: { line: Line; width?: number }): ReactNode {
  const format = useFormat();
  const spans = joined(truncate(line, width ?? format.width, glyphs(format).ellipsis));
  const parts = spans.map(({ text, style }, i) => (
    <Text key={i} {...textProps(style, format)}>
      {text}
    </Text>
  ));
  // Ink gives no height to empty text.
  return <Text wrap="truncate">{lineWidth(spans) > 0 ? parts : ' '}</Text>;
});

/** The props of a `Box` with a faint line on one side. */
export function border(side: 'borderTop' | 'borderLeft', { ascii }: Look): BoxProps {
  const none = { borderTop: false, borderBottom: false, borderLeft: false, borderRight: false };
  return { ...none, [side]: true, borderStyle: ascii ? 'classic' : 'single', borderDimColor: true };
}

export function Rule(): ReactNode {
  return <Box flexGrow={1} {...border('borderTop', useFormat())} />;
}
