// A cast between TIMESTAMP and TIMESTAMPTZ goes through ICU's calendar, and takes 15 times as long as
// these do. The cast is left only for the infinities, which `epoch_us` turns into null.

export function withoutZoneSql(value: string): string {
  return `coalesce(make_timestamp(epoch_us(${value})), CAST(${value} AS TIMESTAMP))`
}

export function withZoneSql(value: string): string {
  return `coalesce(make_timestamptz(epoch_us(${value})), CAST(${value} AS TIMESTAMPTZ))`
}
