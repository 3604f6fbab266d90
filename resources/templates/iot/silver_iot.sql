SELECT
  * EXCLUDE (timestamp),
  bronze_iot.timestamp AS raw_timestamp,
  epoch_ms(bronze_iot.timestamp) AS timestamp
FROM bronze_iot
