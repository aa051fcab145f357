// Decides which panes the screen has, where, how tall, and how far each is scrolled.

import type { View } from '../protocol/protocol.ts';
import { type Look, glyphs, shown } from './look.ts';
import { inputLines, statusLine } from './panes/bars.ts';
import { descriptionPane, modulesPane, namesPane } from './panes/browser.ts';
import {
  framePane,
  lessonPane,
  menuPane,
  messagePane,
  previewPane,
  problemPane,
  textPane,
  welcomePane,
} from './panes/messages.ts';
import type { Pane } from './panes/pane.ts';
import { definitionPane, goalPane, othersPane, problemsOf, problemsPane } from './panes/proof.ts';
import { type ModeOf, type PaneName, type State, focusedGoal } from './state.ts';
import type { Cursor } from './terminal.ts';
import { type Line, lineWidth, span, truncate } from './text.ts';

export interface Placed {
  readonly pane: Pane;
  /** Without its title. */
  readonly height: number;
  readonly offset: number;
}

/** Panes that hang from the top, and panes that stand on the bottom, so that neither moves the other. */
export interface Column {
  readonly width: number;
  readonly top: readonly Placed[];
  readonly bottom: readonly Placed[];
}

/** Columns side by side. */
export interface Band {
  readonly height: number;
  readonly columns: readonly Column[];
}

export interface Layout {
  readonly status: Line;
  readonly bands: readonly Band[];
  readonly input: readonly Line[];
  readonly cursor: Cursor | undefined;
  /** The panes that do not fit, the likeliest to be scrolled first. */
  readonly scrollable: readonly Placed[];
  readonly scrolling: Placed | undefined;
}

const WIDE = 120;

/** In order of their claim on space: the rows that each gets before any gets more, and at most. */
const CLAIMS: [PaneName, number, number?][] = [
  ['menu', 7, 13],
  ['goal', 5],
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
const MENU_TITLES = {
  completion: 'Completions',
  hints: 'Hints',
  problems: 'Errors and warnings',
  search: 'History',
};

/** The width of the pane that goals are shown in. */
export function goalWidth(columns: number): number {
  return columns < WIDE ? columns : columns >> 1;
}

export function layOut(state: State): Layout {
  const { mode, rows } = state;
  const input = inputLines(state, Math.max(1, Math.floor(rows / 3)));
  const height = Math.max(0, rows - 3 - input.lines.length);
  const view = mode.kind === 'replay' ? mode.frames[mode.index]?.view : state.view;
  const bands =
    mode.kind === 'browser' ? browserBands(state, mode, height) : [proofBand(state, view, height)];
  const placed = bands.flatMap(({ columns }) =>
    columns.flatMap(({ top, bottom }) => [...top, ...bottom]),
  );
  const scrollable = SCROLL_ORDER.flatMap((name) =>
    placed.filter(({ pane, height }) => pane.name === name && pane.lines.length > height),
  );
  return {
    status: statusLine(state, view),
    bands,
    input: input.lines,
    cursor: input.cursor && { row: height + 2 + input.cursor.row, column: input.cursor.column },
    scrollable,
    scrolling: scrollable.find(({ pane }) => pane.name === state.chosenPane) ?? scrollable[0],
  };
}

function proofBand(state: State, view: View | undefined, height: number): Band {
  const { mode, columns, look } = state;
  if (mode.kind === 'help')
    return {
      height,
      columns: [stack(state, columns, height, [textPane('Help', mode.text, columns, look)], [])],
    };

  const split = columns >= WIDE && focusedGoal(view) !== undefined;
  const right = split ? goalWidth(columns) : columns;
  const left = split ? columns - right - 1 : columns;
  const before =
    mode.kind === 'replay' ? focusedGoal(mode.frames[mode.index - 1]?.view) : state.before;
  const ownWork = mode.kind !== 'replay';
  const lesson = view && state.tutorial && ownWork ? lessonPane(view, left, look) : undefined;
  const welcome =
    ownWork && !state.tutorial && problemsOf(view).length === 0 && (view || !state.hasFile);
  const definition =
    (view && definitionPane(view, left, look)) ??
    (welcome ? welcomePane(view?.path !== undefined, left, look) : undefined);
  const goals = view ? [goalPane(view, before, right, look), othersPane(view, right, look)] : [];
  const problems = view && mode.kind !== 'problems' ? problemsPane(view, left, look) : undefined;
  const message = messageFor(state, left);
  const menu =
    'items' in mode
      ? menuPane(MENU_TITLES[mode.kind], mode.items, mode.index, left, look)
      : undefined;
  const preview =
    view && state.preview && mode.kind === 'input'
      ? previewPane(state.preview, view, right, look)
      : undefined;

  const stacks = split
    ? [
        stack(state, left, height, [lesson, definition, problems], [message, menu]),
        stack(state, right, height, goals, [preview]),
      ]
    : [
        stack(
          state,
          columns,
          height,
          [lesson, definition, ...goals, problems],
          [message, preview, menu],
        ),
      ];
  return { height, columns: stacks };
}

function messageFor({ mode, message, view, text, look }: State, width: number): Pane | undefined {
  switch (mode.kind) {
    case 'quit':
      return textPane(
        'Quit?',
        'You have unsaved work. `s` saves and quits, `y` quits without saving, `n` stays.',
        width,
        look,
      );
    case 'recover':
      return textPane('Recover unsaved work?', mode.question, width, look);
    case 'problems': {
      const fault = problemsOf(view)[mode.index];
      return fault && problemPane(fault, text, width, look);
    }
    case 'replay': {
      const frame = mode.frames[mode.index];
      return frame && framePane(frame, width, look);
    }
    default:
      return message && messagePane(message, width, look);
  }
}

function browserBands(
  state: State,
  { rows, index, description }: ModeOf<'browser'>,
  height: number,
): Band[] {
  const { columns, look } = state;
  const band = (height: number, ...panes: [number, (width: number) => Pane][]): Band => ({
    height,
    columns: panes.map(([width, build]) => stack(state, width, height, [build(width)], [])),
  });
  const modules = (width: number): Pane => modulesPane(rows, index, width, look);
  const names = (width: number): Pane => namesPane(rows, index, height, width, look);
  const details = (width: number): Pane => descriptionPane(rows[index], description, width, look);
  const side = Math.min(28, Math.floor(columns / 3));
  if (columns < WIDE)
    return [
      band(height >> 1, [side, modules], [columns - side - 1, names]),
      band(height - (height >> 1), [columns, details]),
    ];
  const middle = Math.floor((columns - side) * 0.4);
  return [band(height, [side, modules], [middle, names], [columns - side - middle - 2, details])];
}

function stack(
  state: State,
  width: number,
  height: number,
  top: (Pane | undefined)[],
  bottom: (Pane | undefined)[],
): Column {
  const heights = share(
    state,
    [...top, ...bottom].filter((pane) => pane !== undefined),
    height,
  );
  const place = (pane: Pane | undefined): Placed[] => {
    const height = pane ? (heights.get(pane) ?? 0) - 1 : -1;
    if (!pane || height < Math.min(1, pane.lines.length)) return [];
    const { from = 0, to = 0 } = pane.anchor ?? {};
    const wanted = state.scroll[pane.name] ?? Math.min(Math.max(from, 0), to - height + 1);
    return [{ pane, height, offset: Math.max(0, Math.min(wanted, pane.lines.length - height)) }];
  };
  return { width, top: top.flatMap(place), bottom: bottom.flatMap(place) };
}

/** The rows for each pane, its title among them. */
function share(state: State, panes: Pane[], room: number): Map<Pane, number> {
  if (panes.length === 1) return new Map([[panes[0]!, Math.min(room, panes[0]!.lines.length + 1)]]);
  // An answer that was asked for matters more, until the user starts on the next line.
  const isReading = state.editor.text === '' && state.message?.reply.changed === false;

  const claims = CLAIMS.flatMap(([name, least, most = Infinity]) =>
    panes.filter((pane) => pane.name === name).map((pane) => ({ pane, least, most })),
  );
  const heights = new Map<Pane, number>();
  const grant = (pane: Pane, limit: number): void => {
    const has = heights.get(pane) ?? 0;
    const more = Math.max(0, Math.min(room, Math.min(limit, pane.lines.length + 1) - has));
    heights.set(pane, has + more);
    room -= more;
  };
  for (const { pane } of claims) if (pane.name === state.chosenPane) grant(pane, Infinity);
  for (const { pane } of claims) grant(pane, 2);
  for (const { pane, least } of claims.slice(0, 1)) grant(pane, least);
  for (const { pane } of claims) if (isReading && pane.name === 'message') grant(pane, Infinity);
  for (const { pane, least } of claims) grant(pane, least);
  for (const { pane, most } of claims) grant(pane, most);
  return heights;
}

/** A rule with the pane's title, and how much of it is out of sight. */
export function titleLine(
  { pane, height, offset }: Placed,
  width: number,
  isScrolling: boolean,
  look: Look,
): Line {
  const { rule, up, down, ellipsis } = glyphs(look);
  const below = pane.lines.length - height - offset;
  const hidden = [
    offset > 0 && `${up}${offset}`,
    below > 0 && `${down}${below}`,
    isScrolling && 'PgUp/PgDn',
  ].filter(Boolean);
  const end =
    hidden.length > 0 && width > 30
      ? [span(` ${hidden.join(' ')} `, isScrolling ? 'accent' : 'quiet'), span(rule, 'quiet')]
      : [];
  const title =
    pane.title === ''
      ? []
      : [span(` ${shown(pane.title.slice(0, width), look)} `, pane.titleStyle ?? 'strong')];
  const start = truncate([span(rule, 'quiet'), ...title], width - lineWidth(end), ellipsis);
  return [
    ...start,
    span(rule.repeat(Math.max(0, width - lineWidth(start) - lineWidth(end))), 'quiet'),
    ...end,
  ];
}
