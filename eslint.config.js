import js from '@eslint/js'
import { defineConfig, globalIgnores } from 'eslint/config'
import reactHooks from 'eslint-plugin-react-hooks'
import globals from 'globals'
import ts from 'typescript-eslint'
import { noCycles } from './scripts/eslint-no-cycles.js'

/** The folders of src/main, top to bottom. A folder may import only those after it. */
const layers = [
  'desktop',
  'cli',
  'lakehouse',
  'pipelines',
  'ingest',
  'wrangler',
  'explore',
  'history',
  'delta',
  'duckdb',
  'python',
  'system',
]

/** The stages of src/main/ingest, in the order in which a file meets them. Each imports only those before it. */
const stages = ['model', 'files', 'decoding', 'values', 'formats', 'columns', 'load', 'sql-files', 'index']

const tests = ['**/*.test.{ts,tsx}', '**/testing/**', 'e2e/**', 'test/**']
const ban = (...patterns) => ({ 'no-restricted-imports': ['error', { patterns }] })
const noElectron = { regex: '^electron$', message: 'Only desktop/ and index.ts know about Electron.' }
const noRenderer = { regex: '(^|/)(renderer|preload)/', message: 'Processes meet only in src/shared.' }
const noMain = { regex: '(^|/)main/|^node:|^electron$', message: 'This code also runs in a browser.' }
const noRawIpc = {
  selector: [
    'Identifier[name=/^ipc(Main|Renderer)$/]',
    'MemberExpression[object.property.name="webContents"][property.name=/^(send|ipc|postMessage)$/]',
  ].join(', '),
  message: 'Add a request or an event to src/shared/contract instead of using IPC directly.',
}

const noSpelledPrefix = {
  selector: 'Literal[value=/__tarn/], TemplateElement[value.raw=/__tarn/]',
  message: 'Take the name from src/shared/internal-names.ts.',
}

const pastReaderEntry = { regex: '(^|/)ingest/', message: 'Import the reader from ingest/index.ts alone.' }
const upwards = (layer) => ({
  regex: `^(\\.\\./)+(${layers.slice(0, layers.indexOf(layer)).join('|')})(/|$)`,
  message: `Imports point down: ${layers.join(' > ')}.`,
})

const layerRules = layers.slice(1).map((layer) => ({
  files: [`src/main/${layer}/**`],
  ignores: tests,
  rules: ban(noElectron, noRenderer, pastReaderEntry, upwards(layer)),
}))

const stageRules = stages.slice(0, -1).map((stage, index) => ({
  files: [`src/main/ingest/${stage}{.ts,/**}`],
  ignores: tests,
  rules: ban(noElectron, noRenderer, upwards('ingest'), {
    regex: `^(\\.\\.?/)+(${stages.slice(index + 1).join('|')})(/|$)`,
    message: `A stage of the reader imports only those before it: ${stages.join(', ')}.`,
  }),
}))

export default defineConfig(
  globalIgnores(['.cache', 'resources/python', 'out', 'dist', 'test-results', 'playwright-report']),
  js.configs.recommended,
  { languageOptions: { globals: globals.node } },
  { files: ['**/*.{ts,tsx}'], extends: [ts.configs.strict] },
  {
    files: ['**/*.{ts,tsx}'],
    ignores: tests,
    extends: [ts.configs.recommendedTypeCheckedOnly],
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
      '@typescript-eslint/switch-exhaustiveness-check': [
        'error',
        { considerDefaultExhaustiveForUnions: true },
      ],
    },
  },
  { files: tests, rules: { '@typescript-eslint/no-non-null-assertion': 'off' } },
  { files: ['src/renderer/**'], extends: [reactHooks.configs.flat.recommended] },
  { files: ['src/renderer/**', 'src/shared/**'], ignores: tests, rules: ban(noMain) },
  { files: ['src/main/*.ts', 'src/main/desktop/**'], ignores: tests, rules: ban(pastReaderEntry) },
  layerRules,
  stageRules,
  {
    files: ['src/**/*.{ts,tsx}'],
    ignores: tests,
    plugins: { tarn: { rules: { 'no-cycles': noCycles } } },
    rules: { 'tarn/no-cycles': 'error' },
  },
  {
    files: ['src/**'],
    ignores: ['src/main/desktop/ipc.ts', 'src/preload/index.ts'],
    rules: { 'no-restricted-syntax': ['error', noRawIpc] },
  },
  {
    files: ['src/**'],
    ignores: [...tests, 'src/main/desktop/ipc.ts', 'src/preload/index.ts', 'src/shared/internal-names.ts'],
    rules: { 'no-restricted-syntax': ['error', noRawIpc, noSpelledPrefix] },
  },
)
