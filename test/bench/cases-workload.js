#!/usr/bin/env node
// Prints one workload of case analysis, for ogonek (ced), Coq (v) or Lean (lean).
//
//   cases-workload.js table   8   ced   a truth table over 8 variables, by tactics
//   cases-workload.js wide    200 v     equality on 200 constructors, by clauses
//   cases-workload.js enum    30  lean  that equality on 30, and its soundness by tactics
//   cases-workload.js overlap 12  ced   12 clauses, each of which tests its own two of 24 arguments

const range = (length, make) => Array.from({ length }, (_, i) => make(i));

const LANGUAGES = {
  ced: {
    header: 'import Prelude.',
    bool: 'Bool',
    and: 'and',
    equals: '≃',
    arrow: '➔',
    constructor: (name) => name,
    data: (names) => `data E = ${names.join(' | ')}.`,
    clauses: (name, types, rows) =>
      `${name} : ${types.join(' ➔ ')} ➔ Bool ${rows.map(([left, right]) => `\n  | ${left} ➔ ${right}`).join('')}.`,
    theorem: (claim, steps) => `${claim} = by { ${steps.join(' ; ')} }.`,
    tactics: { cases: 'cases', refl: 'refl', either: 'first [refl | contradiction]' },
  },
  v: {
    header: '',
    bool: 'bool',
    and: 'andb',
    equals: '=',
    arrow: '->',
    constructor: (name) => name,
    data: (names) => `Inductive E := ${names.join(' | ')}.`,
    clauses: (name, types, rows) =>
      `Definition ${name} ${types.map((type, i) => `(x${i} : ${type})`).join(' ')} := ` +
      `match ${types.map((_, i) => `x${i}`).join(', ')} with ${rows.map(([left, right]) => `\n  | ${left} => ${right}`).join('')} end.`,
    theorem: (claim, steps) => `Lemma ${claim}. Proof. ${steps.join('; ')}. Qed.`,
    tactics: {
      cases: 'destruct',
      refl: 'reflexivity',
      either: 'first [reflexivity | discriminate]',
    },
  },
  lean: {
    header: 'set_option maxHeartbeats 0',
    bool: 'Bool',
    and: 'and',
    equals: '=',
    arrow: '→',
    constructor: (name) => `.${name}`,
    data: (names) => `inductive E | ${names.join(' | ')}`,
    clauses: (name, types, rows) =>
      `def ${name} : ${types.join(' → ')} → Bool ${rows.map(([left, right]) => `\n  | ${left} => ${right}`).join('')}`,
    theorem: (claim, steps) => `theorem ${claim} := by ${steps.join(' <;> ')}`,
    tactics: { cases: 'cases', refl: 'rfl', either: 'first | rfl | contradiction' },
  },
};

function table(size, { bool, and, equals, theorem, tactics }) {
  const names = range(size, (i) => `b${i}`);
  const conjunction = names.reduceRight((rest, name) => `${and} ${name} (${rest})`, 'false');
  const claim = `table (${names.join(' ')} : ${bool}) : ${conjunction} ${equals} false`;
  return [theorem(claim, [...names.map((name) => `${tactics.cases} ${name}`), tactics.refl])];
}

function wide(size, { data, constructor, clauses }) {
  const names = range(size, (i) => `c${i}`);
  const rows = names.map(constructor).map((name) => [`${name}, ${name}`, 'true']);
  return [data(names), clauses('same', ['E', 'E'], [...rows, ['_, _', 'false']])];
}

function enumeration(size, language) {
  const { equals, arrow, theorem, tactics } = language;
  const claim = `sound (a b : E) : same a b ${equals} true ${arrow} a ${equals} b`;
  const steps = [`${tactics.cases} a`, `${tactics.cases} b`, 'intro h', tactics.either];
  return [...wide(size, language), theorem(claim, steps)];
}

function overlap(size, { bool, clauses }) {
  const patterns = (i) => range(2 * size, (j) => (j >> 1 === i ? 'true' : '_')).join(', ');
  const rows = range(size + 1, (i) => [patterns(i), String(i < size)]);
  return [clauses('some', Array(2 * size).fill(bool), rows)];
}

const [name, size, key] = process.argv.slice(2);
const [make, language] = [{ table, wide, enum: enumeration, overlap }[name], LANGUAGES[key]];
if (!make || !language || !(Number(size) >= 1)) {
  console.error('usage: cases-workload.js WORK SIZE LANGUAGE; the top of this file lists them');
  process.exit(2);
}
console.log([language.header, ...make(Number(size), language)].join('\n'));
