// What the cells of a header look like, beyond being text.

const MEASURE = [
  '[kMGTmµμuncdhp]?(?:m|g|s|l|L|W|Wh|Wp|V|VA|A|Ah|J|N|Pa|bar|Hz|B|t|mol|S|Ω|lx)',
  '°[CFKNESW]?|[CFK]|[Dd]eg(?:rees?)?(?:[ _]?[A-Za-z]+)?|[Cc]elsius|[Ff]ahrenheit|[Kk]elvin',
  '%|‰|[Pp]ercent|pct|pp[mbt]v?|psi|rpm|dBA?|mb|mmHg|inHg|in|ft|mi|mph|kph|kts?|knots|lbs?|oz|ha',
  'h|hrs?|min|sec|d|yr|(?:second|minute|hour|day|year|met(?:er|re)|volt|watt|tonne|count|unit|person)s?',
  '\\p{Sc}|USD|EUR|GBP|CHF|JPY|CNY|CAD|AUD|RN|TS|UTC|thousands?|millions?|pcs',
].join('|')
const TERM = `(?:${MEASURE})(?:[²³]|\\^?-?[123])?`
/** A unit, anything longer than a footnote's letter in brackets, a date's pattern, a width such as `15s`, or an index's base. */
const UNIT = new RegExp(
  `^(?:${TERM}(?:[ /·*.]${TERM})*|[[(](?:${TERM}|[^\\])]{3,})[\\])]|[yYdDmMhH]{2,4}[-/.:].*|\\d+[sdn]|\\d{4} ?= ?100|in .+)$`,
  'u',
)
/** Stands in a column of text, to say what the rest of its row holds. */
const ROW_LABEL = /^(?:units?|einheit|unités?|unidad(?:es)?|ticker|symbol|text|string):?$/i
const TIME_NAME = /date|time|datum|zeit|fecha|\b(?:day|tag|data)\b/i

export function isUnit(cell: string): boolean {
  return UNIT.test(cell)
}

export function isRowLabel(cell: string): boolean {
  return ROW_LABEL.test(cell)
}

export function isTimeName(cell = ''): boolean {
  return TIME_NAME.test(cell)
}
