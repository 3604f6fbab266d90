"""The functions of PySpark that are the SQL function of the same name, and what text means to each."""

# Text given to these names a column, whichever argument it is.
OF_COLUMNS = """
abs acos acosh aes_decrypt aes_encrypt array_agg array_compact array_distinct array_except array_intersect
array_max array_min array_size array_union arrays_overlap ascii asin asinh atan atan2 atanh avg base64 bin
bit_and bit_count bit_get bit_length bit_or bit_xor bool_and bool_or btrim cardinality cbrt char char_length
character_length chr coalesce collate collect_list collect_set concat contains convert_timezone corr cos
cosh cot count_if covar_pop covar_samp crc32 csc cume_dist curdate current_catalog current_database
current_date current_schema current_timestamp current_timezone current_user date_from_unix_date date_part
datepart day dayname dayofmonth dayofweek dayofyear degrees dense_rank e elt endswith equal_null every exp
explode explode_outer expm1 extract factorial find_in_set flatten from_csv from_xml get getbit greatest
grouping grouping_id hash hex histogram_numeric hour hypot ifnull initcap inline inline_outer isnan
isnotnull isnull json_array_length json_object_keys kurtosis last_day lcase least left length ln
localtimestamp log log10 log1p log2 lower ltrim make_date make_dt_interval make_interval make_timestamp
make_timestamp_ltz make_timestamp_ntz make_ym_interval map_entries map_from_arrays map_from_entries map_keys
map_values map_zip_with mask max max_by md5 mean median min min_by minute monotonically_increasing_id month
monthname named_struct nanvl negative now nullif nullifzero nvl nvl2 octet_length parse_json parse_url
percent_rank pi pmod position positive pow power printf product quarter radians randstr rank regexp
regexp_count regexp_extract_all regexp_instr regexp_like regexp_substr regr_avgx regr_avgy regr_count
regr_intercept regr_r2 regr_slope regr_sxx regr_sxy regr_syy replace reverse right rint rlike row_number
rtrim schema_of_csv sec second sentences session_user session_window sha sha1 shuffle sign signum sin sinh
size skewness some soundex spark_partition_id split_part sqrt stack startswith std stddev stddev_pop
stddev_samp str_to_map substr sum tan tanh timestamp_micros timestamp_millis timestamp_seconds to_binary
to_char to_csv to_number to_timestamp_ltz to_timestamp_ntz to_unix_timestamp to_varchar trim try_add try_avg
try_divide try_element_at try_make_timestamp try_mod try_multiply try_parse_json try_subtract try_sum
try_to_binary try_to_number try_to_timestamp try_variant_get typeof ucase unbase64 unhex uniform unix_date
unix_micros unix_millis unix_seconds upper url_decode url_encode user uuid var_pop var_samp variance
variant_get version weekday weekofyear width_bucket window_time xxhash64 year zeroifnull
"""

# Text is a value for a parameter that is marked with an apostrophe. The last parameter may be repeated.
SIGNATURES = """
add_months(start months) aggregate(col initialValue merge finish) any_value(col 'ignoreNulls)
approx_count_distinct(col 'rsd) approx_percentile(col percentage accuracy) array_append(col 'value)
array_contains(col 'value) array_insert(arr pos 'value) array_join(col 'delimiter 'null_replacement)
array_position(col 'value) array_prepend(col 'value) array_remove(col 'element) array_repeat(col count)
array_sort(col comparator) assert_true(col 'errMsg) bround(col scale) ceil(col scale) ceiling(col scale)
conv(col fromBase toBase) date_add(start days) date_diff(end start) date_format(date 'format)
date_sub(start days) date_trunc('format timestamp) dateadd(start days) datediff(end start)
decode(col 'charset) element_at(col 'extraction) encode(col 'charset) exists(col f) filter(col f)
first(col 'ignorenulls) first_value(col 'ignoreNulls) floor(col scale) forall(col f) format_number(col d)
format_string('format cols) from_unixtime(timestamp 'format) from_utc_timestamp(timestamp 'tz)
get_json_object(col 'path) ilike(str pattern) instr(str 'substr) json_tuple(col 'fields)
lag(col offset=1 'default) last(col 'ignorenulls) last_value(col 'ignoreNulls) lead(col offset=1 'default)
levenshtein(left right threshold) like(str pattern) listagg(col 'delimiter) locate('substr str pos)
lpad(col len 'pad) map_contains_key(col 'value) map_filter(col f) mode(col deterministic)
months_between(date1 date2 roundOff) next_day(date 'dayOfWeek) nth_value(col offset) ntile(n)
overlay(src replace pos len) percentile(col percentage frequency) percentile_approx(col percentage accuracy)
raise_error('errMsg) rand(seed) randn(seed) reduce(col initialValue merge finish)
regexp_extract(str 'pattern idx) regexp_replace(string 'pattern 'replacement) repeat(col n) round(col scale)
rpad(col len 'pad) schema_of_json('json) sequence(start stop step) sha2(col numBits) shiftleft(col numBits)
shiftright(col numBits) slice(x start length) sort_array(col asc) split(str 'pattern limit)
string_agg(col 'delimiter) substring(str pos len) substring_index(str 'delim count) to_date(col 'format)
to_timestamp(col 'format) to_utc_timestamp(timestamp 'tz) transform(col f) transform_keys(col f)
transform_values(col f) translate(srcCol 'matching 'replace) trunc(date 'format) try_to_date(col 'format)
unix_timestamp(timestamp 'format) window(timeColumn 'windowDuration 'slideDuration 'startTime)
zip_with(left right f)
"""
