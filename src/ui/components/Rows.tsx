import { Text } from 'ink';
import { type ReactNode, createContext, useContext } from 'react';
import { type Look, ansi } from '../look.ts';
import type { Line } from '../text.ts';

export const LookContext = createContext<Look>({ styled: false, colour: false, ascii: false });

/** Lines that already fit their width. */
export function Rows({ lines }: { lines: readonly Line[] }): ReactNode {
  const look = useContext(LookContext);
  return lines.map((line, i) => (
    <Text key={i} wrap="truncate">
      {ansi(line, look) || ' '}
    </Text>
  ));
}
