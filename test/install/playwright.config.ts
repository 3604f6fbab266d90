import { defineConfig } from '@playwright/test'

export default defineConfig({
  testMatch: '*.spec.ts',
  forbidOnly: Boolean(process.env.CI),
  // Generous, because these download and build, and a limit here only catches a hang.
  timeout: 900_000,
  expect: { timeout: 120_000 },
  workers: 1,
  reporter: 'list',
  outputDir: '../../test-results/install',
})
