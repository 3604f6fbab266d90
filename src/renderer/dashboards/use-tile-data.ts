import type { TileData, TileQuery } from '@shared/contract/dashboards'
import { tablesOf, type Tile } from '@shared/dashboard/dashboard-schema'
import { keepPreviousData, useQuery, type UseQueryResult } from '@tanstack/react-query'
import { call } from '../api/call'
import { useRequest } from '../api/use-request'

export interface TileAnswer {
  /** Data with the tile that it was read for, since the old stays on view until the new arrives. */
  result: UseQueryResult<{ tile: Tile; data: TileData }>
  /** A table that the folder does not have. */
  missing?: string
}

export function useTileData(query: TileQuery): TileAnswer {
  const tables = useRequest('tables.list', {})
  const result = useQuery({
    queryKey: ['tiles.data', query],
    queryFn: async ({ signal }) => ({ tile: query.tile, data: await call('tiles.data', query, signal) }),
    placeholderData: keepPreviousData,
    gcTime: 60_000,
  })
  const isListed = (table: string): boolean =>
    tables.data?.some(({ name }) => name.toLowerCase() === table.toLowerCase()) ?? true
  return {
    result,
    missing: result.isError ? tablesOf([query.tile]).find((table) => !isListed(table)) : undefined,
  }
}
