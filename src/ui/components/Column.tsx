// Columns, and the hook by which a pane gets its share of one. A pane reports its length once it has
// rendered, and all render again with their shares before anything is painted.

import { Box } from 'ink';
import {
  type PropsWithChildren,
  type ReactNode,
  type Ref,
  createContext,
  useContext,
  useImperativeHandle,
  useLayoutEffect,
  useMemo,
  useState,
} from 'react';
import { type Anchor, type Claim, type Layout, type Viewport, layOut } from '../layout.ts';
import type { PaneName, State } from '../state.ts';
import { FormatContext, border, useFormat } from './Row.tsx';

type Sharing = Layout & { keys: string; setClaims(change: (claims: Claim[]) => Claim[]): void };

const LayoutContext = createContext<Sharing | undefined>(undefined);
const ColumnContext = createContext({ height: 0 });

type LayoutProps = PropsWithChildren<{ state: State; claimsRef?: Ref<Claim[]> }>;

export function LayoutProvider({ state, claimsRef, children }: LayoutProps): ReactNode {
  const [claims, setClaims] = useState<Claim[]>([]);
  useImperativeHandle(claimsRef, () => claims, [claims]);
  const keys = state.mode.kind === 'source' ? 'Shift-Up/Down' : 'PgUp/PgDn';
  return (
    <LayoutContext value={{ ...layOut(claims, state), keys, setClaims }}>{children}</LayoutContext>
  );
}

/** `divided` puts a line on its left, which `width` does not count. */
type ColumnProps = PropsWithChildren<{ width: number; height: number; divided?: boolean }>;

export function Column({ width, height, divided = false, children }: ColumnProps): ReactNode {
  const outer = useFormat();
  const format = useMemo(() => ({ ...outer, width }), [outer, width]);
  const column = useMemo(() => ({ height }), [height]);
  const size = { width: width + Number(divided), height, flexShrink: 0 };
  return (
    <Box flexDirection="column" {...size} {...(divided && border('borderLeft', format))}>
      <FormatContext value={format}>
        <ColumnContext value={column}>{children}</ColumnContext>
      </FormatContext>
    </Box>
  );
}

/** It has `keys` if it is the pane that they scroll. */
export type Share = Pick<Viewport, 'length' | 'height' | 'offset'> & { keys?: string | false };

/** Nothing, if the column has no room for the pane. */
export function useShare(name: PaneName, length: number, anchor?: Anchor): Share | undefined {
  const { viewports, scrolling, keys, setClaims } = useContext(LayoutContext)!;
  const column = useContext(ColumnContext);
  useLayoutEffect(() => {
    const claim = { name, column, length, anchor };
    setClaims((claims) => [...claims, claim]);
    return () => setClaims((claims) => claims.filter((other) => other !== claim));
  }, [setClaims, name, column, length, anchor?.from, anchor?.to]);
  const viewport = viewports.find((each) => each.name === name);
  return viewport && { ...viewport, keys: viewport === scrolling && keys };
}
