// Smart unfolding, which keeps terms readable. A function unfolds only where a constructor meets it,
// by an equation such as `add (suc m) n = suc (add m n)`. These equations are found by running the
// definition on variables and folding its name back in. Both sides convert, so no proof is needed.

import { applicationOf, headOf } from '../../core/applications.ts';
import * as core from '../../core/build.ts';
import { termsOf } from '../../core/build.ts';
import {
  asConstructed,
  functions,
  hasClauses,
  matchers,
  type Progress,
} from '../../core/case-tree.ts';
import { erase } from '../../core/erase.ts';
import { someHead } from '../../core/inspect.ts';
import { asSuccessor, LARGEST_COUNTED, literalOf, literals } from '../../core/numerals.ts';
import {
  constructedAs,
  constructorOf,
  erasureOf,
  stepByClauses,
  unfoldsNothing,
  weakHeadNormal,
} from '../../core/reduce.ts';
import { type Datatype, roleOf } from '../../core/roles.ts';
import { mapOpened, replace, substitute } from '../../core/substitute.ts';
import type { Context } from '../../elaborate/context.ts';
import { resultOf } from '../../elaborate/datatypes/makers.ts';
import { datatypeOfConstructor } from '../../elaborate/datatypes/view.ts';
import { Unifier } from '../../elaborate/infer/unify.ts';
import { isVariable } from '../../elaborate/names.ts';
import { scoped } from '../../elaborate/scoped.ts';
import { spend } from '../../kernel/budget.ts';
import { isFolded } from '../../kernel/convert.ts';
import { isGlobal } from '../../kernel/definitions.ts';
import { isKind, type Term } from '../../kernel/term.ts';
import type { Head } from '../../kernel/value.ts';
import { calculation, staysFolded } from '../arithmetic.ts';
import { arityOf, awaitedBy, callOn, computesAlike, isFunction, variablesFor } from './calls.ts';
import { deriveEquation, type Equation, type Pattern } from './equations.ts';

interface Behaviour {
  readonly root: Pattern;
  /** The argument that it returns unchanged, as a cast does; else -1. */
  readonly returns: number;
  readonly isValueWith: boolean[];
}

const DEEPEST_PATTERN = 12;
/** Looking at one call takes about as long as this many of the kernel's steps. */
const STEPS_FOR_A_CALL = 40;

/** By scope, since an equation is stated with the constructors that have a name there. */
const behavioursIn = scoped(() => new WeakMap<Head, Behaviour>());

/**
 * `shown` keeps to what can be written in the context. `open` also unfolds definitions that only
 * abbreviate other calls. `inner` serves for finding equations, and passes through anything.
 */
type Transparency = 'shown' | 'open' | 'inner';

export class Unfolder {
  /** Arithmetic on larger numbers is left as it is, since the kernel would count through them. */
  largestCounted = LARGEST_COUNTED;
  private readonly known = new Map<Term, Term>();
  private readonly behaviours: WeakMap<Head, Behaviour>;
  private readonly writable = new Map<Equation, boolean>();
  private readonly abbreviations = new Map<Head, boolean>();
  private innerUnfolder: Unfolder | undefined;

  constructor(
    private readonly context: Context,
    private readonly transparency: Transparency = 'shown',
    /** Definitions to be replaced by others that compute alike. */
    private readonly synonyms: ReadonlyMap<Head, Term> = new Map(),
    /** The definitions that lemmas speak of. */
    private readonly subjects: ReadonlySet<Head> = new Set(),
  ) {
    this.behaviours = behavioursIn(context);
  }

  /** One that computes terms which differ as written. */
  unifier(): Unifier {
    return new Unifier(this.context, (term) => this.term(term));
  }

  /** Computes the terms in a type. Returns `type` itself if there is nothing to compute. */
  type(type: Term): Term {
    if (isKind(type)) return type;
    return mapOpened(type, (part) => {
      if (core.isTypeTerm(part) || isKind(part)) return this.type(part);
      const erased = erase(part);
      const result = this.term(erased);
      return result === erased ? part : result;
    });
  }

  /** For an erased term. Returns `term` itself if there is nothing to compute. */
  term(term: Term): Term {
    if (term.tag === 'ref' && !term.head.definition) return term;
    let result = this.known.get(term);
    if (result) return result;
    spend(STEPS_FOR_A_CALL);
    const written = applicationOf(term);
    const { fn, args } = weakHeadNormal(term, unfoldsNothing);
    if (fn.tag === 'lam') result = mapOpened(fn, (body) => this.term(body));
    else {
      const parts = args.map((argument) => this.term(argument));
      const next = this.step(fn, parts);
      const isSame =
        fn === written.fn &&
        parts.length === written.args.length &&
        parts.every((part, i) => part === written.args[i]);
      result = next ? this.term(next) : isSame ? term : core.apps(fn, parts);
    }
    this.known.set(term, result).set(result, result);
    return result;
  }

  /** One use of an equation at the head. With `mayMatch`, even one that only leads to a `μ'`. */
  step(fn: Term, args: readonly Term[], mayMatch = false): Term | undefined {
    if (fn.tag !== 'ref' || literals.has(fn.head)) return undefined;
    const role = roleOf(fn);
    if (role?.kind === 'match') return args[0] && this.match(fn, role.datatype, args);
    const { head } = fn;
    const sum = this.isVisible(head) && calculation(this.context, core.apps(fn, args));
    if (sum) return sum.size <= this.largestCounted ? sum.term() : undefined;
    if (!mayMatch && staysFolded(this.context, head, args, this.largestCounted)) return undefined;
    if (hasClauses(head)) {
      const result = this.byClauses(head, args)?.result;
      return result && (this.transparency === 'inner' || this.canWrite(result))
        ? result
        : undefined;
    }
    const arity = arityOf(head);
    if (role || !this.isVisible(head) || args.length < arity) return undefined;

    const synonym = this.synonyms.get(head);
    if (synonym) return core.apps(synonym, args);
    const { root, returns } = this.behaviourOf(head);
    const rest = args.slice(arity);
    if (returns >= 0) return core.apps(args[returns]!, rest);
    if (root.awaits === 'value' && rest.length > 0) return core.apps(erasureOf(head), args);
    const bindings = new Map(root.variables.map((variable, i) => [variable, args[i]!]));
    const use = (pattern: Pattern): Term | undefined => {
      const equation = this.equationOf(head, pattern);
      if (!equation) return undefined;
      const role = roleOf(applicationOf(equation.result).fn);
      const isBlocked =
        equation.isBlocked && !(mayMatch && role?.kind === 'match' && !role.recursive);
      if (!this.mayUse(equation, isBlocked)) return undefined;
      return core.apps(substitute(equation.result, bindings), rest);
    };
    if (this.transparency === 'open' && !this.abbreviations.has(head))
      this.abbreviations.set(head, this.abbreviates(head));
    if (this.abbreviations.get(head)) return use(root);

    for (let pattern = root, depth = 0; depth < DEEPEST_PATTERN; depth++) {
      const { awaits } = pattern;
      if (typeof awaits !== 'object' || !bindings.has(awaits)) return undefined;
      const actual = asSuccessor(bindings.get(awaits)!);
      if (literalOf(actual)) return undefined;
      if (pattern === root && arityOf(awaits) > 0 && isFunction(actual)) return use(root);
      if (!this.isValue(actual)) return undefined;
      const value = applicationOf(actual);
      const refined = this.refine(head, pattern, headOf(actual)!, value.args.length);
      refined.fields.forEach((field, i) => bindings.set(field, value.args[i]!));
      const result = use((pattern = refined.pattern));
      if (result) return result;
    }
    return undefined;
  }

  /** Whether an erased term is a constructor, or a name for one, with its arguments. */
  isValue(term: Term): boolean {
    const { fn, args } = applicationOf(term);
    if (fn.tag !== 'ref') return false;
    if (literals.has(fn.head)) return true;
    const role = roleOf(fn);
    if (role || !this.isVisible(fn.head)) return role?.kind === 'constructor';
    // What follows its first constructor may have no form that could be shown.
    if (functions.get(fn.head)?.equation) return false;
    const { isValueWith } = this.behaviourOf(fn.head);
    return (isValueWith[args.length] ??=
      awaitedBy(callOn(fn.head, variablesFor(fn.head, args.length)), this.context.opacity) ===
      'value');
  }

  /** The argument whose constructor an erased call waits for, if it is stuck on one. */
  blocker(term: Term): Term | undefined {
    const { fn, args } = applicationOf(term);
    if (fn.tag !== 'ref') return undefined;
    if (roleOf(fn)) return roleOf(fn)?.kind === 'match' ? args[0] : undefined;
    if (hasClauses(fn.head)) return this.byClauses(fn.head, args)?.blocker;
    if (!this.isVisible(fn.head) || args.length < arityOf(fn.head)) return undefined;
    let pattern = this.behaviourOf(fn.head).root;
    const bindings = new Map(pattern.variables.map((variable, i) => [variable, args[i]!]));
    for (let depth = 0; depth < DEEPEST_PATTERN; depth++) {
      const actual = typeof pattern.awaits === 'object' ? bindings.get(pattern.awaits) : undefined;
      if (!actual || !this.isValue(actual)) return actual;
      if (literalOf(actual)) return undefined;
      const { args: parts } = applicationOf(actual);
      const refined = this.refine(fn.head, pattern, headOf(actual)!, parts.length);
      refined.fields.forEach((field, i) => bindings.set(field, parts[i]!));
      pattern = refined.pattern;
    }
    return undefined;
  }

  /** Whether each definition in `term` has a name here. */
  canWrite(term: Term): boolean {
    const lacksName = (head: Head): boolean =>
      isGlobal(head) &&
      roleOf(head.term)?.kind !== 'match' &&
      !matchers.has(head) &&
      !literals.has(head) &&
      this.context.scope.namesOf(head).length === 0;
    return !someHead(term, lacksName);
  }

  private get inner(): Unfolder {
    return (this.innerUnfolder ??=
      this.transparency === 'inner' ? this : new Unfolder(this.context, 'inner'));
  }

  private byClauses(head: Head, args: readonly Term[]): Progress | undefined {
    if (!this.isVisible(head)) return undefined;
    return stepByClauses(head, args, (written, variants) => {
      const value = this.term(written);
      const found = asConstructed(value, variants);
      if (found ?? !this.isValue(value)) return found;
      return constructedAs(value, variants, (each) => this.isVisible(each));
    });
  }

  isVisible(head: Head): boolean {
    // A restated variable unfolds to the one that it hides.
    return !head.isType && isFolded(head.value, this.context.opacity) && !isVariable(head);
  }

  private match(
    fn: Term,
    datatype: Datatype,
    [scrutinee, ...rest]: readonly Term[],
  ): Term | undefined {
    if (rest.length < datatype.constructors.length) return undefined;
    const value = applicationOf(scrutinee!);
    // A scrutinee that has only now become a constructor takes another round.
    if (constructorOf(value, datatype)) return core.apps(fn, [scrutinee!, ...rest]);
    if (roleOf(value.fn) || !this.isValue(scrutinee!)) return undefined;
    return core.apps(fn, [core.apps(erasureOf(headOf(scrutinee!)!), value.args), ...rest]);
  }

  private mayUse(equation: Equation, isBlocked = equation.isBlocked): boolean {
    if (isBlocked) return false;
    if (this.transparency === 'inner') return true;
    if (!this.writable.has(equation)) this.writable.set(equation, this.canWrite(equation.result));
    return !equation.isRaw && this.writable.get(equation)!;
  }

  /** Whether the body is made of whole calls alone, and is no constructor's. */
  private abbreviates(head: Head): boolean {
    const { root } = this.behaviourOf(head);
    const equation = this.equationOf(head, root);
    if (!equation || !this.mayUse(equation)) return false;
    const isPlain = (term: Term): boolean => {
      const { fn, args } = applicationOf(term);
      if (fn.tag !== 'ref' || roleOf(fn)?.kind === 'match') return false;
      const isPassedOn = args.length === 0 && root.variables.includes(fn.head);
      return isPassedOn || (args.length === arityOf(fn.head) && args.every(isPlain));
    };
    const callee = headOf(equation.result);
    // Lemmas about `and` are of no use once it has become the conditional that defines it.
    const isEliminator = callee && isGlobal(callee) && resultOf(callee).tag === 'var';
    if (isEliminator && this.subjects.has(head)) return false;
    return isPlain(equation.result) && !datatypeOfConstructor(this.context, head);
  }

  private behaviourOf(head: Head): Behaviour {
    let definition = this.behaviours.get(head);
    if (definition) return definition;
    const variables = variablesFor(head, arityOf(head));
    const root = this.pattern(head, termsOf(variables), variables, []);
    const { awaits } = root;
    const returnsIt =
      typeof awaits === 'object' &&
      computesAlike(callOn(head, variables), awaits.term, this.context.opacity);
    definition = { root, returns: returnsIt ? variables.indexOf(awaits) : -1, isValueWith: [] };
    this.behaviours.set(head, definition);
    return definition;
  }

  private pattern(head: Head, args: Term[], variables: Head[], fields: Head[]): Pattern {
    const awaits = awaitedBy(core.apps(head.term, args), this.context.opacity);
    return { args, variables, fields, awaits, refinements: new Map() };
  }

  private refine(
    head: Head,
    pattern: Pattern,
    constructor: Head,
    count: number,
  ): { pattern: Pattern; fields: Head[] } {
    const key = `${constructor.order} ${count}`;
    let refined = pattern.refinements.get(key);
    if (refined) return refined;
    const awaited = pattern.awaits as Head;
    const fields = variablesFor(constructor, count);
    const args = pattern.args.map((argument) =>
      replace(argument, awaited, callOn(constructor, fields)),
    );
    const renew = (old: readonly Head[]): Head[] => [
      ...old.filter((x) => x !== awaited),
      ...fields,
    ];
    refined = {
      pattern: this.pattern(head, args, renew(pattern.variables), renew(pattern.fields)),
      fields,
    };
    pattern.refinements.set(key, refined);
    return refined;
  }

  private equationOf(head: Head, pattern: Pattern): Equation | null {
    if (pattern.equation !== undefined) return pattern.equation;
    pattern.equation = null;
    try {
      return (pattern.equation = deriveEquation(
        this.context,
        this.inner,
        head,
        this.behaviourOf(head).root,
        pattern,
      ));
    } finally {
      // Work that was cancelled or ran out must be done again next time.
      pattern.equation ??= undefined;
    }
  }
}
