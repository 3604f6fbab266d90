-- ppb = reading * volume / mass. At EPA's 25 °C and 1 atm a mole fills 24.45 litres.
-- Litres and molar masses are in hundredths, to keep the arithmetic on whole numbers.
SELECT volume, o3_mass, co_mass, no2_mass, so2_mass
FROM (
  VALUES
    ('ug_m3', 2445, 4800, 2801, 4601, 6407),
    ('ppb', 1, 1, 1, 1, 1)
) AS factors (units, volume, o3_mass, co_mass, no2_mass, so2_mass)
WHERE units = $gas_units
