import { SQLDialect } from '@codemirror/lang-sql'

/** Fewer words than DuckDB's grammar has, which would colour columns such as `name` and `year`. */
export const SQL_KEYWORDS =
  `all and anti as asc asof at between by case cast columns cross desc describe distinct
  else end except exclude exists filter following from full group having ilike in inner intersect interval is join
  lateral left like limit not nulls offset on or order outer over partition pivot preceding qualify recursive replace
  right rows sample select semi show summarize tables then try_cast unbounded union unpivot using values when where
  window with`.split(/\s+/)

export const duckdbDialect = SQLDialect.define({
  keywords: SQL_KEYWORDS.join(' '),
  types:
    'bigint blob boolean date decimal double float hugeint int integer timestamp timestamptz uuid varchar',
  doubleDollarQuotedStrings: true,
})
