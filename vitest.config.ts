import { resolve } from 'node:path'
import { defineConfig } from 'vitest/config'

export default defineConfig({
  resolve: { alias: { '@shared': resolve('src/shared') } },
  test: {
    include: ['src/**/*.test.{ts,tsx}', 'test/**/*.test.ts'],
    // The default leaves one core idle, which is half of a small machine.
    maxWorkers: '100%',
    // Files share a process, which loads Tarn once and keeps its compiled code. So `vi.mock` cannot be used.
    isolate: false,
    globalSetup: ['test/temporary-files.ts'],
    setupFiles: ['src/main/testing/undo-stubs.ts'],
    // Generous, because a limit here only catches a hang: speed is measured in bench/.
    testTimeout: 180_000,
    hookTimeout: 180_000,
    // An awkward zone, so that any result that depends on the machine's zone fails.
    env: { TZ: 'Asia/Kathmandu' },
  },
})
