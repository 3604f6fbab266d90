SELECT
  CASE WHEN substring($utc_offset, 1, 1) = '-' THEN -1 ELSE 1 END
    * (CAST(substring($utc_offset, 2, 2) AS INTEGER) * 60 + CAST(substring($utc_offset, 5, 2) AS INTEGER))
    AS offset_minutes
