import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import typescript from 'typescript-eslint';

/** A folder of src/ imports only from those before it. */
const folders = [
  'kernel',
  'io',
  'syntax',
  'print',
  'core',
  'elaborate',
  'meta',
  'modules',
  'export',
  'document',
  'rewriting',
  'tactics',
  'protocol',
  'queries',
  'interpreter',
  'lsp',
  'session',
  'ui',
  'cli',
];

/** Forbids static and dynamic imports whose path matches `pattern`. */
function forbidImports(files, pattern, message) {
  const selector = `:matches(ImportDeclaration, ImportExpression, TSImportType, ExportNamedDeclaration, ExportAllDeclaration) > Literal.source[value=/${pattern.replaceAll('/', '\\x2f')}/]`;
  return { files, rules: { 'no-restricted-syntax': ['error', { selector, message }] } };
}

export default defineConfig(
  { ignores: ['dist/', '**/*.generated.*'] },
  js.configs.recommended,
  typescript.configs.strict,
  {
    languageOptions: {
      globals: Object.fromEntries(
        ['console', 'process', 'URL', 'Buffer', 'performance', 'setTimeout', 'clearTimeout'].map(
          (name) => [name, 'readonly'],
        ),
      ),
    },
    rules: {
      '@typescript-eslint/no-non-null-assertion': 'off',
      '@typescript-eslint/no-unused-vars': [
        'error',
        { argsIgnorePattern: '^_', ignoreRestSiblings: true },
      ],
    },
  },
  {
    files: ['src/**'],
    rules: {
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
    },
  },
  {
    files: ['editors/**'],
    languageOptions: { sourceType: 'commonjs' },
    rules: { '@typescript-eslint/no-require-imports': 'off' },
  },
  forbidImports(
    ['src/kernel/**'],
    '^(?!\\./[^/]+$)',
    'The kernel imports nothing from outside itself.',
  ),
  folders.slice(1, -1).map((folder) => {
    const later = folders.slice(folders.indexOf(folder) + 1);
    return forbidImports(
      [`src/${folder}/**`],
      `^(\\.\\./)+(src/)?(${later.join('|')})/`,
      `src/${folder} must not import from ${later.join(', ')}.`,
    );
  }),
);
