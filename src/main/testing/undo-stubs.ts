import { beforeEach, vi } from 'vitest'

// Test files share a process, so what one test replaces must not reach the next.
beforeEach(({ onTestFinished }) =>
  onTestFinished(() => void vi.restoreAllMocks().unstubAllEnvs().unstubAllGlobals().useRealTimers()),
)
