// For each position of each form: does erasure keep it or remove it?

import {
  all,
  app,
  arrow,
  at,
  B,
  beta,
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
  no,
  pair,
  phi,
  rho,
  star,
  sym,
  Top,
  view,
  yes,
} from './terms.ts';
import { accepts, rejects } from './verdicts.ts';

const top = chi(Top, beta());
const Both = iota('b', B, B);
const Indexed = defined(arrow(B, star), family('b', B, B));

/** `body` has the type `type` where `v : given`. It may use `v` only if `v` is not erased. */
function kept(position, given, type, body) {
  accepts(`a variable as ${position}`, arrow(given, type), lam('v', body));
  rejects(
    `an erased variable as ${position}`,
    all('v', given, type),
    Lam('v', body),
    /erased variable v /,
  );
}

const removed = (position, given, type, body) =>
  accepts(`an erased variable as ${position}`, all('v', given, type), Lam('v', body));

kept('a function', arrow(B, B), B, app('v', yes));
kept('an argument', B, B, app(erased(yes, B), 'v', no));
kept('a first half', B, Both, pair('v', 'v'));
kept('a viewed pair', Both, B, view('v', 1));
kept('the proof of an inferred ς', Top, Top, inferred(sym('v')));
kept('the body of ρ', B, B, rho(top, 'x', B, 'v'));
kept('the body of an inferred ρ', B, B, inferred(rho(top, 'x', B, 'v')));
kept('the erasure of an inferred φ', B, B, inferred(phi(beta(), 'v', 'v')));
kept('the body of χ', B, B, chi(B, 'v'));
kept('the body of an inferred let', B, B, inferred(letIn('b', B, yes, 'v')));

removed('the proof of δ', eq(yes, no), B, delta('v'));
removed('the proof of ρ', Top, B, rho('v', 'x', B, yes));
removed('an index in a guide', B, B, rho(top, 'x', at(Indexed, 'v'), yes));
removed('the sides of an equation', B, eq('v', 'v'), chi(eq('v', 'v'), beta()));
removed('the value of an erased let', B, B, letIn('b', undefined, 'v', yes, true));
removed('the value of an annotated erased let', B, B, letIn('b', B, 'v', yes, true));
removed(
  'the typed term of an inferred φ',
  iota('b', B, eq('b', yes)),
  B,
  inferred(phi(view('v', 2), view('v', 1), yes)),
);
removed(
  'the body of a λ in an erased position',
  B,
  B,
  letIn('f', arrow(B, B), lam('b', 'v'), yes, true),
);

// An untyped term has the same erasure as a typed one.
const annotations = {
  'an erased application': (v) => erased(v, I),
  'a pair': (v) => pair(v, I),
  'a view': (v) => view(v, 2),
  β: (v) => beta(v),
  ρ: (v) => rho(I, 'x', B, v),
  φ: (v) => phi(I, I, v),
  ς: (v) => sym(v),
  χ: (v) => chi(B, v),
  'a let': (v) => letIn('x', undefined, v, 'x'),
};
for (const [name, around] of Object.entries(annotations)) {
  kept(`what ${name} erases to, untyped`, B, Top, beta(around('v')));
  accepts(`that ${name} erases to its part`, eq(around(yes), yes), beta());
}
accepts('that δ erases to the identity', eq(delta(yes), I), beta());
removed('an untyped erased let', B, Top, beta(letIn('x', undefined, 'v', I, true)));

const types = {
  '★': star,
  ι: Both,
  'an equation': eq(I, I),
  'a family': family('b', B, B),
  'a type application': at(Indexed, yes),
};
for (const [name, type] of Object.entries(types)) {
  rejects(`${name} as the side of an equation`, star, eq(type, I), /type stands/);
}
