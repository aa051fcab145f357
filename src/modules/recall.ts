// Checking a file against its listing from an earlier run, and making the next one.
//
// A declaration's key is the digest of all that its outcome depends on: its text, the shape of its
// module, and each query that it put to its scope, with the keys of the definitions that answered.
// Putting the same queries again gives the same key only if checking would give the same outcome.

import type { Context } from '../elaborate/context.ts';
import { type Definition, Entry, type Named, type Scope } from '../elaborate/scope.ts';
import { nextOrder } from '../kernel/value.ts';
import { parseDeclarations } from '../syntax/parse.ts';
import type { Declaration } from '../syntax/tree.ts';
import type { BlockTask, Services } from './declare.ts';
import { Deferred } from './deferred.ts';
import {
  digestOf,
  type Listed,
  type ListedDefinitions,
  type Listing,
  summaryOf,
} from './listing.ts';
import type { Checked, Outcome, Parsed } from './module.ts';
import { reparse } from './reparse.ts';

const keys = new WeakMap<Definition | readonly Named[], string>();

/** Nothing if a definition has none, as when an import's arguments are unfinished. */
function keyOf(answer: Entry | readonly Named[]): string | undefined {
  if (answer instanceof Entry) {
    const key = answer.summary?.key ?? keys.get(answer.definition);
    return key && `${answer.origin.name}:${key}`;
  }
  if (keys.has(answer)) return keys.get(answer);
  let spelt = '';
  for (const { name, entry } of answer) {
    const key = keyOf(entry);
    if (!key) return undefined;
    spelt += `${name}=${key} `;
  }
  if (answer.length > 3) keys.set(answer, (spelt = digestOf(spelt)));
  return spelt;
}

/** The shape settles these, for the definitions that the other queries have led to. */
const OF_THE_SHAPE = ['home of', 'position of'];

/** Terms are kept if finding them takes this many times as long as checking them. */
const DEARER_THAN_CHECKING = 2;

export class Recall {
  readonly services: Services;
  /** The digest of the header and the imports, and of theirs, short of what those define. */
  private shape: string | undefined;
  private readonly earlier = new Map<string, ListedDefinitions>();
  private readonly imports: string[] = [];
  private readonly keys: string[] = [];
  private readonly listed: Listed[] = [];
  private readonly found: string[] = [];
  private isParsed = true;
  /** For the declaration in hand. */
  private firstOrder = 0;
  private written: Declaration | undefined;

  constructor(
    services: Services,
    private readonly text: string,
    private readonly old: Listing | undefined,
    private readonly dear: number,
  ) {
    this.shape = services.path;
    this.services = { ...services, checkBlocks: (task) => this.watched(services, task) };
    for (const each of old?.declarations ?? [])
      if ('bindings' in each) this.earlier.set(old!.text.slice(each.start, each.end), each);
  }

  /** What lies outside the edit is parsed only if it has to be checked. */
  parse(): Parsed[] {
    const { old } = this;
    if (!old?.declarations) return reparse(this.text);
    const declarations = old.declarations.map((each): Parsed => {
      const { start, end } = each;
      let syntax = 'kind' in each ? each : (undefined as Declaration | undefined);
      return {
        start,
        end,
        offset: 0,
        waits: !syntax,
        get syntax() {
          return (syntax ??= parseDeclarations(old.text, start, end)[0]!);
        },
      };
    });
    return reparse(this.text, { text: old.text, declarations });
  }

  /** The declaration as it was listed, if all that it depends on is unchanged. */
  recalled(parsed: Parsed, context: Context): Checked | undefined {
    const { scope } = context;
    const was = this.earlier.get(this.text.slice(parsed.start, parsed.end));
    const isRecalled =
      was &&
      !was.bindings.some(([name]) => scope.own(name)) &&
      this.keyFor(parsed, scope, was.asked) === was.key;
    [this.firstOrder, this.written] = [nextOrder(), undefined];
    if (!isRecalled) return undefined;
    const found = was.found === undefined ? undefined : this.keep(this.old!.found()[was.found]!);
    const listed = { ...was, start: parsed.start, end: parsed.end, found };
    this.listed.push(listed);
    this.keys.push(listed.key);
    return new Deferred(
      this.services,
      { text: this.text, found: () => this.found },
      listed,
      context,
    );
  }

  /** Takes down a declaration that was not recalled. */
  note(checked: Checked): void {
    const { syntax, start, end, offset, outcome, context, dependencies = [] } = checked;
    const asked = dependencies
      .filter(({ query }) => !OF_THE_SHAPE.includes(query.kind))
      .map(({ query, argument }) => `${query.kind}\t${argument as string}`)
      .join('\n');
    const inputs = this.keyFor(checked, context.scope, asked);
    if (inputs === undefined) return void (this.shape = undefined);
    // The limit on memory is measured, so the same inputs may fail once and pass later.
    const key = outcome.proved ? inputs : `${inputs} unproved`;
    this.keys.push(key);
    for (const [, { definition }] of outcome.bindings) keys.set(definition, key);
    if (syntax.kind === 'unparsed') this.isParsed = false;
    if (syntax.kind === 'import' || syntax.kind === 'module' || outcome.incomplete)
      this.reshape(syntax, outcome, key);
    const isClean = outcome.proved && outcome.problems.length === 0;
    if (!isClean) this.listed.push({ start, end });
    else if (syntax.kind !== 'import' && syntax.kind !== 'module')
      this.listed.push(this.listedOf(checked, key, asked) ?? { start, end });
    else if (offset === 0) this.listed.push(syntax);
    else this.listed.push(parseDeclarations(this.text, start, end)[0]!);
  }

  /** Nothing if the module rests on one that has no keys, such as an editor's unsaved text. */
  listing(): Listing | undefined {
    const { text, shape, imports } = this;
    if (shape === undefined) return undefined;
    const whole = digestOf([shape, ...imports, ...this.keys].join());
    const declarations = this.isParsed ? this.listed : undefined;
    return { text, keys: { shape, whole }, imports, declarations, found: () => this.found };
  }

  private keyFor({ start, end }: Parsed, scope: Scope, asked: string): string | undefined {
    if (this.shape === undefined) return undefined;
    // The steps of a block are told apart by their columns.
    const column = start - this.text.lastIndexOf('\n', start);
    let inputs = `${this.shape} ${column} ${end - start} ${this.text.slice(start, end)}${asked}`;
    for (const query of asked ? asked.split('\n') : []) {
      const tab = query.indexOf('\t');
      const answer = scope.answerTo(query.slice(0, tab), query.slice(tab + 1));
      const key = answer && keyOf(answer);
      if (key === undefined) return undefined;
      inputs += `\n${key}`;
    }
    return digestOf(inputs);
  }

  private reshape(syntax: Declaration, { imported, incomplete }: Outcome, key: string): void {
    if (imported && !imported.keys) return void (this.shape = undefined);
    if (imported) this.imports.push(imported.keys!.whole);
    this.shape = digestOf(`${syntax.kind} ${key} ${imported?.keys!.shape} ${incomplete}`);
  }

  private listedOf(checked: Checked, key: string, asked: string): ListedDefinitions | undefined {
    const { start, end, outcome, context } = checked;
    const uses = [...outcome.lookups.values()].flatMap((entry) => entry?.origin.name ?? []);
    const orders = nextOrder() - this.firstOrder;
    try {
      const bindings = this.services.metered(
        () => outcome.bindings.map(([name, entry]) => [name, summaryOf(context, entry)] as const),
        true,
      );
      const found = this.written && this.keep(JSON.stringify(this.written));
      return { start, end, key, asked, uses, bindings, orders, found };
    } catch (error) {
      // What is too large to list is checked on every run. A cancellation goes on up.
      this.services.explain(error, checked);
      return undefined;
    }
  }

  private keep(tree: string): number {
    return this.found.push(tree) - 1;
  }

  /** Notes the form of a declaration with blocks that was checked in the end. */
  private watched(services: Services, task: BlockTask): Outcome {
    let last: { form: Declaration; outcome: Outcome; took: number } | undefined;
    const started = performance.now();
    const outcome = services.checkBlocks({
      ...task,
      check(context, form) {
        const before = performance.now();
        last = { form, outcome: task.check(context, form), took: performance.now() - before };
        return last.outcome;
      },
    });
    if (last?.outcome.bindings !== outcome.bindings) return outcome;
    const finding = performance.now() - started - last.took;
    const isDear = finding > this.dear && finding > DEARER_THAN_CHECKING * last.took;
    this.written = isDear || this.dear === 0 ? last.form : undefined;
    return outcome;
  }
}
