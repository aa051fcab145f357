// A normal form folded back, through its type, to constructors and numerals.

import { applicationOf, headOf } from '../core/applications.ts';
import { apps, beta, identity, lam, newestOf, termsOf } from '../core/build.ts';
import { erase } from '../core/erase.ts';
import { mentions, sameTerm } from '../core/inspect.ts';
import { classifierOf, quote } from '../core/quote.ts';
import { unfoldsVisible } from '../core/reduce.ts';
import { abstract, declare, instantiate, variableOf } from '../core/substitute.ts';
import { keeping, openTelescope } from '../core/telescope.ts';
import type { Context } from '../elaborate/context.ts';
import { makersOf } from '../elaborate/datatypes/makers.ts';
import { constructorsOf } from '../elaborate/datatypes/view.ts';
import { Unifier } from '../elaborate/infer/unify.ts';
import { shapeOf, unfolded } from '../elaborate/unfolding.ts';
import { attempt } from '../kernel/budget.ts';
import type { Term, TermOf } from '../kernel/term.ts';
import type { Head } from '../kernel/value.ts';
import { NOTATION } from '../syntax/notation.ts';
import { ELLIPSIS, label, Numerals, ROOM } from './abridge.ts';
import { matchFields } from './fields.ts';
import { Machine } from './machine.ts';

/** A way to build values of one type. */
interface Builder {
  /** Erased, over `fields`. */
  readonly value: Term;
  readonly fields: readonly Head[];
  readonly types: readonly Term[];
  /** The normal form of `value`; null if it could match anything, or is slow to find. */
  pattern?: Term | null;
}

const FUEL_PER_PATTERN = 20_000;

const isNumeral = (term: Term): term is TermOf<'ref'> =>
  term.tag === 'ref' && /^\d+$/.test(term.head.name);

export class ValueFolder {
  /** The constructors that were used, each with its number of arguments. */
  readonly used = new Map<Head, number>();
  /** Whether a variable is taken apart somewhere, which lays its type's encoding bare. */
  showsEncoding = false;
  private room = ROOM;
  private readonly known: { type: Term; builders: Builder[] }[] = [];
  private readonly numerals: Numerals | undefined;

  constructor(private readonly context: Context) {
    this.numerals = Numerals.in(context);
  }

  /** With no type to go by, only a numeral is recognised. */
  fold(normal: Term, type: Term | undefined): Term {
    if (isNumeral(normal)) return normal;
    if (type) return this.typed(normal, type);
    const zero = this.numerals && this.context.scope.lookup(NOTATION.zero);
    const guess = zero && this.constructed(normal, quote(zero.typed.type));
    if (guess?.tag === 'ref') return guess;
    this.showsEncoding = newestOf(normal) >= 0;
    return normal;
  }

  private typed(normal: Term, type: Term): Term {
    if (normal.tag === 'ref') return normal;
    if (this.room-- <= 0) return ELLIPSIS;
    if (normal.tag !== 'lam') return this.stuck(normal);
    const constructed = this.constructed(normal, type);
    if (constructed) return constructed;

    const shape = shapeOf(this.context, type);
    if (shape.tag === 'equation' && sameTerm(normal, identity)) return beta();
    if (shape.tag === 'iota') return this.typed(normal, shape.domain);
    if (shape.tag !== 'pi') return normal;
    const variable = declare(normal.name, shape.domain, shape.erased);
    const result = instantiate(shape.body, variable.term);
    if (shape.erased) return this.typed(normal, result);
    const body = this.typed(instantiate(normal.body, variable.term), result);
    // `λ n. suc n` is `suc`, but `λ s z. s z` keeps the shape that its type gives it.
    const isEta =
      body.tag === 'app' &&
      body.argument === variable.term &&
      this.used.has(headOf(body)!) &&
      !mentions(body.fn, variable);
    return isEta ? body.fn : lam(normal.name, abstract(body, variable));
  }

  /** A variable or an opaque definition, applied. */
  private stuck(normal: Term): Term {
    const { fn, args } = applicationOf(normal);
    if (fn.tag !== 'ref' || !fn.head.classifier) return normal;
    const expose = (rest: Term): Term => shapeOf(this.context, rest);
    const opened = keeping(classifierOf(fn.head), args.length, { expose });
    this.showsEncoding ||= !opened;
    const kept = opened?.variables.filter(({ erased }) => !erased);
    return kept
      ? apps(
          fn,
          kept.map((x, i) => this.typed(args[i]!, classifierOf(x))),
        )
      : normal;
  }

  private constructed(normal: Term, type: Term): Term | undefined {
    const builders = this.buildersOf(type);
    const { numerals } = this;
    let layer = this.open(normal, builders);
    if (!layer) return undefined;

    // Successors are counted in a loop: there may be very many, and a numeral takes no room.
    let successors = 0;
    while (numerals && layer && this.isSuccessor(layer.builder)) {
      successors++;
      normal = layer.parts[0]!;
      layer = this.open(normal, builders);
    }
    if (numerals && layer && sameTerm(layer.builder.value, numerals.zero)) {
      return label(String(successors));
    }
    if (successors > 0 && isNumeral(normal))
      return label(String(BigInt(normal.head.name) + BigInt(successors)));
    if (successors > 0) {
      let term = successors > this.room ? ELLIPSIS : this.typed(normal, type);
      for (let i = Math.min(successors, ROOM); i > 0; i--) term = apps(numerals!.suc, [term]);
      return term;
    }

    const { builder, parts } = layer!;
    const { fn, args } = applicationOf(builder.value);
    const folded = args.map((argument) => {
      const i = builder.fields.findIndex(({ term }) => term === argument);
      return i < 0 ? argument : this.typed(parts[i]!, builder.types[i]!);
    });
    return apps(fn, folded);
  }

  private isSuccessor({ value, fields }: Builder): boolean {
    return fields.length === 1 && value.tag === 'app' && sameTerm(value.fn, this.numerals!.suc);
  }

  private open(
    normal: Term,
    builders: readonly Builder[],
  ): { builder: Builder; parts: Term[] } | undefined {
    if (normal.tag !== 'lam') return undefined;
    for (const builder of builders) {
      if (builder.pattern === undefined) builder.pattern = this.patternOf(builder);
      const { pattern, fields, value } = builder;
      const parts = pattern && matchFields(pattern, fields, normal, this.context.opacity);
      if (!parts) continue;
      this.used.set(headOf(value)!, applicationOf(value).args.length);
      return { builder, parts };
    }
    return undefined;
  }

  private patternOf({ value, fields }: Builder): Term | null {
    const machine = new Machine(unfoldsVisible(this.context.opacity));
    const pattern = attempt(FUEL_PER_PATTERN, () => machine.normalise(value));
    let body = pattern;
    while (body?.tag === 'lam') body = body.body;
    return !body || fields.includes(headOf(body)!) ? null : pattern!;
  }

  private buildersOf(type: Term): Builder[] {
    let builders = this.known.findLast((each) => sameTerm(each.type, type))?.builders;
    if (!builders) {
      builders =
        constructorsOf(this.context, type)?.map(({ value, fields }) =>
          builderOf(value, fields, classifierOf),
        ) ?? makersFor(this.context, type);
      this.known.push({ type, builders });
    }
    return builders;
  }
}

function builderOf(value: Term, all: readonly Head[], typeOf: (field: Head) => Term): Builder {
  const erasure = erase(value);
  // A principle's case may take a field erased, as in `∀ m. P m ➔ P (S m)`, that the value keeps.
  const fields = all.filter((field) => mentions(erasure, field));
  return { value: erasure, fields, types: fields.map(typeOf) };
}

/**
 * For a type with no eliminator: the definitions that return it, or what it abbreviates. The
 * earliest come first, because the others are made from them.
 */
function makersFor(context: Context, type: Term): Builder[] {
  const builders: Builder[] = [];
  for (let form: Term | undefined = type; form; form = unfolded(context, form)) {
    const former = headOf(form);
    for (const head of former?.definition ? makersOf(context.scope, former) : []) {
      const { term, type: whole } = context.scope.namesOf(head)[0]!.entry.typed;
      const unifier = new Unifier(context);
      const { variables, result } = openTelescope(quote(whole), {
        bind: (pi) => (pi.erased ? unifier.bind(pi) : variableOf(pi)),
      });
      const fields = variables.filter(({ erased }) => !erased);
      // Only the type arguments matter: it is the normal form that tells constructors apart.
      const wanted = applicationOf(form).args;
      applicationOf(result).args.forEach((x, i) => wanted[i] && unifier.unify(x, wanted[i]));
      const value = apps(term, termsOf(fields));
      builders.push(builderOf(value, fields, (field) => unifier.typeOf(field)));
    }
  }
  return builders;
}
