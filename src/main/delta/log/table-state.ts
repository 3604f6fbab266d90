import { TarnError } from '@shared/errors'
import type { Action } from './actions'
import { assertReadable } from './features'
import { fileKey, type TablePlace } from '../file-paths'
import { columnsOf, parseSchema, unreadableType } from '../schema'
import type { DataFile, Metadata, Protocol, Snapshot, TableSchema } from '../types'

/** On a compacted file: the path of the file whose place it takes, so that the table's rows keep their order. */
export const PLACE_TAG = 'tarn.replaces'

/** Replays actions into a snapshot, by the protocol's "Action Reconciliation". */
export class TableState {
  private protocol?: Protocol
  private metadata?: Metadata
  private files: Map<string, DataFile>
  private readonly transactions: Map<string, number>

  constructor(base?: Snapshot) {
    this.protocol = base?.protocol
    this.metadata = base?.metadata
    this.files = new Map(base?.files.map((file) => [fileKey(file), file]))
    this.transactions = new Map(base?.transactions)
  }

  /** Takes one whole commit or checkpoint, within which the order of removes and adds has no meaning. */
  apply(actions: readonly Action[]): void {
    this.placeCompacted(actions)
    for (const { remove } of actions) if (remove) this.files.delete(fileKey(remove))
    for (const { add, protocol, metaData, txn } of actions) {
      this.protocol = protocol ?? this.protocol
      this.metadata = metaData ?? this.metadata
      if (txn) this.transactions.set(txn.appId, txn.version)
      if (add) this.files.set(fileKey(add), add)
    }
  }

  private placeCompacted(actions: readonly Action[]): void {
    const heirs = new Map<string, DataFile>()
    for (const add of actions.flatMap<DataFile>(({ add }) => (add?.dataChange === false ? add : []))) {
      const replaced = add.tags?.[PLACE_TAG]
      if (replaced) heirs.set(replaced, add)
    }
    if (heirs.size === 0) return
    const files = [...this.files.values()].flatMap((file) => [heirs.get(file.path) ?? [], file].flat())
    this.files = new Map(files.map((file) => [fileKey(file), file]))
  }

  snapshot({ root, directory }: TablePlace, version: number, timestamp: number): Snapshot {
    const { protocol, metadata } = this
    if (!protocol) throw new TarnError('The Delta log has no protocol action.')
    assertReadable(protocol)
    if (!metadata) throw new TarnError('The Delta log has no metaData action.')
    if (metadata.format.provider.toLowerCase() !== 'parquet') {
      throw new TarnError(`This table's data is ${metadata.format.provider}; Tarn reads only Parquet.`)
    }
    const { fields } = parseSchema(metadata.schemaString)
    const schema: TableSchema = { type: 'struct', fields: fields.filter(({ type }) => !unreadableType(type)) }
    const unreadableColumns = fields.flatMap((field) => {
      const type = unreadableType(field.type)
      return type ? [{ name: field.name, type }] : []
    })
    const [unreadable] = unreadableColumns
    if (unreadable && schema.fields.length === 0)
      throw new TarnError(
        `Tarn can read no column of this table: ${unreadable.name} has the type ${unreadable.type}.`,
      )
    return {
      root,
      directory,
      tableId: metadata.id,
      version,
      timestamp,
      protocol,
      metadata,
      schema,
      columns: columnsOf(schema),
      unreadableColumns,
      partitionColumns: metadata.partitionColumns.flatMap((name) => {
        const field = fields.find((field) => field.name.toLowerCase() === name.toLowerCase())
        if (!field) throw new TarnError(`This table is partitioned by ${name}, which is not in its schema.`)
        return schema.fields.includes(field) ? [field.name] : []
      }),
      configuration: metadata.configuration,
      files: [...this.files.values()],
      transactions: new Map(this.transactions),
    }
  }
}
