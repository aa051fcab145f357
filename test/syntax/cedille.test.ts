// Sentences are drawn from Cedille's own three-sorted grammar. Each comes with a copy that has
// every part in parentheses, which fixes the tree that Cedille gives it.

import assert from 'node:assert/strict';
import test from 'ava';
import fc from 'fast-check';
import { parseExpr } from '../../src/syntax/parse.ts';
import { runs, shape } from './arbitraries.ts';

/** The first alternative of each rule leads soonest to a name. */
const common = {
  Term: [
    'Spine',
    'Lambda',
    '[ Def ] - Term',
    '{ Def } - Term',
    'open Name - Term',
    'ρ Proof - Term',
    'ρ + < 1 2 > Proof @ Name . Type - Term',
    'χ TypeAtom - Term',
    'χ - Term',
    'δ TypeAtom - Term',
    'θ+ Proof Proof - Proof',
    'θ< Name > Proof',
  ],
  Lambda: ['λ Name . Term', 'Λ Name : Kind . Term', 'λ Name : Type . Term'],
  Def: ['Name = Term', 'Name : Type = Term', 'Name ◂ Kind = Type'],
  Spine: ['Proof', 'Spine Proof', 'Spine - Proof', 'Spine · TypeAtom'],
  Proof: ['Atom', 'ς Proof', 'εl- Proof'],
  Atom: [
    'Name',
    '( Term )',
    'Atom .1',
    '[ Term , Term ]',
    '[ Term , Term @ Name . Type ]',
    'μ Name . Term Cases',
    '●',
  ],
  Cases: [
    '{ }',
    '@ Type { | c ➔ Term }',
    '{ c Name - Name · Name ➔ Term | d ➔ Term }',
    '{| c ➔ Term }',
  ],
  Type: [
    'TypeSpine',
    'Π Name : Type . Type',
    '∀ Name : Kind . Type',
    'λ Name : Type . Type',
    'ι Name : Type . Type',
    'TypeSpine ➔ Type',
    'TypeSpine ➾ Type',
    '{^ Type ^}',
    '[ Def ] - Type',
  ],
  TypeSpine: ['TypeAtom', 'TypeSpine · TypeAtom', 'TypeSpine Proof'],
  TypeAtom: ['Name', '( Type )', '{ Term ≃ Term }'],
  Kind: ['★', '𝒌a Proof · TypeAtom', 'Π Name : Type . Kind', '( Kind ) ➔ Kind', 'TypeSpine ➔ Kind'],
  Name: ['x', 'y-z', 'let', 'in', 'forall', 'Pi', 'iota', 'Σ'],
};

const dialects: Record<string, Record<string, string[]>> = {
  '1.1.2': {
    ...common,
    Term: [
      ...common.Term,
      'φ Proof - ( Term ) { Term }',
      'φ Proof - λ Name . Name - Name { Term }',
    ],
    Proof: [...common.Proof, '( β )', 'β { Term }', 'β < Term > { Term }'],
    Atom: [...common.Atom, "μ' Term Cases", "μ' < Term > Term Cases"],
    Name: [...common.Name, 'σ'],
  },
  development: {
    ...common,
    Term: [...common.Term, 'φ Proof - Atom {| Term |}', 'Spine Lambda', 'Spine - Lambda'],
    Proof: [...common.Proof, 'β', 'β < Term >', 'β {| Term |}'],
    Atom: [...common.Atom, 'σ Term Cases', 'σ < Term > Term Cases'],
  },
};

function derive(
  grammar: Record<string, string[]>,
  symbol: string,
  choices: number[],
  depth: number,
) {
  const rule = grammar[symbol];
  if (!rule) return { bare: symbol, enclosed: symbol };
  const choice = depth > 6 && symbol !== 'Name' ? 0 : (choices.pop() ?? 0) % rule.length;
  const parts = rule[choice]!.split(' ').map((part) => derive(grammar, part, choices, depth + 1));
  const join = (key: 'bare' | 'enclosed'): string => parts.map((part) => part[key]).join(' ');
  const isExpression = !['Def', 'Cases', 'Name'].includes(symbol);
  return {
    bare: join('bare'),
    enclosed: isExpression ? `(${join('enclosed')})` : join('enclosed'),
  };
}

for (const [dialect, grammar] of Object.entries(dialects)) {
  test(`sentences of Cedille ${dialect} get Cedille's tree`, (t) => {
    const choices = fc.array(fc.noBias(fc.nat(5039)), { maxLength: 60, size: 'max' });
    const property = fc.property(
      fc.constantFrom('Term', 'Type', 'Kind'),
      choices,
      (start, picks) => {
        const { bare, enclosed } = derive(grammar, start, [...picks], 0);
        assert.doesNotThrow(() => parseExpr(bare), bare);
        assert.deepEqual(shape(parseExpr(bare)), shape(parseExpr(enclosed)), bare);
      },
    );
    t.notThrows(() => fc.assert(property, runs(500)));
  });
}
