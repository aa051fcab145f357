// `:info`: all that is known of one name.

import type { Context } from '../elaborate/context.ts';
import { headsIn } from '../core/inspect.ts';
import { classifierOf, quote, termOf } from '../core/quote.ts';
import { functions, hasClauses, matchers } from '../core/case-tree.ts';
import { erasureOf } from '../core/reduce.ts';
import { type Datatype, memberOf, roleOf } from '../core/roles.ts';
import { resolve } from '../elaborate/names.ts';
import type { Entry } from '../elaborate/scope.ts';
import type { Term } from '../kernel/term.ts';
import type { Head } from '../kernel/value.ts';
import { isInside, shortPath } from '../modules/locate.ts';
import { nameOf } from '../modules/module.ts';
import { type Outline, printParameters } from '../modules/outline.ts';
import { refuse } from '../meta/refusal.ts';
import { LineIndex } from '../syntax/lines.ts';
import { unescapeName } from '../syntax/spellings.ts';
import type { Answer, CommandCall } from './command.ts';
import { labelled } from '../protocol/plain.ts';
import type { Description } from '../protocol/protocol.ts';
import { abridged, filled } from './abridge.ts';
import { showModule } from './browse.ts';
import { Catalogue, type Located } from './catalogue.ts';
import { erasedBody, smallNormalForm } from './erasure.ts';
import { firstLines, importLine, indented, prose } from './listing.ts';
import { Machine } from './machine.ts';

const MOST_SOURCE_LINES = 40;
const MOST_NAMES = 40;
const ERASURE_ROOM = 200;

/** A definition, and the place from which it is seen. */
interface Seen extends Located {
  readonly context: Context;
}

export function info(call: CommandCall): Answer {
  const { argument, from, width, proof } = call;
  const [written = '', ...rest] = argument.split(/\s+/);
  const wantsEncoding = rest.join(' ') === 'encoding';
  if (written === '' || (rest.length > 0 && !wantsEncoding)) {
    refuse('usage', 'Give one name, as in `:info add`. For an expression, there is `:type`.');
  }
  const name = unescapeName(written);
  const { context, workspace } = proof;
  const local = context.lookupLocal(name);
  if (local) return { text: workspace.metered(() => showLocal(context, local, width)) };

  const catalogue = new Catalogue(call);
  const [seen, ...others] = meaningsOf(catalogue, name);
  if (!seen) {
    const module = catalogue.find(name);
    if (module) return { text: showModule(catalogue, module, width) };
    resolve(context, { text: name, start: from, end: from + written.length });
    return refuse('unknown-name', `${name} has no definition to show.`);
  }
  if (wantsEncoding) return { text: workspace.metered(() => showEncoding(seen, width)) };
  const elsewhere = others.map(({ outline }) => `${outline.name}.${seen.entry.definition.name}`);
  return { text: showDefinition(catalogue, name, seen, elsewhere, width) };
}

/** What the name means here; else each definition of it, which `Module.name` narrows to one. */
export function meaningsOf(catalogue: Catalogue, name: string): Seen[] {
  const { context } = catalogue.proof;
  const entry = context.scope.lookup(name);
  const located =
    entry && catalogue.locate(catalogue.at(entry.definition.path), entry.definition.name);
  if (located) return [{ ...located, entry, context }];
  const dot = name.lastIndexOf('.');
  const home = dot > 0 ? catalogue.find(name.slice(0, dot)) : undefined;
  const bare = home ? name.slice(dot + 1) : name;
  return (home ? catalogue.withReexports(home) : catalogue.modules)
    .filter(({ items }) => items.some((item) => item.name === bare))
    .flatMap((outline) => atHome(catalogue, outline, bare) ?? []);
}

function atHome(catalogue: Catalogue, outline: Outline, name: string): Seen | undefined {
  const located = catalogue.locate(outline, name);
  return located && { ...located, context: catalogue.checked(outline).context };
}

/** Each part is on one line, for the browser to wrap. */
export function describe(
  catalogue: Catalogue,
  module: string,
  name: string,
): Description | undefined {
  const outline = catalogue.find(module);
  const seen = outline && atHome(catalogue, outline, name);
  return seen && catalogue.proof.workspace.metered(() => descriptionOf(seen, Infinity));
}

function descriptionOf({ outline, declaration, entry, context }: Seen, width: number): Description {
  const { head, name, kind } = entry.definition;
  const isOpen = head && !roleOf(head.term) && !memberOf(head) && !hasClauses(head) && !head.isType;
  const erasure = isOpen ? erasedBody(entry.typed.term) : undefined;
  const type = head && abridged(context, quote(entry.typed.type), { width }).text;
  return {
    type: type ?? (kind ? 'a kind' : 'unknown, because of an error'),
    doc: outline.items.findLast((item) => item.name === name)?.doc ?? '',
    source: outline.text.slice(declaration.start, declaration.end).replace(/\r\n?/g, '\n'),
    ...(erasure && { erasure: abridged(context, erasure, { width, room: ERASURE_ROOM }).text }),
  };
}

function showLocal(context: Context, variable: Head, width: number): string {
  const shown = (term: Term): string => abridged(context, term, { width }).text;
  const { name, classifier, definition, erased } = variable;
  return [
    classifier ? labelled(`${name} : `, shown(classifierOf(variable))) : name,
    ...(definition ? [labelled('  = ', shown(termOf(definition)))] : []),
    `  A local ${definition ? 'definition' : 'variable'}${erased ? ', erased' : ''}.`,
  ].join('\n');
}

function showDefinition(
  catalogue: Catalogue,
  name: string,
  seen: Seen,
  elsewhere: readonly string[],
  width: number,
): string {
  const { outline, declaration, entry, context } = seen;
  const { workspace } = catalogue.proof;
  const margin = 11;
  const inner = Math.max(width - margin, 20);
  const { type, doc, source, erasure } = workspace.metered(() => descriptionOf(seen, inner));
  const normal = workspace.metered(() => {
    const term = erasure && smallNormalForm(context, erasedBody(entry.typed.term)!);
    return term && abridged(context, term, { width: inner }).text;
  });
  const listed = (names: readonly string[]): string => {
    const more = names.length > MOST_NAMES ? ` and ${names.length - MOST_NAMES} more` : '';
    return filled(names.slice(0, MOST_NAMES).join(', ') + more, inner);
  };
  const uses = [...declaration.outcome.lookups].flatMap(([used, found]) => (found ? [used] : []));
  const { head } = entry.definition;
  const isCompiled = head && (hasClauses(head) || memberOf(head));
  const encoded = isCompiled ? name : datatypeBehind(entry)?.type.name;
  const isInScope = catalogue.isInScope(outline, nameOf(declaration.syntax) ?? '');
  const facts: [string, string | false | undefined][] = [
    ['module', `${outline.name} ${printParameters(outline)}`],
    ['file', placeOf(catalogue, seen)],
    ['import', !isInScope && importLine(outline)],
    [
      'status',
      !declaration.outcome.proved && 'unfinished: it has, or rests on, a hole or an error',
    ],
    ['erasure', erasure],
    ['normal', normal],
    ['encoding', encoded && `:info ${encoded} encoding`],
    ['uses', listed(uses)],
    ['used by', listed(usersOf(catalogue, entry))],
    ['see also', listed(elsewhere)],
  ];
  return [
    labelled(`${name} : `, type) + (doc && `\n${indented(prose(doc, width - 2))}`),
    indented(firstLines(source, MOST_SOURCE_LINES)),
    facts
      .flatMap(([title, text]) =>
        text ? [title.padEnd(margin) + indented(text, margin).trim()] : [],
      )
      .join('\n'),
  ].join('\n\n');
}

function placeOf({ proof }: Catalogue, { outline, declaration }: Seen): string | undefined {
  if (outline.path === proof.module.path && !proof.document.path) return undefined;

  const { line } = new LineIndex(outline.text).locate(declaration.start);
  return `${shortPath(outline.path, proof.surroundings.directory)}:${line}`;
}

/** Of the user's other modules, only those whose text has the name are checked. */
function usersOf(catalogue: Catalogue, { definition: { path, name } }: Entry): string[] {
  const { library } = catalogue.proof.workspace.searchPath;
  const isIt = (entry: Entry | undefined): boolean =>
    entry?.origin.path === path && entry.origin.name === name;
  const couldUse = (outline: Outline): boolean =>
    isInside(library, outline.path)
      ? isInside(library, path)
      : outline === catalogue.own || outline.text.includes(name);
  const users = catalogue.modules
    .filter(couldUse)
    .flatMap((outline) => catalogue.checked(outline).declarations)
    .filter(
      ({ outcome, uses }) =>
        (uses?.includes(name) ?? true) && [...outcome.lookups.values()].some(isIt),
    )
    .flatMap(({ syntax }) => nameOf(syntax) ?? [])
    .filter((user) => user !== '_');
  return [...new Set(users)];
}

const datatypeBehind = ({ definition: { head } }: Entry): Datatype | undefined =>
  head && (roleOf(head.term) ?? memberOf(head))?.datatype;

const defining = (context: Context, title: string, term: Term, width: number): string =>
  `${title} =\n${indented(abridged(context, term, { width: width - 2 }).text)}`;

/** What a function's clauses have become. */
function showCompiled(context: Context, head: Head, width: number): string {
  const erasure = erasureOf(head);
  const knots = functions.get(head)?.knot ? headsIn(erasure).slice(0, 1) : [];
  const explanation = `A call of ${head.name} is an application of self to itself, which each match hands on.`;
  return [
    ...(knots.length > 0 ? [filled(explanation, width), ''] : []),
    ...[head, ...knots].map((each) => defining(context, each.name, erasureOf(each), width)),
    '',
    'With each match as the pure λ-term that it is:',
    defining(
      context,
      (knots[0] ?? head).name,
      new Machine((each) => matchers.has(each)).normalise(erasureOf(knots[0] ?? head)),
      width,
    ),
  ].join('\n');
}

/** The generated types that a datatype is made of, and its operations as pure λ-terms. */
function showEncoding({ entry, context }: Seen, width: number): string {
  const { name, head } = entry.definition;
  if (head && hasClauses(head)) return showCompiled(context, head, width);
  const datatype =
    datatypeBehind(entry) ??
    refuse('not-a-datatype', `${name} comes neither from a \`data\` declaration nor from clauses.`);
  const line = (title: string, term: Term): string => defining(context, title, term, width);

  const types = new Set([datatype.type]);
  for (const type of types) {
    for (const head of headsIn(termOf(type.definition!))) {
      if (head.isType && head.name.endsWith(`/${datatype.type.name}`)) types.add(head);
    }
  }
  const operations: [string, Head][] = [
    ...datatype.constructors.map(({ head }): [string, Head] => [head.name, head]),
    ['μ', datatype.recursor],
    ['σ', datatype.analyser],
  ];
  const machine = new Machine(() => true);
  return [
    `${datatype.type.name} is the least fixed point of Step/${datatype.type.name}, in Mendler's style.`,
    '{λ x. x ≃ λ x. x} serves as the type of all terms.',
    '',
    ...[...types].reverse().map((type) => line(type.name, termOf(type.definition!))),
    '',
    'Erased and normalised:',
    ...operations.map(([title, head]) => line(title, machine.normalise(head.term))),
  ].join('\n');
}
