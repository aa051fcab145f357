// `rename`, and the names after `case`. A variable is reverted and introduced again, since the
// binder that it came from may serve other goals too.

import { classifierOf, termOf } from '../core/quote.ts';
import { replace } from '../core/substitute.ts';
import { casesAround, type PlacedCase } from '../elaborate/datatypes/cases.ts';
import { isClaim, namesBoundBy } from '../elaborate/hypotheses.ts';
import { isVariable } from '../elaborate/names.ts';
import type { Term } from '../kernel/term.ts';
import type { Head } from '../kernel/value.ts';
import { freshName } from '../meta/names.ts';
import { refuse, unlessMisfit } from '../meta/refusal.ts';
import { scaffold } from '../meta/scaffold.ts';
import { write } from '../meta/write.ts';
import * as build from '../syntax/build.ts';
import type { Expr, Name } from '../syntax/tree.ts';
import { introduce } from './basic.ts';
import { tooManyNames } from './eliminate/request.ts';
import type { Goal } from './goal.ts';
import { revert } from './hypotheses.ts';
import { clearing, dependentsOf, ownHypotheses, restatement, variableNamed } from './restate.ts';
import type { Call } from './script.ts';

export function rename(goal: Goal, call: Call): Expr {
  const [old, wanted, extra] = call.names!;
  if (!wanted || extra)
    refuse('usage', 'Write the old name and the new, as in `rename h less`.', call);
  const variable = variableNamed(goal, old!);
  const holder = ownHypotheses(goal.context).find(({ name }) => name === wanted.text);
  if (holder && holder !== variable)
    refuse('name-in-use', `There is a ${wanted.text} already. Choose another name.`, wanted);
  return renamed(goal, new Map([[variable, wanted]]));
}

/** Gives `names` to the variables of the cases that `label` names, from left to right. */
export function nameCase(goal: Goal, label: Name, names: readonly Name[]): Expr {
  const { context } = goal;
  const cases = casesAround(context).filter(({ name }) => name !== undefined);
  const named = label.text.split('.').reduceRight<PlacedCase[]>((inner, part) => {
    const outer = inner[0] ? cases.slice(0, cases.indexOf(inner[0])) : cases;
    return [...outer.filter(({ name }) => name!.split('.').includes(part)).slice(-1), ...inner];
  }, []);
  const own = ownHypotheses(context);
  const bound = new Set(named.flatMap((found) => namesBoundBy(context, found)));
  const variables = [...bound].flatMap((name) => own.find((x) => x.name === name) ?? []);
  tooManyNames(names, variables.length, 'This case has');
  const pairs = names.map((name, i) => [variables[i]!, name] as const);
  return renamed(goal, new Map(pairs.filter(([, { text }]) => text !== '_')));
}

function renamed(goal: Goal, given: ReadonlyMap<Head, Name>): Expr {
  const { context } = goal;
  const changed = [...given].flatMap(([x, { text }]) => (x.name === text ? [] : x));
  const [first] = changed;
  if (!first) return build.hole();
  const hasValue = (x: Head): boolean =>
    !!x.definition && !isVariable(x) && !isClaim(context, classifierOf(x));
  if (changed.length === 1 && hasValue(first)) return redefined(goal, first, given.get(first)!);

  const taken = [...given.values()].map(({ text }) => text);
  const rebound = (others: readonly Head[]): Expr => {
    const asked = [...new Set([...changed, ...others])];
    const all = [...asked, ...dependentsOf(context, asked)].sort((a, b) => a.order - b.order);
    const fresh = (name: string): string =>
      taken.includes(name) ? freshName(context, name, taken) : name;
    const names = all.map((x) => given.get(x) ?? build.identifier(fresh(x.name)));
    const reverted = revert(goal, { names: asked.map(({ name }) => build.identifier(name)) });
    return goal.continuing(reverted, (next) => introduce(next, names));
  };
  // The later variables go along to keep their places, but for a clause's, which recursion needs.
  const later = ownHypotheses(context).filter((x) => x.order > first.order && !hasValue(x));
  return (context.recursion ? undefined : unlessMisfit(() => rebound(later))) ?? rebound([]);
}

/** A local definition keeps its value. */
function redefined(goal: Goal, old: Head, { text }: Name): Expr {
  const { context } = goal;
  const value = write(context, termOf(old.definition!));
  const local = build.local(text, write(context, classifierOf(old)), value, build.hole());
  return goal.continuing(local, ({ context: inner }) => {
    const moved = (type: Term): Expr =>
      write(inner, replace(type, old, inner.lookupLocal(text)!.term));
    return dependentsOf(context, [old]).reduceRight(
      (body, x) => restatement(x, moved(classifierOf(x)), build.name(x.name), body),
      scaffold(build.chi(moved(goal.type), clearing(inner, [old]))),
    );
  });
}
