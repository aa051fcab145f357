import fc from 'fast-check';
import { conditional, identifier, negation } from '../../src/syntax/build.ts';
import { type Expr, nowhere } from '../../src/syntax/tree.ts';

/** Seeded and quick. For a long search, set FUZZ to a number of runs, and SEED to any integer. */
export const runs = (numRuns: number) => ({
  numRuns: Number(process.env.FUZZ ?? numRuns),
  includeErrorInReport: true,
  seed: Number(process.env.SEED ?? 2018),
});

const LAYOUT = ['start', 'end', 'extents', 'braceless', 'words'];

/** A tree as plain data, without what tells only how it was written. */
export const shape = (tree: unknown) =>
  JSON.parse(JSON.stringify(tree, (key, value) => (LAYOUT.includes(key) ? undefined : value)));

const maybe = <T>(arbitrary: fc.Arbitrary<T>) => fc.option(arbitrary, { nil: undefined, freq: 2 });
const few = <T>(arbitrary: fc.Arbitrary<T>, minLength = 0) =>
  fc.array(arbitrary, { minLength, maxLength: 3 });

/** Names that are also words of the notation, or end in its punctuation. */
const words = "x y A _ let in forall Pi iota Σ beta sym x- x! x' π₁ λx α é".split(' ');
const name = fc.constantFrom(...words).map(identifier);
const mode = fc.constantFrom('plain', 'erased', 'type');
const node = (kind: string, fields: Record<string, fc.Arbitrary<unknown>>) =>
  fc.record(fields).map((parts) => ({ kind, ...nowhere, ...parts }) as Expr);

const patterns = fc.letrec<{ pattern: Expr }>((tie) => ({
  pattern: fc.oneof(
    { maxDepth: 2 },
    node('name', { text: fc.constantFrom('x', '_', 'M.c') }),
    node('numeral', { digits: fc.nat(3).map(String) }),
    node('apply', { fn: node('name', { text: fc.constant('c') }), mode, argument: tie('pattern') }),
    node('chain', {
      operands: fc.tuple(tie('pattern'), tie('pattern')),
      operators: fc.constant([identifier('::')]),
    }),
    node('apply', {
      fn: node('name', { text: fc.constant('c') }),
      mode: fc.constant('plain'),
      argument: node('given', { value: tie('pattern') }),
    }),
    node('tuple', { items: few(tie('pattern'), 2) }),
    node('list', { items: few(tie('pattern')) }),
  ),
})).pattern;

/** Any tree that the parser can build, well sorted or not. */
export const trees = fc.letrec<{ expr: Expr }>((tie) => {
  const expr = tie('expr');
  const guide = maybe(fc.record({ name, type: expr }));
  const branches = few(
    fc.record({ label: name, fields: few(fc.record({ mode, name })), body: expr }),
  );
  const elimination = { head: expr, arguments: few(fc.record({ mode, value: expr })) };
  const leaf = fc.oneof(
    {
      weight: 3,
      arbitrary: node('name', { text: fc.constantFrom(...words, 'M.x', 'Type/f', '𝒌a', 'M.π₁') }),
    },
    node('star', {}),
    node('hole', { name: maybe(fc.constantFrom('1', 'goal')) }),
    node('numeral', { digits: fc.nat(20).map(String) }),
    node('beta', {}),
  );
  const apply = node('apply', { fn: expr, mode, argument: expr });
  const operator = fc.constantFrom('➔', '➾', '≃', '≠', '×');
  const infix = node('infix', { operator, left: expr, right: expr });
  return {
    expr: fc.oneof(
      { maxDepth: 5, depthSize: 'small', withCrossShrink: true },
      leaf,
      { weight: 4, arbitrary: apply },
      { weight: 4, arbitrary: infix },
      node('binder', {
        symbol: fc.constantFrom('λ', 'Λ'),
        name,
        classifier: maybe(expr),
        body: expr,
      }),
      node('binder', {
        symbol: fc.constantFrom('Π', '∀', 'ι', 'Σ'),
        name,
        classifier: expr,
        body: expr,
      }),
      node('beta', { subject: maybe(expr), witness: maybe(expr) }),
      node('rho', {
        deep: fc.boolean(),
        occurrences: maybe(few(fc.nat(9), 1)),
        proof: expr,
        guide,
        body: expr,
      }),
      few(fc.tuple(fc.constantFrom('+', '×', '≠', '*', '::', '≤', '⊕', '∧', '∨', '↔'), expr)).chain(
        (rest) =>
          fc.tuple(expr, fc.constantFrom('+', '++'), expr).map(([first, symbol, second]) => ({
            kind: 'chain',
            ...nowhere,
            operands: [first, second, ...rest.map(([, operand]) => operand)],
            operators: [symbol, ...rest.map(([other]) => other)].map(identifier),
          })),
      ),
      node('tuple', { items: few(expr, 2) }),
      node('list', { items: few(expr) }),
      node('cases', {
        scrutinees: few(expr, 1),
        clauses: few(fc.record({ patterns: few(patterns, 1), body: expr })),
      }),
      node('apply', {
        fn: expr,
        mode: fc.constant('plain'),
        argument: node('given', { value: expr }),
      }),
      fc.tuple(expr, expr, expr).map((parts) => conditional(...parts)),
      expr.map((claim) => negation(claim)),
      node('binder', {
        symbol: fc.constant('Σ'),
        isExists: fc.constant(true),
        name,
        classifier: expr,
        body: expr,
      }),
      node('cases', {
        form: fc.constant('let'),
        scrutinees: fc.tuple(expr),
        clauses: fc.tuple(
          fc.record({ patterns: fc.tuple(node('tuple', { items: few(patterns, 2) })), body: expr }),
        ),
      }),
      node('phi', { proof: expr, typed: expr, erasure: expr }),
      node('symmetry', { proof: expr }),
      node('delta', { type: maybe(expr), proof: expr }),
      node('chi', { type: maybe(expr), body: expr }),
      node('epsilon', {
        side: fc.constantFrom('both', 'left', 'right'),
        headOnly: fc.boolean(),
        proof: expr,
      }),
      node('theta', { withEquation: fc.boolean(), ...elimination }),
      node('theta', { withEquation: fc.constant(false), variables: few(name, 1), ...elimination }),
      node('pair', { first: expr, second: expr, proof: maybe(expr), guide }),
      node('view', { pair: expr, index: fc.constantFrom(1, 2) }),
      node('let', { erased: fc.boolean(), name, classifier: maybe(expr), value: expr, body: expr }),
      node('opacity', { open: fc.boolean(), name, body: expr }),
      node('match', { recursion: name, scrutinee: expr, motive: maybe(expr), branches }),
      node('match', { witness: maybe(expr), scrutinee: expr, motive: maybe(expr), branches }),
    ),
  };
}).expr;

export const fragments = fc.constantFrom(
  ...`x y x f A M.x 𝒌 _ 1 .1 . . : = ◂ ( ) ( ) { } { } [ ] , - - · λ Λ Π ∀ ι Σ ➔ ➾ ≃ ≠ × + ★ ● ?a β ρ φ ς δ χ ε θ
  μ μ' σ < > @ | {^ ^} let in forall open data import module as public opaque \\ \\beta -- {- -} $ − ﬁ 𝜆`.split(
    /\s+/,
  ),
  '\n',
  '\r',
  '\u200b',
  '\ud835',
);

/** Mostly nonsense, made of the language's own tokens. */
export const soups = fc
  .array(fc.tuple(fragments, fc.constantFrom(' ', ' ', ' ', '')), { maxLength: 14 })
  .map((parts) => parts.flat().join(''));

/** A text with a few of its words dropped, replaced or added. */
export const mutations = (texts: fc.Arbitrary<string>) =>
  fc
    .tuple(texts, few(fc.tuple(fc.nat(), fc.nat(1), fc.array(fragments, { maxLength: 1 })), 1))
    .map(([text, edits]) => {
      const parts = text.split(/(?=[ ()[\]{}.])|(?<=[([{])/);
      for (const [at, count, added] of edits) {
        parts.splice(at % (parts.length || 1), count, ...added.map((part) => ` ${part}`));
      }
      return parts.join('');
    });
