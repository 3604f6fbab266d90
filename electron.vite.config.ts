import { resolve } from 'node:path'
import tailwindcss from '@tailwindcss/vite'
import react from '@vitejs/plugin-react'
import { defineConfig } from 'electron-vite'
import { reportViewer } from './scripts/report-viewer-plugin'

const alias = { '@shared': resolve('src/shared') }
const commonJs = { format: 'cjs', entryFileNames: '[name].cjs', chunkFileNames: '[name]-[hash].cjs' } as const

// The targets are those of the oldest Electron that the tests run on. Only the two native modules stay outside the
// bundles.
export default defineConfig({
  main: {
    resolve: { alias },
    build: {
      target: 'node18',
      // Loading its hundred files one by one would take an eighth of every command's start.
      externalizeDeps: { exclude: ['@duckdb/node-api'] },
      rolldownOptions: {
        input: { index: resolve('src/main/index.ts'), cli: resolve('src/main/cli/main.ts') },
        output: commonJs,
      },
    },
  },
  preload: {
    resolve: { alias },
    build: { target: 'node18', rolldownOptions: { output: commonJs } },
  },
  renderer: {
    resolve: { alias },
    plugins: [react(), tailwindcss(), reportViewer(alias)],
    build: { target: 'chrome114', minify: true },
  },
})
