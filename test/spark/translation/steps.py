"""Wrangler steps on the samples, in YAML. Steps that only add or change columns share a table."""

RECIPES = {
    "columns": """
        - { op: drop_columns, columns: [n] }
        - { op: rename_column, column: s, as: Words }
        - { op: clone_column, column: i, as: copy }
        - { op: reorder_columns, columns: [copy, g] }
        - { op: formula, expression: 'i / 2 -- half', as: half }
        - { op: by_example, columns: [g], examples: [], expression: 'upper(g)', as: loud }
        - { op: conditional, as: size, otherwise: { column: d },
            cases: [{ conditions: [{ column: x, operator: at_least, value: 2.5 }], then: 1 }] }
        - { op: select_columns, columns: [copy, Words, half, loud, size] }
        - { op: sort, by: [{ column: copy, descending: true }] }
        - { op: custom_sql, sql: 'SELECT * FROM previous WHERE size <> 0' }""",
    "types": "".join(
        f"""
        - {{ op: clone_column, column: {column}, as: as_{place} }}
        - {{ op: change_type, column: as_{place}, to: {to}, on_error: missing }}"""
        for place, (column, to) in enumerate(
            [
                *(("n", to) for to in ("integer", "float", "decimal", "boolean")),
                *(("w", to) for to in ("timestamp", "date", "date, format: '%d/%m/%Y'")),
                ("x", "text"),
            ]
        )
    )
    + """
        - { op: change_type, column: i, to: float }""",
    "times": """
        - { op: date_part, column: t, part: day_of_week, as: weekday }
        - { op: date_part, column: t, part: week, as: week }
        - { op: date_part, column: t, part: date, as: date }
        - { op: truncate_date, column: day, unit: month }
        - { op: epoch_to_timestamp, column: i, unit: nanoseconds, as: early }
        - { op: epoch_to_timestamp, column: d, unit: seconds, as: later }""",
    "rolling": """
        - { op: rolling_window, column: i, function: mean, size: 2, order_by: [g], as: by_rows }
        - { op: rolling_window, column: id, function: sum, size: 24, unit: hours,
            order_by: [t], as: by_time }""",
    "words": r"""
        - { op: replace, column: s, find: '(\w)b', with: '\1$', match: regex, as: swapped }
        - { op: replace, column: s, find: 'X', with: '\', ignore_case: true, as: slashed }
        - { op: replace, column: g, find: a, with: null, match: whole }
        - { op: trim, column: s, as: trimmed }
        - { op: change_case, column: s, to: capitalized, as: titled }
        - { op: length, column: t, as: letters }
        - { op: split, column: s, delimiter: ',', into: [one, two] }
        - { op: one_hot, column: i, values: ['7', '25'] }
        - { op: multi_label, column: s, delimiter: ',', values: [b, c] }""",
    "fills": """
        - { op: fill_missing, column: t, with: value, value: '2000-01-01', as: dated }
        - { op: fill_missing, column: i, with: mean, partition_by: [g], as: by_mean }
        - { op: fill_missing, column: d, with: median, as: by_median }
        - { op: fill_missing, column: s, with: previous, order_by: [g], as: by_previous }
        - { op: fill_missing, column: i, with: next, order_by: [g], as: by_next }
        - { op: round, column: x, digits: 2, as: rounded }
        - { op: floor, column: x, as: floored }
        - { op: ceiling, column: d }
        - { op: min_max_scale, column: id, min: -1, max: 1.5, as: scaled }""",
    "filters": """
        - { op: drop_missing, columns: [g, t], match: any }
        - { op: filter, action: drop, match: any, conditions: [
            { column: s, operator: ends_with, value: '50%' }, { column: i, operator: one_of, values: [-7] }] }
        - { op: filter, action: keep, conditions: [
            { column: day, operator: between, value: '2024-02-01', to: '2025-01-01' },
            { column: s, operator: not_contains, value: 'STRA', ignore_case: true }] }""",
    "first_of_each": "- { op: drop_duplicates, columns: [g] }",
    "last_of_each": "- { op: drop_duplicates, columns: [g], keep: last, order_by: [i] }",
    "distinct": "[{ op: select_columns, columns: [g, b] }, { op: drop_duplicates }]",
    **{
        f"{kind}_join": f"""
        - {{ op: join, table: others, kind: {kind}, keys: [{{ left: g, right: g }}],
            columns: [{{ column: weight }}] }}"""
        for kind in ("left", "inner", "full", "semi", "anti")
    },
    "union": "- { op: union, table: others, distinct: true }",
    "group": """
        - { op: group, by: [g], aggregates: [
            { function: first, column: s, order_by: [t], as: earliest },
            { function: last, column: id, order_by: [t], as: latest },
            { function: median, column: d, as: middle }, { function: count_distinct,
            column: i, as: kinds }] }""",
    "pivot": "- { op: pivot, by: [b], names_from: g, values: [a, b], prefix: g_, function: sum, column: d }",
    "unpivot": "- { op: unpivot, columns: [i, d, x], names_to: name, values_to: amount }",
}
