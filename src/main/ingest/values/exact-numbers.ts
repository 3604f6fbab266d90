// Each function takes SQL for a number in its plain form, such as -1234.5 or 1.5e-3.

/** SQL for the digits from the first to the last that is not 0. */
function significantDigits(plain: string): string {
  return `trim(regexp_replace(${plain}, '[eE].*|\\D', '', 'g'), '0')`
}

/** SQL that is true where a value, which is known to be near the number, has all of its digits. */
export function hasSameDigits(value: string, plain: string): string {
  return `${significantDigits(`${value}::VARCHAR`)} = ${significantDigits(plain)}`
}

/**
 * SQL that is true where a double gives the number back with every digit. Any 15 digits do, and so do more
 * where a program has printed them from a double: 0.30000000000000004, or 1.000000000000000056e-01.
 */
export function fitsDouble(plain: string): string {
  const value = `TRY_CAST(${plain} AS DOUBLE)`
  const decimals = `least(greatest(strlen(${significantDigits(plain)}) - 1, 0), 99)`
  return `CASE
    WHEN strlen(${plain}) <= 15 AND NOT contains(lower(${plain}), 'e') THEN true
    WHEN NOT isfinite(${value}) THEN false
    ELSE ${hasSameDigits(value, plain)} OR ${hasSameDigits(`printf('%.' || ${decimals} || 'e', ${value})`, plain)}
  END`
}

/** SQL, over the rows of a group, for the decimal type that holds all the numbers, or else 'string'. */
export function decimalTypeSql(plain: string): string {
  const digits = (pattern: string): string => `strlen(regexp_extract(${plain}, '${pattern}', 1))`
  const shift = `coalesce(TRY_CAST(regexp_extract(${plain}, '[eE](.+)', 1) AS INTEGER), 0)::BIGINT`
  const whole = `greatest(max(${digits('^-?0*(\\d*)')} + ${shift}), 0)`
  const scale = `greatest(max(${digits('\\.(\\d*)')} - ${shift}), 0)`
  return `if(${whole} + ${scale} <= 38, 'decimal(38,' || ${scale} || ')', 'string')`
}
