// Core terms back to surface trees, with the names and the notation of one place in a file.

import { expanded } from '../../core/abbreviations.ts';
import { type Applied, functionOf, spineOf } from '../../core/applications.ts';
import { isTypeTerm } from '../../core/build.ts';
import { matcherOf } from '../../core/case-tree.ts';
import { erase } from '../../core/erase.ts';
import { sameTerm, someHead, someSubterm, usesBound } from '../../core/inspect.ts';
import { memo } from '../../core/memo.ts';
import { literalOf, literals } from '../../core/numerals.ts';
import { termOf } from '../../core/quote.ts';
import { roleOf } from '../../core/roles.ts';
import { mapLoose, typeApps } from '../../core/substitute.ts';
import { isGlobal } from '../../kernel/definitions.ts';
import { isKind, type Term, type TermOf } from '../../kernel/term.ts';
import type { Head } from '../../kernel/value.ts';
import { printExpr } from '../../print/print.ts';
import * as build from '../../syntax/build.ts';
import { NOTATION } from '../../syntax/notation.ts';
import { BUILT_IN, CONNECTIVES, joined } from '../../syntax/operators.ts';
import type { Argument, ArgumentMode, Expr, ExprOf, Name } from '../../syntax/tree.ts';
import { flatten } from '../../syntax/walk.ts';
import { connective, connectiveOf, endsNegation, EXISTS, targetOf } from '../connectives.ts';
import type { Context } from '../context.ts';
import { holeOf, isPlaceholder } from '../holes.ts';
import { spellings } from '../naturals.ts';
import { numeralOf } from '../notation.ts';
import { displayCases } from './clauses.ts';
import { endsInImplicit, implicitAmong, toldByTerms } from './inferable.ts';
import { displayMatch } from './matches.ts';

interface DisplayOptions {
  /** Also show what the elaborator put in: inferred type arguments, casts and annotations. */
  readonly explicit?: boolean;
  /** Show `zero` as `0` everywhere, and not just beside notation. */
  readonly isZeroNumeral?: boolean;
  /** Hide no argument that is kept, as the tree is to be elaborated and not read. */
  readonly isSource?: boolean;
  /** A subterm whose tree is to be kept in `watchedExpr`. */
  readonly watched?: Term;
}

/** On one line. */
export function show(context: Context, term: Term): string {
  return printExpr(new Display(context).expr(term), { width: Infinity });
}

interface LocalNames {
  readonly names: ReadonlyMap<Head, string>;
  readonly taken: ReadonlySet<string>;
}

/** A goal displays each of its hypotheses in one context, so the names are worked out once. */
const localNames = new WeakMap<Context, LocalNames>();

function localNamesIn(context: Context): LocalNames {
  const known = localNames.get(context);
  if (known) return known;
  const variables = context.variables().reverse();
  const written = new Set(variables.map((variable) => variable.name));
  const [names, taken] = [new Map<Head, string>(), new Set<string>()];
  for (const variable of variables) {
    let { name } = variable;
    if (name === '_' || taken.has(name)) {
      name = name === '_' ? 'x' : name;
      while (taken.has(name) || written.has(name) || context.scope.lookup(name)) name += "'";
    }
    names.set(variable, name);
    taken.add(name);
  }
  localNames.set(context, { names, taken });
  return { names, taken };
}

export class Display {
  watchedExpr: Expr | undefined;
  /** Whether an argument that is kept has been left out. */
  hasHidden = false;
  private readonly bound: { name: string; isType: boolean }[] = [];
  private readonly locals: LocalNames;
  private readonly fullNames = new Map<Head, string>();
  /** How many of the `bound` variables bear each name. */
  private readonly boundCounts = new Map<string, number>();

  constructor(
    private readonly context: Context,
    readonly options: DisplayOptions = {},
  ) {
    this.locals = localNamesIn(context);
  }

  private isTaken(name: string): boolean {
    return this.locals.taken.has(name) || !!this.boundCounts.get(name);
  }

  /** A variable that is shadowed or unnamed is shown under a fresh name, which is not in scope. */
  nameOf(head: Head): string {
    return this.locals.names.get(head) ?? this.context.scope.namesOf(head)[0]?.name ?? head.name;
  }

  /** For a pattern, where no variable hides a constructor. */
  labelOf(constructor: Head): string {
    return this.context.scope.namesOf(constructor)[0]?.name ?? this.fullNameOf(constructor);
  }

  private fullNameOf(head: Head): string {
    return memo(this.fullNames, head, () => this.context.scope.fullNameOf(head) ?? head.name);
  }

  expr(term: Term): Expr {
    const expr = this.treeOf(this.options.explicit ? expanded(term) : term);
    if (term === this.options.watched) this.watchedExpr = expr;
    return expr;
  }

  /** Runs `inside` under a binder of `body`, named so as to capture nothing. */
  under<T>(wanted: string, isType: boolean, body: Term, inside: (name: Name) => T): T {
    let name = wanted === '_' && usesBound(body) ? 'x' : wanted;
    while (name !== '_' && this.captures(name, body)) name += "'";
    this.bound.push({ name, isType });
    this.boundCounts.set(name, (this.boundCounts.get(name) ?? 0) + 1);
    const result = inside(build.identifier(name));
    this.boundCounts.set(name, this.boundCounts.get(name)! - 1);
    this.bound.pop();
    return result;
  }

  captures(name: string, body: Term): boolean {
    if (!this.isTaken(name) && !this.context.scope.lookup(name)) return false;
    // An answer to a query holds each numeral as a head that is named by its digits.
    const isInNumerals = name === NOTATION.zero || name === NOTATION.successor;
    let found = someHead(
      body,
      (head) =>
        this.nameOf(head) === name ||
        (isInNumerals && (literals.has(head) || /^\d/.test(head.name))),
    );
    mapLoose(body, (index, depth) => {
      found ||= index > 0 && this.bound.at(-index)?.name === name;
      return { tag: 'var', index: index + depth };
    });
    return found;
  }

  private treeOf(term: Term): Expr {
    if (this.options.isZeroNumeral && term.tag === 'ref' && this.means(NOTATION.zero, term))
      return build.numeral(0);
    const value = numeralOf(term);
    if (value !== undefined && this.readsAsNumeral(term, value)) return build.numeral(value);
    const literal = literalOf(term);
    if (
      literal &&
      this.means(NOTATION.successor, literal.naturals.suc.term) &&
      this.means(NOTATION.zero, literal.naturals.zero.term)
    )
      return build.numeral(literal.value);
    if (term.tag === 'ref' && (literal ?? spellings.has(term.head)))
      return this.expr(termOf(term.head.definition!));
    const { explicit } = this.options;
    switch (term.tag) {
      case 'var':
        return build.name(this.bound.at(-1 - term.index)?.name ?? '_');
      case 'ref':
      case 'app':
      case 'erasedApp':
      case 'typeApp':
        return this.application(term);
      case 'star':
        return build.star();
      case 'pi':
        return this.functionType(term);
      case 'iota':
      case 'family':
        return this.binder(term.tag === 'iota' ? 'ι' : 'λ', term, term.domain);
      case 'lam':
      case 'erasedLam':
        return this.binder(term.tag === 'lam' ? 'λ' : 'Λ', term);
      case 'equation':
        return build.infix('≃', this.erased(term.left), this.erased(term.right));
      case 'pair':
        return build.pair(this.expr(term.first), this.expr(term.second));
      case 'view':
        return build.view(this.expr(term.pair), term.index);
      case 'beta': {
        const { witness } = term;
        const isDefault =
          witness.tag === 'lam' && witness.body.tag === 'var' && witness.body.index === 0;
        return build.beta(isDefault ? undefined : this.erased(witness));
      }
      case 'rho': {
        const guide = explicit
          ? this.under('x', false, term.guide, (name) => ({ name, type: this.expr(term.guide) }))
          : undefined;
        return build.rho(this.expr(term.proof), this.expr(term.body), { guide });
      }
      case 'phi': {
        const erasure = this.erased(term.erasure);
        // The proof behind a match is made of definitions that have no names.
        if (term.inferred && (!explicit || matcherOf(functionOf(term.erasure)))) return erasure;
        return build.phi(this.expr(term.proof), this.expr(term.typed), erasure);
      }
      case 'symmetry':
        return build.symmetry(this.expr(term.proof));
      case 'delta':
        return build.delta(undefined, this.expr(term.proof));
      case 'chi':
        if (term.inferred && !explicit) return this.expr(term.body);
        return build.chi(this.expr(term.type), this.expr(term.body));
      case 'let': {
        const isType = term.classifier !== undefined && isKind(term.classifier);
        const classifier = term.classifier && this.expr(term.classifier);
        const value = this.expr(term.value);
        const erased = term.erased && !isType;
        return this.under(term.name, isType, term.body, ({ text }) =>
          build.local(text, classifier, value, this.expr(term.body), erased),
        );
      }
    }
  }

  /** A numeral is made of whichever `suc` and `zero` are in scope where it is read. */
  private readsAsNumeral(term: Term, value: number): boolean {
    let successor = term;
    for (let i = 0; i < value; i++) {
      if (term.tag !== 'app') term = erase(term);
      if (term.tag !== 'app') return false;
      [successor, term] = [term.fn, term.argument];
    }
    return this.means(NOTATION.successor, successor) && this.means(NOTATION.zero, term);
  }

  private means(name: string, term: Term): boolean {
    if (this.bound.some((variable) => variable.name === name)) return false;
    const entry = this.context.scope.lookup(name);
    const meaning = this.context.lookupLocal(name) ?? (entry?.definition.head && entry.typed);
    return meaning !== undefined && sameTerm(erase(meaning.term), erase(term));
  }

  private erased(term: Term): Expr {
    const expr = this.expr(erase(term));
    if (term === this.options.watched) this.watchedExpr = expr;
    return expr;
  }

  private binder(
    symbol: ExprOf<'binder'>['symbol'],
    { name, body }: { name: string; body: Term },
    domain?: Term,
  ): Expr {
    const classifier = domain && this.expr(domain);
    return this.under(name, domain !== undefined && isKind(domain), body, ({ text }) =>
      build.binder(symbol, text, classifier, this.expr(body)),
    );
  }

  private functionType(term: TermOf<'pi'>): Expr {
    const { erased, domain, body } = term;
    if (usesBound(body) || (erased && isKind(domain)))
      return this.binder(erased ? '∀' : 'Π', term, domain);
    const left = this.expr(domain);
    const right = this.under('_', false, body, () => this.expr(body));
    const isNegation = !erased && right.kind === 'name' && right.text === NOTATION['≠'];
    if (isNegation && endsNegation(body)) return build.negation(left);
    if (isNegation && left.kind === 'infix' && left.operator === '≃')
      return joined(left.left, '≠', BUILT_IN['≠'], left.right);
    return build.infix(erased ? '➾' : '➔', left, right);
  }

  private application(term: Term): Expr {
    const { fn, args } = spineOf(term);
    if (fn.tag === 'ref' && connectiveOf(fn.head)) return this.connective(fn.head, args);
    let head: Expr;
    let used = 0;
    if (fn.tag !== 'ref' || literals.has(fn.head) || spellings.has(fn.head)) head = this.expr(fn);
    else [head, used] = this.reference(fn.head, args);
    const implicit = fn.tag === 'ref' ? implicitAmong(fn.head, args) : [];
    const hidden = fn.tag === 'ref' ? this.hiddenAmong(fn.head, args, used, implicit) : [];
    const applied = args.slice(used).reduce((inner, each) => {
      if (hidden.includes(each) || (each.inferred && !this.options.explicit)) return inner;
      const value = this.expr(each.argument);
      if (implicit.includes(each)) return build.apply(inner, build.given(value));
      return build.apply(inner, value, this.modeOf(each.node));
    }, head);
    return fn.tag === 'ref' ? this.withNotation(fn.head, args.slice(0, used), applied) : applied;
  }

  private hiddenAmong(
    head: Head,
    args: readonly Applied[],
    used: number,
    implicit: Applied[],
  ): Applied[] {
    const { explicit, isSource, watched } = this.options;
    if (explicit === true || isSource) return [];
    const isBetween =
      args.length === used + 2 && head.isType && this.context.scope.operatorFor(head);
    const hidden = [
      ...(endsInImplicit(head, args) ? [] : implicit),
      ...(isBetween ? [] : toldByTerms(head, args, used)),
    ];
    if (watched && hidden.some(({ argument }) => someSubterm(argument, (part) => part === watched)))
      return [];
    this.hasHidden ||= hidden.length > 0;
    return hidden;
  }

  /** Where the symbol has another meaning, the type that it stands for. */
  private connective(head: Head, applied: readonly Applied[]): Expr {
    const { scope } = this.context;
    const symbol = connectiveOf(head)!;
    const text = symbol === '∃' ? EXISTS : symbol;
    const target = targetOf(text)!;
    const entry =
      scope.lookup(text) ??
      (this.isTaken(target) ? undefined : connective(text, scope.lookup(target)));
    if (
      entry?.definition.head === head &&
      importedPrefix(spineOf(entry.typed.term).args, applied) === applied.length - 2
    ) {
      const [left, right] = applied.slice(-2).map(({ argument }) => this.expr(argument)) as [
        Expr,
        Expr,
      ];
      if (symbol !== '∃') return joined(left, symbol, CONNECTIVES.get(symbol)!, right);
      if (right.kind === 'binder')
        return { ...right, symbol: 'Σ', isExists: true, classifier: left };
    }
    return this.expr(
      typeApps(
        termOf(head.definition!),
        applied.map(({ argument }) => argument),
      ),
    );
  }

  private modeOf(node: Applied['node']): ArgumentMode {
    if (node.tag === 'erasedApp') return node.ofType ? 'type' : 'erased';
    const { argument } = node;
    const isType =
      argument.tag === 'var' ? this.bound.at(-1 - argument.index)?.isType : isTypeTerm(argument);
    return isType ? 'type' : 'plain';
  }

  /** The head, and how many of the arguments it already stands for. */
  private reference(head: Head, args: readonly Applied[]): [Expr, number] {
    const hole = holeOf(head);
    if (hole) return [build.hole(this.context.labelOf(hole)), hole.variables.length];
    if (isPlaceholder(head)) return [build.hole(), 0];
    if (!isGlobal(head)) return [build.name(this.nameOf(head)), 0];
    const role = roleOf(head.term);
    const match = role?.kind === 'match' && displayMatch(this, role, args);
    if (match) return match;
    const matcher = matcherOf(head.term);
    const cases = matcher && displayCases(this, matcher, args);
    if (cases) return cases;
    let best = { name: head.name, used: -1 };
    for (const { name, entry } of this.context.scope.namesOf(head)) {
      const used = importedPrefix(spineOf(entry.typed.term).args, args);
      if (used > best.used && !this.isTaken(name)) best = { name, used };
    }
    // Each short name is hidden, or stands for other arguments of the module, or there is none.
    if (best.used < 0) best = { name: this.fullNameOf(head), used: 0 };
    return [build.name(best.name), best.used];
  }

  /** `call`, in which the name of `head` stands for `supplied` too, in the notation for it. */
  withNotation(head: Head, supplied: readonly Applied[], call: Expr): Expr {
    const { scope } = this.context;
    const { head: fn, args } = flatten(call);
    const name = fn.kind === 'name' && !this.isTaken(fn.text) && scope.lookup(fn.text) && fn.text;
    const isFree = (text: string): boolean => !this.isTaken(text) && !!scope.lookup(text);
    if (name === NOTATION.nil && args.length === 0 && isFree(NOTATION.cons))
      return build.sequence('list', []);
    const isMarked = ({ mode, value }: Argument): boolean =>
      mode === 'erased' || value.kind === 'given';
    if (args.length !== 2 || args.some(isMarked)) return call;
    // Beside notation, `zero` is written as the other numerals are.
    const isZero = (expr: Expr): boolean =>
      expr.kind === 'name' && expr.text === NOTATION.zero && isFree(expr.text);
    const [left, right] = args.map(({ value }) => {
      const operand = isZero(value) ? build.numeral(0) : value;
      if (value === this.watchedExpr) this.watchedExpr = operand;
      return operand;
    }) as [Expr, Expr];
    if (args.every(({ mode }) => mode === 'type')) {
      if (name === NOTATION.Σ && right.kind === 'binder')
        return { ...right, symbol: 'Σ', classifier: left };
      const symbol = (['×', '+'] as const).find((each) => NOTATION[each] === name);
      if (symbol) return joined(left, symbol, BUILT_IN[symbol], right);
    }
    if (!head.isType && args.some(({ mode }) => mode === 'type')) return call;
    if (name === NOTATION.cons && right.kind === 'list')
      return build.sequence('list', [left, ...right.items]);
    if (name === NOTATION.pair)
      return build.sequence('tuple', [left, ...(right.kind === 'tuple' ? right.items : [right])]);
    const operator = scope.operatorFor(head);
    // Between types, a `+` is read as their sum.
    if (!operator || (head.isType && operator.definition.name === '+')) return call;
    const own = spineOf(operator.meaning.typed.term).args;
    const isSame = importedPrefix(own, supplied) === supplied.length;
    const { name: symbol, operator: declared } = operator.definition;
    return isSame ? joined(left, symbol, declared!.fixity, right) : call;
  }
}

/** How many of `args` an import supplies, or -1 if it supplies others. Erased ones may be gone. */
function importedPrefix(supplied: readonly Applied[], args: readonly Applied[]): number {
  let used = 0;
  for (const { argument, erased } of supplied) {
    const actual = args[used];
    if (erased && !actual?.erased) continue;
    if (!actual || !sameTerm(erase(actual.argument), erase(argument))) return -1;
    used++;
  }
  return used;
}
