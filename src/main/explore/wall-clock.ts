import { literal } from '../duckdb/quote'

// Times are stored in UTC. These convert between a stored TIMESTAMP and what a clock in a zone reads.

export function toWallClock(utc: string, zone: string): string {
  return zone === 'UTC' ? utc : `timezone(${literal(zone)}, timezone('UTC', ${utc}))`
}

export function fromWallClock(local: string, zone: string): string {
  return zone === 'UTC' ? local : `timezone('UTC', timezone(${literal(zone)}, CAST(${local} AS TIMESTAMP)))`
}
