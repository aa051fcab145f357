// Checking a `data` declaration, so that each way to get it wrong has its own error.

import { openTelescope } from '../../core/telescope.ts';
import type { Term } from '../../kernel/term.ts';
import type { Head } from '../../kernel/value.ts';
import type { DeclarationOf, Expr, Span } from '../../syntax/tree.ts';
import { childrenOf } from '../../syntax/walk.ts';
import { checkKind, checkType, STAR } from '../rules/classifiers.ts';
import type { Context } from '../context.ts';
import { spineOf } from '../../core/applications.ts';
import { erase } from '../../core/erase.ts';
import { mentions } from '../../core/inspect.ts';
import { classifierOf } from '../../core/quote.ts';
import { declare, replace } from '../../core/substitute.ts';
import { show } from '../display/display.ts';
import { Abandoned, fail, Failure } from '../failure.ts';
import { restsOnPending } from '../holes.ts';
import { quantified } from '../shapes.ts';
import { type Cast, Caster, unlessNoCast } from './cast.ts';
import type { Signature } from './encode.ts';
import { indicesOf, telescope } from './telescope.ts';

/** `context` holds the parameters of the module and of the declaration. */
export function checkSignature(context: Context, declaration: DeclarationOf<'data'>): Signature {
  const name = declaration.name.text;
  const kind = checkKind(context, declaration.classifier);
  const self = declare(name, kind);
  const inner = context.bind(self);
  const written = declaration.constructors.map(({ name: at, fields, type }) =>
    quantified(fields, type ?? { ...at, kind: 'name', text: name }),
  );
  const constructors = declaration.constructors.map((constructor, i) => {
    const type = checkConstructorType(inner, declaration, written[i]!);
    return { name: constructor.name.text, type };
  });
  if (context.job.holes.length > 0) throw new Abandoned();
  constructors.forEach(({ type }, i) => {
    checkConstructor(inner, self, type, written[i]!);
  });
  return {
    name,
    parameters: context.variables(),
    self,
    kind,
    constructors,
    opacity: context.opacity,
  };
}

/** Other provers repeat the parameters after the datatype's name, so that mistake is named. */
function checkConstructorType(
  context: Context,
  { name, parameters }: DeclarationOf<'data'>,
  type: Expr,
): Term {
  const isName = (expr: Expr, text?: string): boolean => expr.kind === 'name' && expr.text === text;
  const repeats = (expr: Expr, at: Span): boolean =>
    (expr.kind === 'apply' &&
      expr.start <= at.start &&
      at.end <= expr.end &&
      isName(expr.fn, name.text) &&
      isName(expr.argument, parameters[0]?.name.text)) ||
    childrenOf(expr).some((child) => repeats(child, at));
  try {
    return checkType(context, type, STAR);
  } catch (error) {
    if (!(error instanceof Failure) || !repeats(type, error.span)) throw error;
    const advice = `In its own declaration, ${name.text} is written without its parameters.`;
    return fail(error.code, error.span, `${error.message}\n${advice}`);
  }
}

function checkConstructor(context: Context, self: Head, type: Term, at: Span): void {
  const { variables: fields, result } = telescope(type, context.opacity);
  const { fn, args } = spineOf(result);
  if (fn !== self.term) {
    if (restsOnPending(result)) throw new Abandoned();
    const written = openTelescope(type).result;
    const message = `A constructor of ${self.name} must return ${self.name}, but this returns`;
    fail('bad-constructor', at, `${message} ${show(context, written)}.`);
  }
  if (args.some(({ argument }) => mentions(erase(argument), self))) {
    fail('bad-constructor', at, `${self.name} cannot occur in its own indices.`);
  }

  // The encoding needs a cast between any two candidates for the datatype to lift to the fields.
  const kind = classifierOf(self);
  const larger = declare(self.name, kind);
  const cast: Cast = {
    from: self.term,
    to: larger.term,
    indexCount: indicesOf(kind).length,
    apply: (_, term) => term,
  };
  const caster = new Caster([cast], context.opacity);
  const target = replace(type, self, larger.term);
  for (const [i, field] of fields.entries()) {
    if (!unlessNoCast(() => caster.castFields(fields.slice(0, i + 1), target))) {
      const shown = show(context, classifierOf(field));
      const message = `${self.name} must occur only positively in its constructors, and it does not in`;
      fail('negative-occurrence', at, `${message}\n  ${shown}`);
    }
  }
}
