import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import globals from 'globals';
import tseslint from 'typescript-eslint';

const SOURCE = ['emulator', 'toolchain', 'adapter', 'extension', 'cli', 'scripts'];
const ALL_BUT_THE_TABLES = 'emulator/(?!isa/|registers/(table|vectors)$)';

/** Forbids a folder the imports that the layering in docs/architecture.md rules out. */
function layer(folder, forbidden) {
  const patterns = forbidden.map((regex) => ({
    regex: `^(\\.\\./)*${regex}`,
    message: `${folder}/ may not import this; see docs/architecture.md.`,
  }));
  return { files: [`${folder}/**`], rules: { 'no-restricted-imports': ['error', { patterns }] } };
}

export default defineConfig(
  { ignores: ['dist/', '.code-server*/', 'test-results/'] },
  js.configs.recommended,
  tseslint.configs.recommended,
  { languageOptions: { globals: globals.node } },
  { files: ['webpack.config.js'], rules: { '@typescript-eslint/no-require-imports': 'off' } },
  {
    files: SOURCE.map((folder) => `${folder}/**/*.{ts,tsx}`),
    extends: [tseslint.configs.recommendedTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
      eqeqeq: 'error',
      'no-eval': 'error',
    },
  },
  layer('emulator', ['(toolchain|adapter|extension|cli)/', '(?!\\.)(?<!/)']),
  {
    files: ['emulator/**'],
    rules: {
      // The machine is deterministic and runs wherever JavaScript does.
      'no-restricted-globals': ['error', 'process', 'Buffer', 'Date', 'performance', 'setTimeout'],
      'no-restricted-properties': ['error', { object: 'Math', property: 'random' }],
    },
  },
  layer('toolchain', ['(adapter|extension|cli)/', ALL_BUT_THE_TABLES, 'vscode$']),
  layer('adapter', ['(extension|cli)/', 'vscode$']),
  layer('adapter/debugger', ['(extension|cli|requests)/', 'vscode$', '@vscode/']),
  layer('extension', ['cli/', 'adapter/(?!protocol(/|$))', ALL_BUT_THE_TABLES]),
  layer('cli', ['extension/', 'vscode$']),
);
