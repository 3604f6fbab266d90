/**
 * A whole number as a format such as `00000` or `000-00-0000` shows it. Such a format marks a code, whose zeros
 * are part of it. Null for any other format or number.
 */
export function paddedText(stored: string, format: string): string | null {
  const pattern = format.replace(/[\\"]|;@$/g, '')
  if (!/^0[0 -]*0$/.test(pattern) || !/^\d+$/.test(stored)) return null
  const digits = [...stored.padStart(pattern.replace(/\D/g, '').length, '0')]
  const shown = [...pattern].reduceRight(
    (text, symbol) => (symbol === '0' ? digits.pop() : symbol) + text,
    '',
  )
  return digits.join('') + shown
}
