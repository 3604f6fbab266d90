import path from 'node:path'
import type { Layer } from '@shared/contract/tables'
import { tableKey } from '../../pipelines/definition/pipeline'
import type { FoundTable } from './find-tables'
import { groupBy } from '../../system/group-by'

/**
 * A different name for each table. `reserved` holds the keys of pipelines' tables, built or not, which no
 * other table may take; `isOwned` tells those tables themselves.
 */
export function nameTables(
  tables: readonly FoundTable[],
  reserved: ReadonlySet<string>,
  isOwned: (table: FoundTable) => boolean,
): Map<FoundTable, string> {
  const names = new Map(tables.filter(isOwned).map((table) => [table, table.plainName]))
  const taken = new Set([...reserved, ...[...names.values()].map(tableKey)])
  const assign = (table: FoundTable, name: string): void => {
    names.set(table, name)
    taken.add(tableKey(name))
  }
  const unnamed = (): FoundTable[] => tables.filter((table) => !names.has(table))
  const withFormat = (table: FoundTable): string => `${pathName(table)}_${table.format}`

  // An archive or a map yields to a namesake, such as the folder that it was unpacked into.
  const yields = ({ files: [first = ''] }: FoundTable): boolean => /\.(zip|zst|geojson)$/i.test(first)
  for (const late of [false, true]) {
    for (const nameOf of [(table: FoundTable): string => table.plainName, pathName, withFormat]) {
      const waiting = unnamed().filter((table) => yields(table) === late)
      for (const [table, rival] of groupBy(waiting, (other) => tableKey(nameOf(other)))) {
        if (table && !rival && !taken.has(tableKey(nameOf(table)))) assign(table, nameOf(table))
      }
    }
  }
  for (const table of unnamed()) {
    let copy = 1
    while (taken.has(tableKey(`${withFormat(table)}_${copy}`))) copy++
    assign(table, `${withFormat(table)}_${copy}`)
  }
  return names
}

/** From the table's name, else from the nearest folder that names a layer, the open one included. */
export function layerByName(table: FoundTable, rootName: string): Layer | 'other' {
  for (const name of [table.plainName, ...table.path.split('/').reverse(), rootName]) {
    const layer = /^(?:\d+[_ .-]?)?(bronze|silver|gold)(?:$|[_ .-])/i.exec(name)?.[1]
    if (layer) return layer.toLowerCase() as Layer
  }
  return 'other'
}

function pathName({ path: location, plainName, folder }: FoundTable): string {
  const isNamedByPath = !folder || path.posix.basename(location) === plainName
  const parent = isNamedByPath ? path.posix.dirname(location) : location
  return parent === '.' ? plainName : `${parent.replaceAll('/', '_')}_${plainName}`
}
