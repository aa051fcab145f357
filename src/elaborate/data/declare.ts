// Checking a `data` declaration, so that each way to get it wrong has its own error.

import { spineOf } from '../../core/applications.ts';
import { erase } from '../../core/erase.ts';
import { mentions } from '../../core/inspect.ts';
import { classifierOf } from '../../core/quote.ts';
import { declare, replace } from '../../core/substitute.ts';
import { openTelescope } from '../../core/telescope.ts';
import type { Term } from '../../kernel/term.ts';
import type { Head } from '../../kernel/value.ts';
import { applyAll } from '../../syntax/build.ts';
import type { DatatypeSyntax, DeclarationOf, Expr, Span } from '../../syntax/tree.ts';
import { childrenOf, flatten, mapChildren, withoutBraces } from '../../syntax/walk.ts';
import type { Context } from '../context.ts';
import { show } from '../display/display.ts';
import { Abandoned, fail, Failure } from '../failure.ts';
import { restsOnPending } from '../holes.ts';
import { checkKind, checkType, STAR } from '../rules/classifiers.ts';
import { isKindExpr, quantified } from '../shapes.ts';
import { type Cast, Caster, unlessNoCast } from './cast.ts';
import type { Signature } from './encode.ts';
import { familyOf, type Member } from './mutual.ts';
import { indicesOf, telescope } from './telescope.ts';

/**
 * `context` holds the parameters of the module and of the declaration. With several members, the
 * signature is that of the family behind them.
 */
export function checkSignatures(
  context: Context,
  declaration: DeclarationOf<'data'>,
): { members: Member[]; signature: Signature } {
  const syntaxes = [declaration, ...declaration.others];
  const selves = syntaxes.map(({ name, classifier }) =>
    declare(name.text, checkIndices(context, classifier, syntaxes)),
  );
  const inner = context.bind(...selves);
  const written = syntaxes.map(({ name, constructors }) =>
    constructors.map(({ name: at, fields, type }) =>
      withoutParameters(
        quantified(fields, type ?? { ...at, kind: 'name', text: name.text }),
        declaration,
        selves,
      ),
    ),
  );
  const members = selves.map((self, i) => ({
    self,
    kind: classifierOf(self),
    constructors: syntaxes[i]!.constructors.map(({ name }, j) => ({
      name: name.text,
      type: checkConstructorType(inner, declaration, written[i]![j]!),
    })),
  }));
  if (context.job.holes.length > 0) throw new Abandoned();
  members.forEach(({ self, kind, constructors }, i) => {
    if (members.length > 1 && indicesOf(kind).some(({ isType }) => isType))
      fail(
        'bad-constructor',
        syntaxes[i]!.classifier,
        'The indices of mutual datatypes must be terms.',
      );
    constructors.forEach(({ type }, j) => {
      checkResult(inner, self, type, written[i]![j]!);
      for (const each of selves) checkPositive(inner, each, type, written[i]![j]!);
    });
  });
  const { opacity } = context;
  const alone = {
    ...members[0]!,
    name: declaration.name.text,
    parameters: context.variables(),
    opacity,
  };
  return { members, signature: members.length > 1 ? familyOf(context, members) : alone };
}

/** The datatypes of a declaration are not in scope in their kinds. */
function checkIndices(context: Context, kind: Expr, group: readonly DatatypeSyntax[]): Term {
  try {
    return checkKind(context, kind);
  } catch (error) {
    if (!(error instanceof Failure) || !group.some(({ name }) => name.text === error.unknownName))
      throw error;
    const message =
      `A datatype cannot be indexed by ${error.unknownName}, which the same declaration defines: inductive-inductive types are not supported.\n` +
      'Declare the type of the index first, on its own.';
    return fail(error.code, error.span, message);
  }
}

const isName = (expr: Expr, text: string): boolean => expr.kind === 'name' && expr.text === text;

/** Cedille writes a datatype without its parameters in its own declaration, and others with them. */
function withoutParameters(
  expr: Expr,
  declaration: DeclarationOf<'data'>,
  selves: readonly Head[],
): Expr {
  const { parameters } = declaration;
  if (parameters.length === 0) return expr;
  const { head, args } = flatten(expr);
  const self = selves.find(({ name }) => head.kind === 'name' && head.text === name);
  const count = self ? args.length - indicesOf(classifierOf(self)).length : 0;
  // Leading types and implicit parameters may be left out here as anywhere.
  const skipped = parameters.length - count;
  const repeats =
    count > 0 &&
    skipped >= 0 &&
    parameters.slice(0, skipped).every((x) => x.isImplicit ?? isKindExpr(x.classifier)) &&
    parameters.every(
      ({ name }, i) =>
        isName(withoutBraces(args[i - skipped]?.value ?? head), name.text) || i < skipped,
    );
  const { start, end } = expr;
  const bare = repeats ? { ...applyAll(head, args.slice(count)), start, end } : expr;
  return mapChildren(bare, (child, bound) =>
    parameters.some(({ name }) => bound.includes(name.text))
      ? child
      : withoutParameters(child, declaration, selves),
  );
}

/** A parameter that is given another value would have to be an index, so that mistake is named. */
function checkConstructorType(
  context: Context,
  { name, parameters }: DeclarationOf<'data'>,
  type: Expr,
): Term {
  const repeats = (expr: Expr, at: Span): boolean =>
    (expr.kind === 'apply' &&
      expr.start <= at.start &&
      at.end <= expr.end &&
      isName(expr.fn, name.text) &&
      parameters.length > 0) ||
    childrenOf(expr).some((child) => repeats(child, at));
  try {
    return checkType(context, type, STAR);
  } catch (error) {
    if (!(error instanceof Failure) || !repeats(type, error.span)) throw error;
    const advice = `In its own declaration, ${name.text} keeps its parameters, which may be left out.`;
    return fail(error.code, error.span, `${error.message}\n${advice}`);
  }
}

function checkResult(context: Context, self: Head, type: Term, at: Span): void {
  const { result } = telescope(type, context.opacity);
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
}

/** The encoding needs a cast between any two candidates for the datatype to lift to the fields. */
function checkPositive(context: Context, self: Head, type: Term, at: Span): void {
  const fields = telescope(type, context.opacity).variables;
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
