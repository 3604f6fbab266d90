import { availableParallelism } from 'node:os'
import { defineConfig } from '@playwright/test'
import { xvfb } from './e2e/support/display'
import type { HostOption } from './e2e/support/host-option'

export default defineConfig<object, HostOption>({
  testDir: 'e2e',
  globalSetup: './test/temporary-files.ts',
  forbidOnly: Boolean(process.env.CI),
  // Generous, because a limit here only catches a hang: speed is measured in bench/.
  timeout: 180_000,
  expect: { timeout: 30_000 },
  // A spec that passes only the second time is listed as flaky, and is a fault to look into.
  retries: process.env.CI ? 1 : 0,
  // A spec waits for much of its time, so two cores have room for three.
  workers: Math.max(3, Math.floor(availableParallelism() / 2)),
  reporter: [['list'], ['json', { outputFile: 'test-results/playwright.json' }]],
  outputDir: 'test-results/e2e',
  projects: [
    {
      name: 'electron',
      use: { host: 'electron' },
      testIgnore: 'browser*.spec.ts',
      workers: xvfb ? undefined : 1,
    },
    { name: 'browser', use: { host: 'browser' }, testIgnore: 'desktop*.spec.ts' },
    ...(process.env.TARN_PICTURES
      ? [
          {
            name: 'pictures',
            workers: 1,
            use: { host: 'electron' as const },
            testMatch: ['own-data.spec.ts', 'demo.pictures.ts'],
          },
        ]
      : []),
  ],
})
