// The bare DuckDB peer: runs one SQL file, on the DuckDB that Tarn uses and with its default settings.
import { mkdirSync, readFileSync } from 'node:fs'
import path from 'node:path'
import { DuckDBInstance } from '@duckdb/node-api'

const sql = readFileSync(process.argv[2], 'utf8')
for (const [, file] of sql.matchAll(/\bTO '([^']+)'/g)) mkdirSync(path.dirname(file), { recursive: true })

const connection = await (await DuckDBInstance.create()).connect()
await connection.run(sql)
