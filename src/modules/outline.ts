// What a module offers, read from its text alone: listing a folder must not mean checking it.

import { printExpr } from '../print/print.ts';
import { commentBefore } from '../syntax/lines.ts';
import type { Expr, Parameter } from '../syntax/tree.ts';
import type { Parsed } from './module.ts';

export interface Outline {
  /** What imports it. */
  readonly name: string;
  readonly path: string;
  readonly text: string;
  readonly doc: string;
  readonly parameters: readonly Parameter[];
  readonly items: readonly Item[];
  /** The paths of its public imports, as written. */
  readonly reexports: readonly string[];
}

export interface Item {
  readonly name: string;
  /** Absent where the text does not give it in full. */
  readonly type: Expr | undefined;
  readonly doc: string;
}

export function outlineOf(
  name: string,
  path: string,
  text: string,
  declarations: readonly Parsed[],
): Outline {
  const header = declarations.find(({ syntax }) => syntax.kind === 'module');
  return {
    name,
    path,
    text,
    doc: (header && commentBefore(text, header.start)) ?? openingComment(text, declarations[0]),
    parameters: header?.syntax.kind === 'module' ? header.syntax.parameters : [],
    items: declarations.flatMap((each) => itemsOf(text, each)).filter((item) => item.name !== '_'),
    reexports: declarations.flatMap(({ syntax }) =>
      syntax.kind === 'import' && syntax.public ? [syntax.path.text] : [],
    ),
  };
}

/** The comment that a file starts with, unless it belongs to the first definition. */
function openingComment(text: string, first: Parsed | undefined): string {
  const lead = text.slice(0, first?.start);
  const gap = /(?<=\S[^\S\r\n]*(?:\r\n|\n))[^\S\r\n]*[\r\n]/.exec(lead)?.index;
  if (gap === undefined && first && itemsOf(text, first).length > 0) return '';
  return commentBefore(text, gap ?? lead.length) ?? '';
}

function itemsOf(text: string, { syntax, start, offset }: Parsed): Item[] {
  const doc = commentBefore(text, start) ?? '';
  switch (syntax.kind) {
    case 'definition':
      return [{ name: syntax.name.text, type: syntax.classifier, doc }];
    case 'kind':
      return [{ name: syntax.name.text, type: undefined, doc }];
    case 'data': {
      const constructors = syntax.constructors.map(({ name }) => {
        const bar = text.lastIndexOf('|', name.start + offset);
        const own = bar > start ? commentBefore(text, bar) : undefined;
        const fallback = `A constructor of \`${syntax.name.text}\`.`;
        return { name: name.text, type: undefined, doc: own ?? fallback };
      });
      return [{ name: syntax.name.text, type: undefined, doc }, ...constructors];
    }
    default:
      return [];
  }
}

/** As in the module's header. */
export function printParameters({ parameters }: Outline): string {
  return parameters
    .map(({ name, erased, classifier }) => {
      const inside = `${name.text} : ${printExpr(classifier, { width: Infinity })}`;
      return erased ? `{${inside}}` : `(${inside})`;
    })
    .join(' ');
}
