-- Spark's hash functions. casts.sql has the rules for these files.
--
-- spark_hash and spark_xxhash64 take a list with the bytes of each value, and pass over its nulls. Each value is
-- hashed with the hash so far as its seed. Words are held in a type of twice their size, so that nothing overflows.

CREATE TEMP MACRO spark_swapped_nibbles(word) AS list_transform(
  [word::UBIGINT],
  lambda _w: (_w & 1085102592571150095) * 16 + ((_w >> 4) & 1085102592571150095)
)[1];

-- The number that some hexadecimal bytes stand for, the lowest first.
CREATE TEMP MACRO spark_word(digits) AS spark_swapped_nibbles('0x' || reverse(digits));

-- The lowest bytes of a whole number, the lowest first.
CREATE TEMP MACRO spark_bytes(whole, size) AS
  unhex(left(reverse(printf('%016x', spark_swapped_nibbles(whole::BIGINT::BIT))), 2 * size));

CREATE TEMP MACRO spark_double_bytes(number) AS spark_bytes(
  list_transform([number::DOUBLE], lambda _x: if(isnan(_x), 'nan'::DOUBLE, _x + 0))[1]::BIT::BIGINT,
  8
);

CREATE TEMP MACRO spark_float_bytes(number) AS spark_bytes(
  list_transform([number::FLOAT], lambda _x: if(isnan(_x), 'nan'::FLOAT, _x + 0))[1]::BIT::INTEGER,
  4
);

-- For a decimal of up to 18 digits.
CREATE TEMP MACRO spark_decimal_bytes(number) AS spark_bytes(replace(number::VARCHAR, '.', ''), 8);

-- For a longer one: as few bytes as hold its digits and sign, the highest first.
CREATE TEMP MACRO spark_long_decimal_bytes(number) AS unhex(regexp_replace(
  lpad(hex(replace(number::VARCHAR, '.', '')::HUGEINT), 32, '0'),
  '^(?:00)+([0-7])|^(?:FF)+([89A-F])',
  '\1\2'
));

CREATE TEMP MACRO spark_xor_shifted(word, distance) AS xor(word, word >> distance);

CREATE TEMP MACRO spark_times32(word, factor) AS (word * factor::UBIGINT) & 4294967295;

CREATE TEMP MACRO spark_rotated32(word, distance) AS ((word * 4294967297) >> (32 - distance)) & 4294967295;

-- Murmur3's blocks of one value, then 2^32 plus its length. Spark makes a block of each byte left over, with its sign.
CREATE TEMP MACRO spark_murmur_steps(bytes) AS list_transform(
  regexp_extract_all(hex(bytes), '.{8}|..'),
  lambda _block: spark_times32(
    spark_rotated32(
      spark_times32(spark_word(if(strlen(_block) = 2 AND _block >= '80', _block || 'FFFFFF', _block)), 3432918353),
      15
    ),
    461845907
  )
) || [(4294967296 + octet_length(bytes))::UBIGINT];

CREATE TEMP MACRO spark_hash(items) AS spark_wrap(
  list_reduce(
    flatten(list_transform(items::BLOB[], lambda _item: spark_murmur_steps(_item))),
    lambda _hash, _step: CASE
      WHEN _step < 4294967296 THEN (spark_rotated32(xor(_hash, _step), 13) * 5 + 3864292196) & 4294967295
      ELSE xor(_hash, _step & 4294967295)
        .spark_xor_shifted(16).spark_times32(2246822507)
        .spark_xor_shifted(13).spark_times32(3266489909)
        .spark_xor_shifted(16)
    END,
    42::UBIGINT
  ),
  32
)::INTEGER;

CREATE TEMP MACRO spark_low64(word) AS word & 18446744073709551615::UHUGEINT;

CREATE TEMP MACRO spark_rotated64(word, distance) AS
  spark_low64((word * 18446744073709551617::UHUGEINT) >> (64 - distance)::UHUGEINT);

CREATE TEMP MACRO spark_xx_prime(place) AS CASE place
  WHEN 1 THEN 11400714785074694791 WHEN 2 THEN 14029467366897019727 WHEN 3 THEN 1609587929392839161
  WHEN 4 THEN 9650029242287828579 WHEN 5 THEN 2870177450012600261
END::UHUGEINT;

CREATE TEMP MACRO spark_xx_times(word, place) AS spark_low64(word::UHUGEINT * spark_xx_prime(place));

CREATE TEMP MACRO spark_xx_round(lane, word) AS
  spark_xx_times(spark_rotated64(spark_low64(lane::UHUGEINT + spark_xx_times(word, 2)), 31), 1);

-- Four lanes take the words of each 32 bytes in turn, and are then merged.
CREATE TEMP MACRO spark_xx_stripes(digits, seed) AS list_transform(
  [list_transform(
    [seed + spark_xx_prime(1) + spark_xx_prime(2), seed + spark_xx_prime(2), seed, seed + 7046029288634856825],
    lambda _start, _lane: list_reduce(
      list_transform(range(strlen(digits) // 64), lambda _n: spark_word(substring(digits, 64 * _n + 16 * _lane - 15, 16))::UHUGEINT),
      lambda _sum, _word: spark_xx_round(_sum, _word),
      _start
    )
  )],
  lambda _lanes: list_reduce(
    _lanes,
    lambda _merged, _next: spark_low64(spark_xx_times(xor(_merged, spark_xx_round(0, _next)), 1) + spark_xx_prime(4)),
    spark_low64(
      spark_rotated64(_lanes[1], 1) + spark_rotated64(_lanes[2], 7)
      + spark_rotated64(_lanes[3], 12) + spark_rotated64(_lanes[4], 18)
    )
  )
)[1];

-- What is left after the stripes goes by words of 8, 4 and 1 bytes. Each carries its size above its 64 bits.
CREATE TEMP MACRO spark_xx_value(digits, seed) AS list_transform(
  [list_reduce(
    list_transform(
      regexp_extract_all(right(digits, strlen(digits) % 64), '.{16}|.{8}|..'),
      lambda _piece: spark_word(_piece)::UHUGEINT + ((strlen(_piece) // 2)::UHUGEINT << 64)
    ),
    lambda _h, _piece: spark_low64(CASE _piece >> 64
      WHEN 8 THEN spark_rotated64(xor(_h, spark_xx_round(0, spark_low64(_piece))), 27) * spark_xx_prime(1) + spark_xx_prime(4)
      WHEN 4 THEN spark_rotated64(xor(_h, spark_xx_times(spark_low64(_piece), 1)), 23) * spark_xx_prime(2) + spark_xx_prime(3)
      ELSE spark_rotated64(xor(_h, spark_xx_times(spark_low64(_piece), 5)), 11) * spark_xx_prime(1)
    END),
    spark_low64(if(strlen(digits) < 64, seed + spark_xx_prime(5), spark_xx_stripes(digits, seed)) + (strlen(digits) // 2)::UHUGEINT)
  )],
  lambda _end: spark_xor_shifted(spark_xx_times(spark_xor_shifted(spark_xx_times(spark_xor_shifted(_end, 33), 2), 29), 3), 32)
)[1];

CREATE TEMP MACRO spark_xxhash64(items) AS spark_wrap(
  list_reduce(
    list_transform(list_filter(items::BLOB[], lambda _item: _item IS NOT NULL), lambda _item: {h: 0::UHUGEINT, hex: hex(_item)}),
    lambda _before, _value: {h: spark_xx_value(_value['hex'], _before['h']), hex: ''},
    {h: 42::UHUGEINT, hex: ''}
  ).h,
  64
);

-- A step of the CRC is linear, so it is the xor of what it makes of each bit.
CREATE TEMP MACRO spark_crc_step(crc) AS (crc >> 8)
  .xor((crc & 1) * 1996959894).xor((crc >> 1 & 1) * 3993919788).xor((crc >> 2 & 1) * 124634137)
  .xor((crc >> 3 & 1) * 249268274).xor((crc >> 4 & 1) * 498536548).xor((crc >> 5 & 1) * 997073096)
  .xor((crc >> 6 & 1) * 1994146192).xor((crc >> 7 & 1) * 3988292384);

CREATE TEMP MACRO spark_crc32(bytes) AS xor(
  list_reduce(
    list_transform(regexp_extract_all(hex(bytes), '..'), lambda _byte: ('0x' || _byte)::BIGINT),
    lambda _crc, _next: spark_crc_step(xor(_crc, _next)),
    4294967295
  ),
  4294967295
);
