-- Aggregates that depend on the order of rows. Beside a DISTINCT aggregate, Spark would meet them in another.
first(i); last(i); first(s, true); last(j) IGNORE NULLS; first_value(d); last_value(m, true); any_value(p, true); collect_list(i); array_agg(st); sort_array(collect_set(j))
listagg(t, '|') WITHIN GROUP (ORDER BY n DESC); string_agg(t); concat_ws(',', collect_list(t))
