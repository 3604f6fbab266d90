import { TarnError } from '@shared/errors'
import type { Action } from './actions'
import { assertReadable } from './features'
import { fileKey, type TablePlace } from './file-paths'
import { columnsOf, parseSchema } from './schema'
import type { DataFile, Metadata, Protocol, Snapshot, Tombstone } from './types'

/** Replays actions into a snapshot, by the protocol's "Action Reconciliation". */
export class TableState {
  private protocol?: Protocol
  private metadata?: Metadata
  private readonly files: Map<string, DataFile>
  private readonly tombstones: Map<string, Tombstone>
  private readonly transactions: Map<string, number>

  constructor(base?: Snapshot) {
    this.protocol = base?.protocol
    this.metadata = base?.metadata
    this.files = new Map(base?.files.map((file) => [fileKey(file), file]))
    this.tombstones = new Map(base?.tombstones.map((file) => [fileKey(file), file]))
    this.transactions = new Map(base?.transactions)
  }

  /** Takes one whole commit or checkpoint, within which the order of removes and adds has no meaning. */
  apply(actions: readonly Action[]): void {
    for (const { remove } of actions) {
      if (!remove) continue
      const key = fileKey(remove)
      this.files.delete(key)
      this.tombstones.set(key, remove)
    }
    for (const { add, protocol, metaData, txn } of actions) {
      this.protocol = protocol ?? this.protocol
      this.metadata = metaData ?? this.metadata
      if (txn) this.transactions.set(txn.appId, txn.version)
      if (!add) continue
      const key = fileKey(add)
      this.files.set(key, add)
      this.tombstones.delete(key)
    }
  }

  snapshot({ root, directory }: TablePlace, version: number, timestamp: number): Snapshot {
    const { protocol, metadata } = this
    if (!protocol) throw new TarnError('The Delta log has no protocol action.')
    assertReadable(protocol)
    if (!metadata) throw new TarnError('The Delta log has no metaData action.')
    if (metadata.format.provider.toLowerCase() !== 'parquet') {
      throw new TarnError(`This table's data is ${metadata.format.provider}; Tarn reads only Parquet.`)
    }
    const schema = parseSchema(metadata.schemaString)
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
      partitionColumns: metadata.partitionColumns.map((name) => {
        const field = schema.fields.find((field) => field.name.toLowerCase() === name.toLowerCase())
        if (!field) throw new TarnError(`This table is partitioned by ${name}, which is not in its schema.`)
        return field.name
      }),
      configuration: metadata.configuration,
      files: [...this.files.values()],
      tombstones: [...this.tombstones.values()],
      transactions: new Map(this.transactions),
    }
  }
}
