// Top-level declarations: each is elaborated, closed over its module's parameters, and handed to
// the kernel.

import { Rejection } from '../kernel/context.ts';
import { assume, define } from '../kernel/definitions.ts';
import { evaluate } from '../kernel/evaluate.ts';
import { isKind, type Term } from '../kernel/term.ts';
import type { Head } from '../kernel/value.ts';
import type { DeclarationOf, Expr, Name, Parameter } from '../syntax/tree.ts';
import { checkClassifier, checkKind, checkType, inferKind } from './rules/classifiers.ts';
import { type Context, isComplete } from './context.ts';
import { families, lambdas, quantify, quoteShared } from '../core/quote.ts';
import { declare } from '../core/substitute.ts';
import { checkSignature } from './data/declare.ts';
import { deriveDatatype } from './data/derive.ts';
import { stopAtKindHole } from './holes.ts';
import { fail } from './failure.ts';
import { resolve, sortOf } from './names.ts';
import { blameRewrites } from './rules/rho.ts';
import { type Definition, Entry } from './scope.ts';
import { check, infer } from './rules/terms.ts';

/** Binds the parameters of a module, a datatype or a kind. */
export function bindParameters(context: Context, parameters: readonly Parameter[]): Context {
  return parameters.reduce((outer, { name, erased, classifier }) => {
    return outer.bind(declare(name.text, checkClassifier(outer, classifier), erased));
  }, context);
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

  bindParameters(parameters: readonly Parameter[]): void {
    this.context = bindParameters(this.context, parameters);
  }

  checkClassifier(written: Expr): void {
    this.classifier = checkClassifier(this.context, written);
    this.classifierIsComplete = isComplete(this.context);
  }

  /** The kernel's definition, unless something is still open. */
  checkBody({ body: written, opaque }: DeclarationOf<'definition'>): Head | undefined {
    const { context } = this;
    let body: Term;
    if (this.classifier) {
      if (!this.classifierIsComplete && sortOf(context, written) === 'type')
        stopAtKindHole(this.classifier);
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
    try {
      return define(this.name.text, this.closedClassifier(), closed, opaque);
    } catch (error) {
      if (error instanceof Rejection) blameRewrites(context);
      throw error;
    }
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

/** The datatype, its constructors, `Is/D`, `is/D` and `to/D`. */
export function checkData(
  context: Context,
  declaration: DeclarationOf<'data'>,
): Head[] | undefined {
  const signature = checkSignature(bindParameters(context, declaration.parameters), declaration);
  if (!isComplete(context)) return undefined;
  context.job.at = declaration.name;
  const { type, constructors, witnessType, witness, cast } = deriveDatatype(signature);
  return [type, ...constructors.map(({ head }) => head), witnessType, witness, cast];
}
