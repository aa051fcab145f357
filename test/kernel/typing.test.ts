import test from 'ava';
import { OutOfFuel } from '../../src/kernel/budget.ts';
import { Rejection } from '../../src/kernel/context.ts';
import { assume, isProved } from '../../src/kernel/definitions.ts';
import { Head } from '../../src/kernel/value.ts';
import {
  all,
  app,
  arrow,
  at,
  B,
  beta,
  build,
  chi,
  defined,
  delta,
  eq,
  erased,
  family,
  I,
  inferred,
  iota,
  lam,
  Lam,
  letIn,
  metered,
  no,
  omega,
  pair,
  phi,
  pi,
  rho,
  star,
  sym,
  Top,
  view,
  Void,
  yes,
} from './terms.ts';
import { accepts, rejects } from './verdicts.ts';

const DIFFER = /classifiers differ/;
const ERASURES = /erasures differ/;
const ERASED = /erased variable/;
const Pred = arrow(B, star);
/** `Π a : B. Π b : B. Π e : {a ≃ b}. body`, and its proof. */
const givenEqual = (type, body) => [
  pi('a', B, pi('b', B, pi('e', eq('a', 'b'), type))),
  lam('a', lam('b', lam('e', body))),
];
const givenPredicate = (type, body) => [all('P', Pred, type), Lam('P', body)];

// Scope
rejects('an index that nothing binds', B, 'nowhere', /out of scope/);
rejects(
  'a head that it did not check',
  Void,
  new Head('forged', { classifier: Void.value }),
  /not a checked/,
);
rejects('such a head in an equation', star, eq(new Head('forged'), I), /not a checked/);
rejects('a type as a term', all('X', star, 'X'), Lam('X', 'X'), /is a type/);
rejects('a term as a type', star, pi('x', B, 'x'), /is a term/);

// Kinds
accepts(
  'kinds over terms and types',
  pi('X', star, arrow('X', star)),
  family('X', star, family('x', 'X', 'X')),
);
rejects('∀ in a kind', all('X', star, star), family('X', star, 'X'), /no erased quantifier/);
rejects('a kind with a term for a domain', arrow(yes, star), family('x', B, B), /is a term/);
rejects('★ of kind ★', star, star, /not a type/);
rejects('a declared type of a higher kind', defined(Pred, family('x', B, B)), I, DIFFER);

// Types
rejects(
  'a predicate over another type',
  Pred,
  defined(arrow(Top, star), family('x', Top, B)),
  DIFFER,
);
rejects('Π over types', star, pi('X', star, 'X'), /only ∀/);
rejects('ι over types', star, iota('X', star, 'X'), /only ∀/);
rejects('a domain of a higher kind', star, all('F', arrow(star, star), arrow('F', B)), DIFFER);
rejects('a codomain of a higher kind', star, all('F', arrow(star, star), 'F'), DIFFER);
rejects('a family over the wrong domain', Pred, family('x', Top, B), DIFFER);
rejects(
  'a family with a body of the wrong kind',
  Pred,
  family('x', B, family('y', B, B)),
  /not of the form/,
);
rejects('a type of kind ★ applied', star, at(B, yes), /not of the form/);
rejects('an ill-typed index', star, all('P', Pred, at('P', beta())), /not of the form/);
rejects('a type where an index goes', star, all('P', Pred, at('P', B)), /is a type/);
accepts('an equation between untyped terms', star, eq(lam('x', app('x', 'x')), omega));
rejects('an unbound left side', star, eq('nowhere', I), /out of scope/);
rejects('an unbound right side', star, eq(I, app(I, 'nowhere')), /out of scope/);
rejects('an unbound function in an equation', star, eq(app('nowhere', I), I), /out of scope/);
rejects(
  'an unbound local definition in an equation',
  star,
  eq(letIn('x', undefined, 'nowhere', 'x'), I),
  /out of scope/,
);
rejects('a type variable in an equation', star, all('X', star, eq('X', I)), /is a type/);
rejects('a type former in an equation', star, eq(arrow(B, B), I), /type stands/);
rejects('a Λ in an equation whose variable survives', star, eq(Lam('x', 'x'), I), ERASED);
rejects(
  'an erased let in an equation whose variable survives',
  star,
  eq(letIn('x', undefined, I, 'x', true), I),
  ERASED,
);

// Functions
accepts(
  'erased variables in erased arguments',
  all('b', B, arrow(all('c', B, B), B)),
  Lam('b', lam('f', erased('f', 'b'))),
);
rejects('λ against ∀', all('b', B, B), lam('b', 'b'), /goes with/);
rejects('Λ against Π', arrow(B, B), Lam('b', yes), /goes with/);
rejects('a body of the wrong type', arrow(B, Void), I, DIFFER);
rejects('an erased variable in the erasure', all('b', B, B), Lam('b', 'b'), ERASED);
rejects(
  'the same within an erased argument',
  arrow(all('f', all('b', B, B), B), B),
  lam('g', erased('g', Lam('b', 'b'))),
  ERASED,
);
rejects('an erased argument to Π', arrow(arrow(B, B), B), lam('f', erased('f', yes)), /only ∀/);
rejects('a relevant argument to ∀', arrow(all('b', B, B), B), lam('f', app('f', yes)), /only ∀/);
rejects('an argument of the wrong type', arrow(arrow(Void, B), B), lam('f', app('f', yes)), DIFFER);
rejects(
  'an erased argument of the wrong type',
  arrow(all('v', Void, B), B),
  lam('f', erased('f', yes)),
  DIFFER,
);
rejects(
  'a type argument of the wrong kind',
  arrow(Void, B),
  lam('v', erased('v', family('x', B, B))),
  /not of the form/,
);
rejects('a redex without an annotation', B, app(I, yes), /type of its own/);
rejects('Π for ∀', arrow(arrow(B, B), all('b', B, B)), I, DIFFER);
rejects('ι for Π', arrow(iota('b', B, B), arrow(B, B)), I, DIFFER);
rejects('a function type with another domain', arrow(arrow(Void, B), arrow(B, B)), I, DIFFER);
rejects(
  'a type that confuses two bound variables',
  arrow(
    all('X', star, all('Y', star, arrow('X', 'X'))),
    all('X', star, all('Y', star, arrow('X', 'Y'))),
  ),
  I,
  DIFFER,
);

// Intersections
const Yes = iota('b', B, eq('b', yes));
accepts('a pair', Yes, pair(yes, beta(yes)));
accepts(
  'an erased variable in a second half',
  all('b', B, arrow(B, iota('c', B, Top))),
  Lam('b', lam('c', pair('c', beta(app(lam('u', 'c'), 'b'))))),
);
rejects('a pair of unequal halves', iota('b', B, B), pair(yes, no), ERASURES);
rejects('an ill-typed first half', iota('v', Void, B), pair(yes, yes), DIFFER);
rejects('an ill-typed second half', iota('b', B, Void), pair(yes, yes), DIFFER);
accepts(
  'both views',
  pi('p', Yes, iota('b', B, eq('p', yes))),
  lam('p', pair(view('p', 1), view('p', 2))),
);
rejects('the wrong view', arrow(Yes, B), lam('p', view('p', 2)), DIFFER);
rejects('a view of a function', B, view(yes, 1), /not of the form/);

// Equality
const twice = lam('f', lam('x', app('f', app('f', 'x'))));
/** The identity, applied 65,536 times. */
const slowly = (term) => app(twice, twice, twice, twice, I, term);
const self = defined(Top, beta(lam('x', app('x', 'x'))));
accepts('β up to η', eq(lam('f', lam('x', app('f', 'x'))), I), beta());
accepts(
  'β past an unused divergent argument',
  eq(app(yes, I, omega), app(yes, I, app(omega, I))),
  beta(),
);
rejects('β between unequal terms', eq(yes, no), beta(), ERASURES);
rejects(
  'β between different variables',
  pi('a', B, pi('b', B, eq('a', 'b'))),
  lam('a', lam('b', beta())),
  ERASURES,
);
rejects(
  'β between spines of different lengths',
  pi('a', B, eq(app('a', I), app('a', I, I))),
  lam('a', beta()),
  ERASURES,
);
rejects(
  'β between spines that differ early',
  pi('a', B, eq(app('a', yes, I), app('a', no, I))),
  lam('a', beta()),
  ERASURES,
);
rejects(
  'β between spines that differ last',
  pi('a', B, eq(app('a', I, yes), app('a', I, no))),
  lam('a', beta()),
  ERASURES,
);
rejects(
  'β between one definition at different arguments',
  eq(app(yes, yes), app(yes, no)),
  beta(),
  ERASURES,
);
rejects(
  'β between one definition at arguments too slow for a guess',
  eq(app(yes, slowly(yes)), app(yes, slowly(no))),
  beta(),
  ERASURES,
);
accepts(
  'β between one definition at equal arguments, though it diverges there',
  eq(app(yes, app(self, self)), app(yes, app(self, self))),
  beta(),
);
rejects('β with an erased witness', all('b', B, Top), Lam('b', beta('b')), ERASED);
rejects('an equation with another left side', arrow(eq(yes, yes), eq(no, yes)), I, DIFFER);
rejects('an equation with another right side', arrow(eq(yes, yes), eq(yes, no)), I, DIFFER);
accepts('ς, checked', ...givenEqual(eq('b', 'a'), sym('e')));
accepts('ς, inferred', ...givenEqual(eq('b', 'a'), letIn('f', undefined, sym('e'), 'f')));
rejects('ς that swaps nothing', ...givenEqual(eq('a', 'b'), sym('e')), DIFFER);
rejects('ς of an erased proof', all('e', Top, Top), Lam('e', sym('e')), ERASED);

const transport = (from, to, proof) =>
  givenEqual(...givenPredicate(arrow(at('P', from), at('P', to)), lam('p', proof)));
const rewritten = rho('e', 'x', at('P', 'x'), 'p');

accepts('ρ, checked', ...transport('b', 'a', rewritten));
accepts('ρ, inferred', ...transport('b', 'a', inferred(rewritten)));
rejects('ρ whose guide is not the goal', ...transport('b', 'b', rewritten), DIFFER);
rejects('ρ whose body is not the guide', ...transport('a', 'a', rewritten), DIFFER);
rejects(
  'ρ, inferred, whose body is not the guide',
  ...transport('a', 'a', inferred(rewritten)),
  DIFFER,
);
rejects('ρ by what is no equation', B, rho(yes, 'x', B, yes), /not of the form/);
const guided = (guide) => [B, rho(chi(Top, beta()), 'x', guide, yes)];
const Const = defined(arrow(star, star), family('X', star, B));
const Higher = defined(arrow(arrow(star, star), star), family('F', arrow(star, star), B));
const Indexed = defined(Pred, family('b', B, B));
accepts('a guide with an untyped index', ...guided(at(Indexed, app('x', 'x'))));
rejects('a guide whose variable is a type', ...guided(at(Const, 'x')), /is a term/);
rejects('a guide with a type for an index', ...guided(at(Indexed, B)), /is a type/);
rejects('a guide with an unbound variable', ...guided(at(Const, eq('nowhere', I))), /out of scope/);
rejects(
  'a guide with an unbound variable on the right',
  ...guided(at(Const, eq(I, 'nowhere'))),
  /out of scope/,
);
rejects('a guide of a higher kind', ...guided(Const), DIFFER);
rejects('a guide with an ill-kinded argument', ...guided(at(Const, Const)), DIFFER);
rejects('a guide with an ill-kinded domain', ...guided(at(Const, arrow(Const, B))), DIFFER);
rejects('a guide with an ill-kinded codomain', ...guided(at(Const, arrow(B, Const))), DIFFER);
rejects(
  'a guide with an ill-formed kind',
  ...guided(at(Const, all('F', arrow(Const, star), B))),
  DIFFER,
);
rejects(
  'a guide that applies a type to itself',
  ...guided(at(family('X', star, at('X', 'X')), B)),
  /kind of its own/,
);

rejects(
  'a guide whose family takes a term for a type',
  ...guided(at(Higher, family('x', B, B))),
  DIFFER,
);
rejects('a guide that passes a predicate for an operator', ...guided(at(Higher, Indexed)), DIFFER);
accepts(
  'a guide with an untyped index under a binder',
  ...guided(at(Const, arrow(B, at(Indexed, app('x', 'x'))))),
);
const OnProofs = pi('b', Top, arrow(arrow(eq('b', 'b'), star), star));
const Dependent = defined(OnProofs, family('b', Top, family('P', arrow(eq('b', 'b'), star), B)));
accepts(
  'a guide whose kinds agree only once its variable is replaced',
  ...guided(at(Dependent, 'x', family('e', eq(I, I), B))),
);
const Highest = defined(
  arrow(arrow(arrow(star, star), star), star),
  family('H', arrow(arrow(star, star), star), B),
);
const Binary = defined(arrow(star, arrow(star, star)), family('X', star, family('Y', star, B)));
rejects('a guide that passes an operator on the wrong kind', ...guided(at(Highest, Const)), DIFFER);
rejects(
  'a guide that passes an operator of the wrong arity',
  ...guided(at(Higher, Binary)),
  DIFFER,
);

accepts('φ, checked', ...givenEqual(B, phi('e', 'a', 'b')));
accepts('φ, inferred', ...givenEqual(B, inferred(phi('e', 'a', 'b'))));
accepts(
  'φ of an erased term',
  all('b', B, all('e', eq('b', yes), B)),
  Lam('b', Lam('e', phi('e', 'b', yes))),
);
rejects('φ with the wrong proof', B, phi(beta(), yes, no), ERASURES);
rejects('φ, inferred, with the wrong proof', B, inferred(phi(beta(), yes, no)), ERASURES);
rejects('φ of an ill-typed term', Void, phi(beta(), yes, yes), DIFFER);
rejects('φ to an erased term', all('b', B, B), Lam('b', phi(beta(), 'b', 'b')), ERASED);

const absurd = (left, right) => [
  pi('v', B, arrow(eq(left, right), Void)),
  lam('v', lam('e', delta('e'))),
];
const Beside = defined(
  arrow(Top, star),
  family('t', Top, eq(lam('k', app('k', 't', yes)), lam('k', app('k', 't', no)))),
);
const APART = /told apart/;
accepts('δ between different heads', ...absurd(yes, no));
accepts('δ between different argument counts', ...absurd(I, lam('x', app('x', 'x'))));
accepts(
  'δ beside a free variable',
  ...absurd(lam('k', app('k', 'v', yes)), lam('k', app('k', I, no))),
);
const Id = defined(Top, beta());
accepts(
  'δ through definitions under a binder',
  ...absurd(lam('x', app(yes, 'x')), lam('x', app(no, 'x'))),
);
accepts(
  'δ between definitions that unfold to bound variables',
  ...absurd(lam('k', app('k', app(Id, 'k'), yes)), lam('k', app('k', app(Id, app('k', 'k')), yes))),
);
accepts(
  'δ beside one divergent argument that both sides share',
  arrow(at(Beside, beta(omega)), Void),
  lam('e', delta('e')),
);
rejects('δ between equal terms', ...absurd(yes, app(I, yes)), APART);
rejects('δ between η-equal terms', ...absurd(I, lam('f', lam('x', app('f', 'x')))), APART);
rejects('δ at a free head on the left', ...absurd('v', no), APART);
rejects('δ at a free head on the right', ...absurd(no, 'v'), APART);
rejects('δ under a free head', ...absurd(app('v', yes), app('v', no)), APART);

// Annotations and local definitions
rejects('χ against another type', Void, chi(B, yes), DIFFER);
rejects('χ of an ill-typed term', Void, chi(Void, yes), DIFFER);
rejects('χ with an ill-kinded type', B, chi(at(Const, yes), yes), /is a term/);
accepts('a let that unfolds', eq(yes, yes), letIn('b', B, yes, chi(eq('b', yes), beta())));
accepts('a local type', B, letIn('T', star, B, chi('T', yes), true));
rejects('an ill-typed let', Void, letIn('v', Void, yes, 'v'), DIFFER);
rejects('an ill-kinded let', B, letIn('b', at(Const, yes), yes, 'b'), /is a term/);
rejects('an erased let that is used', B, letIn('b', B, yes, 'b', true), ERASED);
rejects(
  'a relevant let of an erased variable',
  all('b', B, B),
  Lam('b', letIn('c', B, 'b', 'c')),
  ERASED,
);
rejects(
  'the same with no type given',
  all('b', B, B),
  Lam('b', letIn('c', undefined, 'b', 'c')),
  ERASED,
);
rejects('a relevant let of a type', B, letIn('T', star, B, yes), /erased let/);

// Opacity
const Hidden = defined(star, B, true);
const hidden = defined(B, yes, true);
accepts('the form of an opaque type', Hidden, Lam('X', lam('a', lam('b', 'a'))));
accepts('an opaque type for its definition', Hidden, yes);
accepts('β through an opaque term', eq(hidden, yes), beta());
accepts('δ through an opaque term', ...absurd(hidden, no));

test('a divergent comparison runs out of fuel, and is neither equal nor unequal', (t) => {
  t.throws(() => defined(eq(omega, I), beta()), { instanceOf: OutOfFuel });
  t.throws(() => defined(...absurd(omega, I)), { instanceOf: OutOfFuel });
});

test('what rests on an assumption is never proved', (t) => {
  const lie = metered(() => assume('lie', build(Void)));
  const direct = defined(Void, lie);
  t.false(isProved(lie));
  t.false(isProved(new Head('forged')));
  t.false(isProved(direct));
  t.false(isProved(defined(B, erased(direct, B))));
  t.false(isProved(defined(star, eq(lie, I))));
  t.throws(() => metered(() => assume('ill', build(yes))), { instanceOf: Rejection });
});
