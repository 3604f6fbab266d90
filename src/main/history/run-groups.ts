import type { RunGroup } from '@shared/contract/runs'
import { queryHistory } from './read-runs'

const GROUPS = `
  SELECT pipeline, trigger, succeeded, failed, started_at AS lastStartedAt
  FROM runs JOIN (
    SELECT max(id) AS id, sum(status = 'succeeded') AS succeeded, sum(status = 'failed') AS failed
    FROM runs WHERE trigger NOT IN ('manual', 'cli') GROUP BY pipeline, trigger
  ) USING (id)
  ORDER BY pipeline, trigger`

/** The runs that triggers started, counted by pipeline and trigger. */
export function readRunGroups(root: string): Promise<RunGroup[]> {
  return queryHistory(root, (sqlite) => sqlite.prepare<[], RunGroup>(GROUPS).all())
}
