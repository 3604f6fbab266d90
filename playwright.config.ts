import { defineConfig } from '@playwright/test'
import type { HostOption } from './e2e/support/test'

export default defineConfig<HostOption>({
  testDir: 'e2e',
  forbidOnly: Boolean(process.env.CI),
  // Generous, because a limit here only catches a hang: speed is measured in bench/.
  timeout: 180_000,
  expect: { timeout: 30_000 },
  // Windows on one display would take the focus from each other.
  workers: 1,
  reporter: [['list'], ['json', { outputFile: 'test-results/playwright.json' }]],
  outputDir: 'test-results/e2e',
  projects: [
    { name: 'browser', use: { host: 'browser' }, testIgnore: 'desktop*.spec.ts' },
    { name: 'electron', use: { host: 'electron' }, testIgnore: 'browser*.spec.ts' },
    ...(process.env.TARN_PICTURES
      ? [
          {
            name: 'pictures',
            use: { host: 'electron' as const },
            testMatch: ['own-data.spec.ts', 'demo.pictures.ts'],
          },
        ]
      : []),
  ],
})
