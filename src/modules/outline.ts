// What a module offers, read from its text alone: listing a folder must not mean checking it.

import { projectionsOf, quantified } from '../elaborate/shapes.ts';
import { printExpr } from '../print/print.ts';
import { commentBefore } from '../syntax/lines.ts';
import type { Operators } from '../syntax/desugar.ts';
import type { Expr, Name, Parameter } from '../syntax/tree.ts';
import type { Parsed } from './module.ts';

export interface Outline {
  /** What imports it. */
  readonly name: string;
  readonly path: string;
  readonly text: string;
  readonly doc: string;
  readonly parameters: readonly Parameter[];
  readonly items: readonly Item[];
  readonly operators: Operators;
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
    operators: new Map(
      declarations.flatMap(({ syntax }) =>
        syntax.kind === 'operator'
          ? [[syntax.name.text, { fixity: syntax.fixity, name: syntax.target.text }]]
          : [],
      ),
    ),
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
      return [syntax, ...syntax.others].map(({ name, parameters, classifier }) => ({
        name: name.text,
        type: classifier && quantified(parameters, classifier),
        doc,
      }));
    case 'kind':
      return [{ name: syntax.name.text, type: undefined, doc }];
    case 'data':
      return [syntax, ...syntax.others].flatMap((datatype) => {
        const item = ({ text }: Name, doc: string): Item => ({ name: text, type: undefined, doc });
        const constructors = datatype.constructors.map(({ name }) => {
          const bar = text.lastIndexOf('|', name.start + offset);
          const own = bar > start ? commentBefore(text, bar) : undefined;
          return item(name, own ?? `A constructor of \`${datatype.name.text}\`.`);
        });
        const fields = projectionsOf(datatype).map((name) =>
          item(name, `A field of \`${datatype.name.text}\`.`),
        );
        return [item(datatype.name, doc), ...constructors, ...fields];
      });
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
