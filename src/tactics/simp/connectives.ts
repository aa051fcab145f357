// Claims that are made of claims: pairs and sums.

import { mentions } from '../../core/inspect.ts';
import { classifierOf, quantify } from '../../core/quote.ts';
import { modeOf } from '../../core/roles.ts';
import type { Context } from '../../elaborate/context.ts';
import { datatypeOf } from '../../elaborate/datatypes/view.ts';
import type { Term } from '../../kernel/term.ts';
import { freshName } from '../../meta/names.ts';
import { lambdaFor, writeGlobal, writeType } from '../../meta/write.ts';
import { statementOf } from '../../rewriting/lemmas.ts';
import * as build from '../../syntax/build.ts';
import type { Expr } from '../../syntax/tree.ts';
import type { SimpLemma } from './lemmas.ts';

/** For `Unit`, a pair or a sum: each constructor, with the claims that it takes. */
export function waysToProve(context: Context, type: Term): { maker: Expr; claims: Term[] }[] {
  const datatype = datatypeOf(context, type);
  if (!datatype || datatype.isRecursive || datatype.isIndexed) return [];
  const { constructors } = datatype;
  // With a choice of constants it is data, as `Bool` is, and no claim.
  if (constructors.length > 1 && constructors.some(({ fields }) => fields.length === 0)) return [];
  return constructors.flatMap(({ head, fields }) => {
    const name = context.scope.namesOf(head)[0]?.name;
    const claims = fields.map(classifierOf);
    const isDependent = fields.some((x) => x.erased || claims.some((each) => mentions(each, x)));
    return name === undefined || isDependent ? [] : { maker: writeGlobal(context, name), claims };
  });
}

/** The lemma, and each part of it if it concludes in a pair of claims. */
export function withParts(context: Context, lemma: SimpLemma): SimpLemma[] {
  if (lemma.unread ?? lemma.key) return [lemma];
  const { variables, conclusion } = statementOf(context, lemma);
  const [pair] = waysToProve(context, conclusion);
  if (!pair || datatypeOf(context, conclusion)!.constructors.length > 1) return [lemma];
  const names = variables.map((_, i) => freshName(context, `x${i + 1}`));
  const whole = variables.reduce(
    (fn, x, i) => build.apply(fn, build.name(names[i]!), modeOf(x)),
    lemma.expr,
  );
  const parts = pair.claims.flatMap((claim, i) => {
    const name = freshName(context, 'part');
    const fields = pair.claims.map((_, j) => build.name(j === i ? name : '_'));
    const pattern = fields.reduce((fn, field) => build.apply(fn, field), pair.maker);
    const part = build.cases(whole, pattern, build.name(name));
    const proof = variables.reduceRight((body, x, j) => lambdaFor(x, names[j]!, body), part);
    const type = quantify(variables, claim);
    return withParts(context, { ...lemma, type, expr: build.chi(writeType(context, type), proof) });
  });
  return [lemma, ...parts];
}
