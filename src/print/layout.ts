// Lays a document out to a width, in linear time and constant stack.

/** A function is a part that is built when it is reached, so deep trees need no recursion. */
export type Doc = string | Break | Group | Mark | Inset | Recurring | readonly Doc[] | (() => Doc);

/** A space, or a new line indented by `indent` from the start of its group. */
interface Break {
  readonly kind: 'break';
  readonly indent: number;
  /** Breaks only if what follows does not fit, not whenever its group does not. */
  readonly soft: boolean;
  /** Stays a space while the start of what follows fits. That then breaks this much further in. */
  readonly clings?: number;
}

interface Group {
  readonly kind: 'group';
  readonly content: Doc;
  /** Its later lines never fall back to the margin of the line that it starts on. */
  readonly hangs?: boolean;
}

/** Is told its offset in the output. */
interface Mark {
  readonly kind: 'mark';
  readonly report: (offset: number) => void;
}

/** Groups that open later on this line indent as if the line were indented by this much more. */
interface Inset {
  readonly kind: 'inset';
  readonly indent: number;
}

/** A part that is the same whenever it has the same `key`, and so need be built only once. */
interface Recurring {
  readonly kind: 'recurring';
  readonly key: object;
  readonly content: Doc;
}

export const recurring = (key: object, content: Doc): Doc => ({ kind: 'recurring', key, content });
export const inset = (indent: number): Doc => ({ kind: 'inset', indent });
export const line = (indent: number): Doc => ({ kind: 'break', indent, soft: false });
export const softLine = (indent: number): Doc => ({ kind: 'break', indent, soft: true });
export const clingingLine = (indent: number, clings: number): Doc => ({
  kind: 'break',
  indent,
  soft: true,
  clings,
});
export const group = (...content: Doc[]): Doc => ({ kind: 'group', content });
export const hanging = (...content: Doc[]): Doc => ({ kind: 'group', content, hangs: true });
export const mark = (report: (offset: number) => void): Doc => ({ kind: 'mark', report });

export interface Page {
  readonly width: number;
  /** The indentation that later lines are relative to. */
  readonly indent: number;
  /** Where the first line starts. */
  readonly column: number;
}

type Item =
  string | Break | Mark | Inset | { readonly kind: 'open' | 'close'; readonly hangs?: true };

const open: Item = { kind: 'open' };
const openHanging: Item = { kind: 'open', hangs: true };
const close: Item = { kind: 'close' };

const flattened = new WeakMap<object, readonly Item[]>();
/** Parts nest, so keeping the long ones too would take quadratic space. */
const MOST_ITEMS_KEPT = 2000;

function flatten(doc: Doc): Item[] {
  const items: Item[] = [];
  const pending: (Doc | Item)[] = [doc];
  while (pending.length > 0) {
    const next = pending.pop()!;
    if (typeof next === 'string') items.push(next);
    else if (typeof next === 'function') pending.push(next());
    else if (!('kind' in next)) for (let i = next.length; i-- > 0;) pending.push(next[i]!);
    else if (next.kind === 'group')
      pending.push(close, next.content, next.hangs ? openHanging : open);
    else if (next.kind !== 'recurring') items.push(next);
    else if (flattened.has(next.key)) items.push(...flattened.get(next.key)!);
    else {
      const start = items.length;
      const keep = (): Doc => {
        if (items.length - start <= MOST_ITEMS_KEPT) flattened.set(next.key, items.slice(start));
        return [];
      };
      pending.push(keep, next.content);
    }
  }
  return items;
}

/** For each group and break, the width on one line up to the next break that is not inside it. */
function measure(items: readonly Item[]): Float64Array {
  const sizes = new Float64Array(items.length);
  // Read backwards. `stops` holds, for each open group, how far from the end its next break is.
  const stops = [0];
  let distance = 0;
  for (let index = items.length; index-- > 0;) {
    const item = items[index]!;
    if (typeof item === 'string') {
      distance += item.length;
    } else if (item.kind === 'close') {
      stops.push(stops.at(-1)!);
    } else if (item.kind === 'open') {
      stops.pop();
      sizes[index] = distance - stops.at(-1)!;
    } else if (item.kind === 'break') {
      sizes[index] = ++distance - stops.at(-1)!;
      stops[stops.length - 1] = distance;
    }
  }
  return sizes;
}

/** Less than this of a part is not worth starting at the end of a line. */
const SHORTEST_START = 24;

/** The width from the break at `index` up to the next that does not cling, as far as `most`. */
function startAt(items: readonly Item[], index: number, most: number): number {
  let width = 0;
  for (let i = index; i < items.length && width <= most; i++) {
    const item = items[i]!;
    if (typeof item === 'string') width += item.length;
    else if (item.kind === 'break' && item.clings === undefined) break;
    else if (item.kind === 'break') width++;
  }
  return width;
}

export function layout(doc: Doc, page: Page): string {
  const items = flatten(group(doc));
  const sizes = measure(items);
  // Without a bound, deep nesting would make the output quadratic.
  const deepest = Math.max(page.indent + 8, Math.floor(page.width * 0.6));
  const groups: { fits: boolean; base: number; lineOfPart: number }[] = [];
  let output = '';
  let { column, indent } = page;
  let lineNumber = 0;
  items.forEach((item, index) => {
    if (typeof item === 'string') {
      output += item;
      column += item.length;
    } else if (item.kind === 'break') {
      const current = groups.at(-1)!;
      const target = Math.min(current.base + item.indent, deepest);
      const partFits = column + sizes[index]! <= page.width && current.lineOfPart === lineNumber;
      const room = page.width - column;
      const clings =
        item.clings !== undefined &&
        !partFits &&
        Math.max(startAt(items, index, room), Math.min(sizes[index]!, SHORTEST_START)) <= room;
      if (current.fits || clings || (item.soft && (partFits || column < target))) {
        if (clings && sizes[index]! > room) indent = Math.max(indent, current.base) + item.clings;
        output += ' ';
        column++;
      } else {
        output += `\n${' '.repeat(target)}`;
        column = indent = target;
        lineNumber++;
      }
      current.lineOfPart = lineNumber;
    } else if (item.kind === 'inset') {
      indent += item.indent;
    } else if (item.kind === 'mark') {
      item.report(output.length);
    } else if (item.kind === 'open') {
      const fits = column + sizes[index]! <= page.width;
      // A group that starts just inside a bracket lines up there; one further along does not.
      const [reach, margin] = item.hangs ? [6, indent + 2] : [2, indent];
      const base = column <= indent + reach ? Math.max(column, indent) : margin;
      groups.push({ fits, base, lineOfPart: lineNumber });
    } else {
      groups.pop();
    }
  });
  return output;
}
