import { isNumeric, type Column } from './columns'

// Guesses at what a number stands for, from its column's name. They choose defaults, and never change a value.

const LABEL_WORDS =
  /(^|_)(ids?|key|index|instant|code|no|nr|number|sku|ean|isbn|phone|zip|zipcode|postcode|year|yr|month|mnth|day|hour|hr|date|time|timestamp|ts|dt|epoch|lat|latitude|lon|lng|longitude)$/
const QUANTITY_WORDS =
  /(^|_)(count|cnt|total|sum|amount|quantity|qty|units|volume|revenue|sales|profit|cost|spend|population|rows|bytes)(_|$)/

const inWords = (name: string): string => name.replace(/(?<=[a-z])(?=[A-Z])|[ .-]/g, '_').toLowerCase()

/** Whether the name is that of a key, a calendar part or a coordinate: a number that is not an amount. */
export function namesLabel(name: string): boolean {
  return LABEL_WORDS.test(inWords(name))
}

/** Whether the name is that of something that people add up. */
function namesQuantity(name: string): boolean {
  return QUANTITY_WORDS.test(inWords(name)) && !namesLabel(name)
}

/** A whole number may be an id or a year under any name, so it gains separators only if its name says that it counts. */
export function isAmount({ name, kind, type }: Column): boolean {
  if (!isNumeric(kind)) return false
  return kind === 'integer' || type.endsWith(',0)') ? namesQuantity(name) : !namesLabel(name)
}

/** A sum is nonsense for a price or a temperature, and for what is an average already. */
export function usualAggregate(name: string): 'sum' | 'avg' {
  const isRate = /(^|_)(avg|average|mean|median|min|max|per|rate|ratio|share|pct|percent|unit)(_|$)/.test(
    inWords(name),
  )
  return namesQuantity(name) && !isRate ? 'sum' : 'avg'
}
