// Top-level declarations: each is elaborated, closed over its module's parameters, and handed to
// the kernel.

import { families, lambdas, quantify, quoteShared } from '../core/quote.ts';
import { declare } from '../core/substitute.ts';
import { Rejection } from '../kernel/context.ts';
import { assume, define } from '../kernel/definitions.ts';
import { evaluate } from '../kernel/evaluate.ts';
import { isKind, type Term } from '../kernel/term.ts';
import type { Head } from '../kernel/value.ts';
import type { Binding, DeclarationOf, Name, Parameter } from '../syntax/tree.ts';
import { type Context, isComplete } from './context.ts';
import { checkSignatures } from './data/declare.ts';
import { deriveDatatype } from './data/derive.ts';
import { deriveMutual } from './data/mutual.ts';
import { defineProjections } from './data/record.ts';
import { fail } from './failure.ts';
import { stopAtKindHole } from './holes.ts';
import { resolve } from './names.ts';
import { defineFunctions, mayRecur, noteClauses, type Stated } from './patterns/functions.ts';
import { offerPrinciples } from './patterns/principle.ts';
import { checkClassifier, checkKind, checkType, inferKind } from './rules/classifiers.ts';
import { blameRewrites } from './rules/rho.ts';
import { check, infer } from './rules/terms.ts';
import { type Definition, Entry } from './scope.ts';
import { sortOf } from './sorts.ts';

/** Binds the parameters of a module, a datatype or a kind. */
export function bindParameters(context: Context, parameters: readonly Parameter[]): Context {
  return parameters.reduce((outer, { name, erased, classifier }) => {
    return outer.bind(declare(name.text, checkClassifier(outer, classifier), erased));
  }, context);
}

/** The functions of one definition: more than one, if they are mutual. */
export class DefinitionGroup {
  readonly members: readonly DefinitionInProgress[];

  /** `context` holds the module's parameters and nothing else. */
  constructor(
    private readonly context: Context,
    private readonly syntax: DeclarationOf<'definition'>,
  ) {
    this.members = [syntax, ...syntax.others].map(
      ({ name }) => new DefinitionInProgress(context, name),
    );
  }

  /** The kernel's definitions, unless something is still open. */
  check(): Head[] | undefined {
    const { context, syntax, members } = this;
    const bindings = [syntax, ...syntax.others];
    members.forEach((member, i) => member.checkSignature(bindings[i]!));
    try {
      const recurs = mayRecur(syntax);
      const stated = (): Stated[] => members.map((member, i) => member.stated(bindings[i]!));
      const plain = recurs ? undefined : members[0]!.checkBody(syntax);
      const heads = recurs
        ? defineFunctions(context, stated(), syntax.opaque)
        : plain && [syntax.hasMatch ? noteClauses(plain) : plain];
      if (heads && (recurs || syntax.hasMatch) && !syntax.opaque && !heads[0]!.isType)
        offerPrinciples(context, stated(), heads, recurs);
      return heads;
    } catch (error) {
      if (error instanceof Rejection) blameRewrites(context);
      throw error;
    }
  }
}

/** A definition in two halves, so that the first can stand if the second is faulty. */
export class DefinitionInProgress {
  private classifier: Term | undefined;
  private classifierIsComplete = false;

  /** `context` holds the module's parameters and nothing else. */
  constructor(
    private context: Context,
    private readonly name: Name,
  ) {}

  checkSignature({ parameters, classifier }: Pick<Binding, 'parameters' | 'classifier'>): void {
    this.context = bindParameters(this.context, parameters);
    if (!classifier) return;
    this.classifier = checkClassifier(this.context, classifier);
    this.classifierIsComplete = isComplete(this.context);
  }

  stated(binding: Binding): Stated {
    const { classifier, context, name } = this;
    if (classifier) return { binding, parameters: context.ownVariables(), classifier };
    return fail('cannot-infer', name, `${name.text} may call itself, so its type must be given.`);
  }

  /** The kernel's definition, unless something is still open. */
  checkBody({ body: written, opaque }: DeclarationOf<'definition'>): Head | undefined {
    const { context } = this;
    let body: Term;
    if (this.classifier) {
      if (!this.classifierIsComplete && sortOf(context, written) === 'type')
        stopAtKindHole(context, this.classifier);
      body = (isKind(this.classifier) ? checkType : check)(
        context,
        written,
        evaluate(this.classifier),
      );
    } else {
      const found = (sortOf(context, written) === 'type' ? inferKind : infer)(context, written);
      body = found.term;
      this.classifier = quoteShared(found.type);
      this.classifierIsComplete = isComplete(context);
    }
    if (!isComplete(context)) return undefined;
    context.job.at = this.name;
    const closed = (isKind(this.classifier) ? families : lambdas)(context.variables(), body);
    return define(this.name.text, this.closedClassifier(), closed, opaque);
  }

  /** A constant of the declared type, to stand in for a body that is unfinished or faulty. */
  assumed(): Head | undefined {
    if (!this.classifierIsComplete) return undefined;
    return assume(this.name.text, this.closedClassifier());
  }

  private closedClassifier(): Term {
    return quantify(this.context.variables(), this.classifier!, isKind(this.classifier!));
  }
}

/** The definition that an operator is to stand for. */
export function operatorTarget(context: Context, target: Name): Entry {
  const meaning = resolve(context, target);
  if (meaning instanceof Entry && meaning.definition.head) return meaning;
  if (!(meaning instanceof Entry))
    return new Entry({ name: meaning.name, path: '', parameters: [], head: meaning }, []);
  const message = `An operator stands for a defined term or type, and ${target.text} is not one.`;
  return fail('not-a-definition', target, message);
}

export function checkKindDefinition(
  context: Context,
  declaration: DeclarationOf<'kind'>,
): Definition['kind'] {
  const inner = bindParameters(context, declaration.parameters);
  const body = checkKind(inner, declaration.body);
  return isComplete(context) ? { parameters: inner.variables(), body } : undefined;
}

/** The types, their constructors, what is generated for them, and the projections of records. */
export function checkData(
  context: Context,
  declaration: DeclarationOf<'data'>,
): Head[] | undefined {
  const inner = bindParameters(context, declaration.parameters);
  const { members, signature } = checkSignatures(inner, declaration);
  if (!isComplete(context)) return undefined;
  context.job.at = declaration.name;
  let heads: Head[];
  if (members.length > 1) heads = deriveMutual(inner, members, signature);
  else {
    const { type, constructors, witnessType, witness, cast } = deriveDatatype(signature);
    heads = [type, ...constructors.map(({ head }) => head), witnessType, witness, cast];
  }
  return [declaration, ...declaration.others].reduce(
    (all, syntax) => all.concat(defineProjections(context, inner.ownVariables(), syntax, heads)),
    heads,
  );
}
