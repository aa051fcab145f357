// `:search`, over every module that could be imported.

import type { Item, Outline } from '../modules/outline.ts';
import { unlessThrown } from '../elaborate/failure.ts';
import { isMisfit, refuse } from '../meta/refusal.ts';
import { plural } from '../print/words.ts';
import { parseExpr, SyntaxFailure } from '../syntax/parse.ts';
import type { Answer, CommandCall } from './command.ts';
import { Catalogue } from './catalogue.ts';
import { heading, signature } from './listing.ts';
import { fit, namesIn, treeOf } from './pattern.ts';

/** How well a definition answers the query, if it does; lower is better. */
type Ranking = (item: Item, outline: Outline) => number | undefined;

interface Hit {
  readonly outline: Outline;
  readonly item: Item;
  readonly rank: number;
}

const MOST_HITS = 50;
const WORD = /^[\p{L}\p{N}][\p{L}\p{N}_'./-]*$/u;

export function search(call: CommandCall): Answer {
  const { argument, width } = call;
  if (argument === '') {
    refuse('usage', 'Give a part of a name, or a pattern, as in `:search {add _ zero ≃ _}`.');
  }
  const catalogue = new Catalogue(call);
  const hitsBy = (ranking: Ranking): Hit[] => hitsIn(catalogue, call, ranking);

  const words = argument.replace(/^"(.*)"$/, '$1').split(/\s+/);
  if (!words.every((word) => WORD.test(word))) {
    const { ranking, variables } = byPattern(catalogue, call);
    const hits = hitsBy(ranking);
    const unknown = variables.filter((name) => name.length > 2 && !name.startsWith('?'));
    const note = unknown.length > 0 ? `Taken as variables: ${unknown.join(', ')}.\n` : '';
    return { text: note + showHits(catalogue, hits, width) };
  }

  // Several words may also be an application, such as `List Nat`.
  const named = hitsBy(byName(words));
  if (named.length > 0) return { text: showHits(catalogue, named, width) };
  const defined = namesInCatalogue(catalogue);
  const typed = defined.has(words[0]!) && !argument.startsWith('"');
  const found = typed ? hitsBy(byPattern(catalogue, call).ranking) : [];
  return { text: showHits(catalogue, found.length > 0 ? found : hitsBy(byDoc(words)), width) };
}

/** For the browser, which asks at each key: nothing for plain words, or a pattern half typed. */
export function matching(call: CommandCall): { module: string; name: string }[] {
  if (call.argument.split(/\s+/).every((word) => WORD.test(word))) return [];
  const catalogue = new Catalogue(call);
  const hits = unlessThrown(
    (error) => error instanceof SyntaxFailure || isMisfit(error),
    () => hitsIn(catalogue, call, byPattern(catalogue, call).ranking),
  );
  return (hits ?? []).map(({ outline, item }) => ({ module: outline.name, name: item.name }));
}

/** Among equals, what is in scope comes first. */
function hitsIn(catalogue: Catalogue, { proof }: CommandCall, ranking: Ranking): Hit[] {
  const isFar = ({ outline, item }: Hit): number =>
    Number(!catalogue.isInScope(outline, item.name));
  return catalogue.modules
    .flatMap((outline) =>
      outline.items.flatMap((item) => {
        const rank = proof.workspace.metered(() => ranking(item, outline));
        return rank === undefined ? [] : [{ outline, item, rank }];
      }),
    )
    .sort((a, b) => a.rank - b.rank || isFar(a) - isFar(b));
}

const hasAll = (text: string, words: readonly string[]): boolean =>
  words.every((word) => text.toLowerCase().includes(word.toLowerCase()));

function byName(words: readonly string[]): Ranking {
  const query = words.join('');
  return ({ name }, outline) => {
    if (!hasAll(query.includes('.') ? `${outline.name}.${name}` : name, words)) return undefined;
    if (name === query) return 0;
    return name.toLowerCase().startsWith(query.toLowerCase()) ? 1 : 2;
  };
}

const byDoc =
  (words: readonly string[]): Ranking =>
  ({ doc }) =>
    hasAll(doc, words) ? 0 : undefined;

const namesInCatalogue = ({ modules }: Catalogue): Set<string> =>
  new Set(modules.flatMap(({ items }) => items.map(({ name }) => name)));

function byPattern(
  catalogue: Catalogue,
  { line, from, proof }: CommandCall,
): { ranking: Ranking; variables: string[] } {
  const { context, workspace } = proof;
  const operators = new Map(catalogue.modules.toReversed().flatMap((each) => [...each.operators]));
  const pattern = workspace.metered(() => treeOf(parseExpr(line, from), operators));
  const defined = namesInCatalogue(catalogue);
  // Some module is bound to define `n` or `T`, and that should not spoil them as variables.
  const isConstant = (name: string): boolean =>
    !context.lookupLocal(name) &&
    (!!context.scope.lookup(name) || /^\d/.test(name) || (name.length > 1 && defined.has(name)));
  const variables = [...new Set(namesIn(pattern))].filter((name) => !isConstant(name));
  return {
    variables,
    ranking: (item, outline) =>
      fit(pattern, treeOf(catalogue.typeOf(outline, item), operators), (name) =>
        variables.includes(name),
      ),
  };
}

/** By module, the one with the best hit first. */
function showHits(catalogue: Catalogue, hits: readonly Hit[], width: number): string {
  if (hits.length === 0) return 'Nothing matches.';
  const shown = hits.slice(0, MOST_HITS);
  const sections = [...new Set(shown.map(({ outline }) => outline))].map((outline) => {
    const items = shown.filter((hit) => hit.outline === outline).map(({ item }) => item);
    const isInScope = items.some(({ name }) => catalogue.isInScope(outline, name));
    const rows = items.map((item) => signature(catalogue, outline, item, width));
    return [heading(outline, isInScope), ...rows].join('\n');
  });
  const hidden = hits.length - shown.length;
  if (hidden > 0) sections.push(`… ${plural(hidden, 'more definition')}. Narrow the query.`);
  return sections.join('\n');
}
