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
  list_transform(
    [list_transform(
      regexp_extract_all(left(digits, strlen(digits) // 64 * 64), '.{16}'),
      lambda _eight: spark_word(_eight)::UHUGEINT
    )],
    lambda _words: list_transform(
      [seed + spark_xx_prime(1) + spark_xx_prime(2), seed + spark_xx_prime(2), seed, seed + 7046029288634856825],
      lambda _start, _lane: list_reduce(_words[_lane:-1:4], lambda _sum, _word: spark_xx_round(_sum, _word), _start)
    )
  ),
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
      WHEN 8 THEN spark_rotated64(xor(_h, spark_xx_round(0, spark_low64(_piece))), 27)
        * spark_xx_prime(1) + spark_xx_prime(4)
      WHEN 4 THEN spark_rotated64(xor(_h, spark_xx_times(spark_low64(_piece), 1)), 23)
        * spark_xx_prime(2) + spark_xx_prime(3)
      ELSE spark_rotated64(xor(_h, spark_xx_times(spark_low64(_piece), 5)), 11) * spark_xx_prime(1)
    END),
    spark_low64(
      if(strlen(digits) < 64, seed + spark_xx_prime(5), spark_xx_stripes(digits, seed)) + (strlen(digits) // 2)::UHUGEINT
    )
  )],
  lambda _end: spark_xor_shifted(_end, 33).spark_xx_times(2).spark_xor_shifted(29).spark_xx_times(3).spark_xor_shifted(32)
)[1];

CREATE TEMP MACRO spark_xxhash64(items) AS spark_wrap(
  list_reduce(
    list_transform(
      list_filter(items::BLOB[], lambda _item: _item IS NOT NULL),
      lambda _item: {h: 0::UHUGEINT, hex: hex(_item)}
    ),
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

CREATE TEMP MACRO spark_sha_words(digits) AS
  list_transform(regexp_extract_all(digits, '.{16}'), lambda _word: ('0x' || _word)::UBIGINT);

CREATE TEMP MACRO spark_sha_rotated(word, distance) AS
  (word >> distance) | ((word & ((2 ** distance)::UBIGINT - 1)) * (2 ** (64 - distance))::UBIGINT);

-- A round of SHA-512, as FIPS 180-4 has it. The state lists the eight working words and the next sixteen of the schedule.
CREATE TEMP MACRO spark_sha_round(state, addend) AS list_transform(
  [
    state[8]::UHUGEINT + addend + state[9] + xor(state[5] & state[6], ~state[5] & state[7])
    + spark_sha_rotated(state[5], 14).xor(spark_sha_rotated(state[5], 18)).xor(spark_sha_rotated(state[5], 41))
  ],
  lambda _sum: list_concat(
    [spark_low64(
      _sum + xor(state[1] & xor(state[2], state[3]), state[2] & state[3])
      + spark_sha_rotated(state[1], 28).xor(spark_sha_rotated(state[1], 34)).xor(spark_sha_rotated(state[1], 39))
    )::UBIGINT],
    state[1:3],
    [spark_low64(_sum + state[4])::UBIGINT],
    state[5:7],
    state[10:24],
    [spark_low64(
      state[9]::UHUGEINT + state[18]
      + spark_sha_rotated(state[10], 1).xor(spark_sha_rotated(state[10], 8)).xor(state[10] >> 7)
      + spark_sha_rotated(state[23], 19).xor(spark_sha_rotated(state[23], 61)).xor(state[23] >> 6)
    )::UBIGINT]
  )
)[1];

CREATE TEMP MACRO spark_sha512(bytes) AS list_aggr(
  list_transform(
    list_reduce(
      list_transform([bytes::BLOB], lambda _b: list_transform(
        regexp_extract_all(
          hex(_b) || '80' || repeat('00', (239 - octet_length(_b) % 128) % 128) || printf('%032x', 8 * octet_length(_b)),
          '.{256}'
        ),
        lambda _block: spark_sha_words(_block)
      ))[1],
      lambda _before, _words: list_transform(
        list_reduce(
          list_transform(
            spark_sha_words(
              '428a2f98d728ae227137449123ef65cdb5c0fbcfec4d3b2fe9b5dba58189dbbc3956c25bf348b53859f111f1b605d019'
              || '923f82a4af194f9bab1c5ed5da6d8118d807aa98a303024212835b0145706fbe243185be4ee4b28c550c7dc3d5ffb4e2'
              || '72be5d74f27b896f80deb1fe3b1696b19bdc06a725c71235c19bf174cf692694e49b69c19ef14ad2efbe4786384f25e3'
              || '0fc19dc68b8cd5b5240ca1cc77ac9c652de92c6f592b02754a7484aa6ea6e4835cb0a9dcbd41fbd476f988da831153b5'
              || '983e5152ee66dfaba831c66d2db43210b00327c898fb213fbf597fc7beef0ee4c6e00bf33da88fc2d5a79147930aa725'
              || '06ca6351e003826f142929670a0e6e7027b70a8546d22ffc2e1b21385c26c9264d2c6dfc5ac42aed53380d139d95b3df'
              || '650a73548baf63de766a0abb3c77b2a881c2c92e47edaee692722c851482353ba2bfe8a14cf10364a81a664bbc423001'
              || 'c24b8b70d0f89791c76c51a30654be30d192e819d6ef5218d69906245565a910f40e35855771202a106aa07032bbd1b8'
              || '19a4c116b8d2d0c81e376c085141ab532748774cdf8eeb9934b0bcb5e19b48a8391c0cb3c5c95a634ed8aa4ae3418acb'
              || '5b9cca4f7763e373682e6ff3d6b2b8a3748f82ee5defb2fc78a5636f43172f6084c87814a1f0ab728cc702081a6439ec'
              || '90befffa23631e28a4506cebde82bde9bef9a3f7b2c67915c67178f2e372532bca273eceea26619cd186b8c721c0c207'
              || 'eada7dd6cde0eb1ef57d4f7fee6ed17806f067aa72176fba0a637dc5a2c898a6113f9804bef90dae1b710b35131c471b'
              || '28db77f523047d8432caab7b40c724933c9ebe0a15c9bebc431d67c49c100d4c4cc5d4becb3e42b6597f299cfc657e2a'
              || '5fcb6fab3ad6faec6c44198c4a475817'
            ),
            lambda _constant: [_constant]
          ),
          lambda _state, _step: spark_sha_round(_state, _step[1]),
          _before || _words
        )[1:8],
        lambda _after, _at: spark_low64(_after::UHUGEINT + _before[_at])::UBIGINT
      ),
      spark_sha_words(
        '6a09e667f3bcc908bb67ae8584caa73b3c6ef372fe94f82ba54ff53a5f1d36f1510e527fade682d19b05688c2b3e6c1f'
        || '1f83d9abfb41bd6b5be0cd19137e2179'
      )
    ),
    lambda _word: printf('%016x', _word)
  ),
  'string_agg',
  ''
);
