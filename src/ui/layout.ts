// How the panes of a column share its rows, and how far each is scrolled. Flexbox shrinks boxes in
// proportion; here they are served in order of need, and each must know what it hides.

import type { PaneName, State } from './state.ts';

/** The lines to keep in sight until the user scrolls. */
export interface Anchor {
  readonly from: number;
  readonly to: number;
}

/** What a pane asks of its column. */
export interface Claim {
  readonly name: PaneName;
  readonly column: { readonly height: number };
  /** Its lines, without its title. */
  readonly length: number;
  readonly anchor?: Anchor | undefined;
}

export interface Viewport extends Claim {
  readonly height: number;
  readonly offset: number;
}

export interface Layout {
  readonly viewports: readonly Viewport[];
  /** The panes that do not fit, the likeliest to be scrolled first. */
  readonly scrollable: readonly Viewport[];
  readonly scrolling: Viewport | undefined;
}

/** From this many columns on, panes stand side by side. */
export const WIDE = 120;

/** In order of need: the rows that each gets before any gets more, and at most. */
const QUOTAS: [PaneName, number, number?][] = [
  ['menu', 7, 13],
  ['goal', 5],
  ['description', 3],
  ['lesson', 6],
  ['message', 4],
  ['preview', 4, 12],
  ['definition', 3],
  ['others', 2],
  ['problems', 3],
];
const SCROLL_ORDER: PaneName[] = [
  'description',
  'message',
  'goal',
  'lesson',
  'definition',
  'problems',
  'others',
  'preview',
];

/** The width of the pane that goals are shown in. */
export function goalWidth(columns: number): number {
  return columns < WIDE ? columns : columns >> 1;
}

export function clamp(number: number, most: number): number {
  return Math.max(0, Math.min(number, most));
}

/** The first line to show so that `anchor` is in sight: its start, if not all of it fits. */
export function offsetFor({ from, to }: Anchor, height: number, length: number): number {
  return clamp(Math.min(from, to - height + 1), length - height);
}

export function layOut(claims: readonly Claim[], state: State): Layout {
  const viewports = claims.flatMap((claim) => {
    const { name, column, length, anchor = { from: 0, to: 0 } } = claim;
    const neighbours = claims.filter((other) => other.column === column);
    const height = share(neighbours, column.height, state).get(claim)! - 1;
    const offset = clamp(state.scroll[name] ?? offsetFor(anchor, height, length), length - height);
    return height < Math.min(1, length) ? [] : [{ ...claim, height, offset }];
  });
  const scrollable = SCROLL_ORDER.flatMap((name) =>
    viewports.filter((each) => each.name === name && each.length > each.height),
  );
  const scrolling = scrollable.find(({ name }) => name === state.chosenPane) ?? scrollable[0];
  return { viewports, scrollable, scrolling };
}

/** The rows for each pane, its title among them. */
function share(claims: Claim[], room: number, state: State): Map<Claim, number> {
  // An answer that was asked for matters more, until the user starts on the next line.
  const isReading = state.editor.text === '' && state.message?.reply.changed === false;
  const queue = QUOTAS.flatMap(([name, least, most = Infinity]) =>
    claims.filter((claim) => claim.name === name).map((claim) => ({ claim, least, most })),
  );
  const heights = new Map(claims.map((claim) => [claim, 0]));
  const grant = (claim: Claim, limit = Infinity): void => {
    const more = clamp(Math.min(limit, claim.length + 1) - heights.get(claim)!, room);
    heights.set(claim, heights.get(claim)! + more);
    room -= more;
  };
  for (const claim of claims)
    if (claims.length === 1 || claim.name === state.chosenPane) grant(claim);
  for (const { claim } of queue) grant(claim, 2);
  for (const { claim, least } of queue.slice(0, 1)) grant(claim, least);
  for (const { claim } of queue) if (isReading && claim.name === 'message') grant(claim);
  for (const { claim, least } of queue) grant(claim, least);
  for (const { claim, most } of queue) grant(claim, most);
  return heights;
}
