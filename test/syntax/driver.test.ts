import test from 'ava';
import { parseWith } from '../../src/syntax/driver.ts';
import { Grammar } from '../../src/syntax/earley.ts';
import rules from '../../src/syntax/language.generated.ts';

const using = { name: 'Step', symbols: ['Expr', { type: 'using' }, 'Expr'], postprocess: (d) => d };
const keywords = ({ text }) => (text === 'using' ? text : undefined);

test('another grammar can reuse expressions, with keywords of its own', (t) => {
  const syntax = { grammar: new Grammar([...rules, using], ['Step']), start: 'Step', keywords };
  t.like(parseWith(syntax, 'f x using λ using. e'), [
    { kind: 'apply' },
    { type: 'using' },
    { kind: 'binder' },
  ]);
  t.throws(() => parseWith(syntax, 'f x'), { message: 'expected `using` after `x`' });
});

test('a second parse is noticed, in spite of the pruning', (t) => {
  const grammar = new Grammar([...rules, using, using], ['Step']);
  t.throws(() => parseWith({ grammar, start: 'Step', keywords }, 'a using b'), {
    message: /ambiguous/,
  });
});
