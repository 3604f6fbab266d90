import { resolve } from 'node:path'
import { defineConfig } from 'vite'

// Node cannot run src/ as it stands: its imports have no endings, and use an alias.
export default defineConfig({
  logLevel: 'warn',
  resolve: { alias: { '@shared': resolve('src/shared') } },
  build: { target: 'node24', outDir: 'out/bench' },
})
