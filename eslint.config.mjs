import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import globals from 'globals';
import ts from 'typescript-eslint';

/** A folder imports only from the folders before it. */
const LAYERS = [
  'markdown',
  'documents',
  'config',
  'history',
  'review',
  'lore',
  'knowledge',
  'exchange',
  'models',
  'agents',
  'workflows',
  'board',
  'panels',
  'sharing',
  'story',
  'views',
  'gateway',
  'server',
  'extension',
  'cli',
];

const noVscode = { name: 'vscode', message: 'Only src/extension imports vscode.' };

const layerRules = LAYERS.map((layer, position) => ({
  files: [`src/${layer}/**`],
  rules: {
    'no-restricted-imports': [
      'error',
      {
        paths: layer === 'extension' ? [] : [noVscode],
        patterns: [...LAYERS.slice(position + 1), ...(layer === 'cli' ? ['extension'] : [])].map((later) => ({
          regex: `^(\\.\\./)+${later}/`,
          message: `src/${layer} may not depend on src/${later}.`,
        })),
      },
    ],
  },
}));

export default defineConfig(
  { ignores: ['dist', '.vscode-test', 'test-results'] },
  js.configs.recommended,
  { languageOptions: { globals: globals.node } },
  { files: ['test/**', '*.mts'], extends: [ts.configs.recommended] },
  {
    files: ['src/**/*.ts', 'webview/**/*.{ts,tsx}'],
    extends: [ts.configs.strictTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      '@typescript-eslint/restrict-template-expressions': ['error', { allowNumber: true }],
      '@typescript-eslint/no-confusing-void-expression': [
        'error',
        { ignoreArrowShorthand: true, ignoreVoidReturningFunctions: true },
      ],
    },
  },
  layerRules,
  {
    files: ['webview/**'],
    ignores: ['webview/controls/**'],
    rules: {
      'no-restricted-imports': [
        'error',
        {
          paths: [noVscode],
          patterns: [
            { group: ['@vscode/webview-ui-toolkit*'], message: 'Import it in webview/controls alone.' },
          ],
        },
      ],
    },
  },
);
