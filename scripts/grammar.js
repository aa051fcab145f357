// Compiles each grammar/*.ne that names its output in a first line `# output: PATH`.

import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { root } from './project.js';

const require = createRequire(import.meta.url);

function compile(file, source) {
  const nearley = require('nearley');
  const notation = require('nearley/lib/nearley-language-bootstrapped.js');
  const parser = new nearley.Parser(nearley.Grammar.fromCompiled(notation)).feed(`${source}\n`);
  // Told of a lexer, Nearley takes a string for one token and `%x` for a token type.
  const declarations = [{ config: 'lexer', value: 'lexer' }, ...parser.results[0]];
  return require('nearley/lib/compile.js')(declarations, { args: [file], alreadycompiled: [] });
}

/** Both `"x"` and `%x` stand for a token of type x. */
function symbolSource(symbol) {
  if (typeof symbol === 'string') return JSON.stringify(symbol);
  const type = symbol.literal ?? /has\("(\w+)"\)/.exec(symbol.token)[1];
  return `{ type: ${JSON.stringify(type)} }`;
}

function ruleSource({ name, symbols, postprocess }, names) {
  // The driver's lookahead relies on this.
  if (symbols.length === 0) throw new Error(`${name} has an empty rule; list the alternatives`);
  const unknown = symbols.find((symbol) => typeof symbol === 'string' && !names.has(symbol));
  if (unknown) throw new Error(`${name} uses ${unknown}, which has no rule`);
  if (postprocess?.builtin) throw new Error(`${name}: write lists as left-recursive rules`);
  const parts = symbols.map(symbolSource).join(', ');
  return `  { name: "${name}", symbols: [${parts}], postprocess: ${postprocess?.trim()} },`;
}

export function compileGrammars() {
  for (const entry of readdirSync(join(root, 'grammar'))) {
    const file = join(root, 'grammar', entry);
    const source = readFileSync(file, 'utf8');
    const output = /^# output: (\S+)/.exec(source)?.[1];
    if (!output) continue;
    const { body, rules } = compile(file, source);
    const names = new Set(rules.map(({ name }) => name));
    const code = [
      `// Compiled from grammar/${entry} by \`npm run grammar\`.`,
      '// @ts-nocheck',
      "import type { CompiledGrammar } from '../syntax/earley.ts';",
      ...body,
      'const id = (d) => d[0];',
      'const rules: CompiledGrammar = [',
      ...rules.map((rule) => ruleSource(rule, names)),
      '];',
      'export default rules;\n',
    ].join('\n');
    const path = join(root, output);
    if (!existsSync(path) || readFileSync(path, 'utf8') !== code) writeFileSync(path, code);
  }
}
