// The time of r, a relationship or an event node, is read into instant, which is null if it has none.
WITH *, r.{{property}} AS stamp
WITH *, CASE
  WHEN stamp IS :: INTEGER OR stamp IS :: FLOAT THEN toFloat(stamp)
  WHEN stamp IS :: STRING AND stamp =~ '-?[0-9]+([.][0-9]+)?' THEN toFloat(stamp)
END AS number
WITH *, CASE
  // The usual numbers come first, for speed. None of them can be a date without dashes.
  WHEN $unit = 'auto' AND 1e8 <= number < 2e9 THEN 'seconds'
  WHEN $unit = 'auto' AND 1e12 <= number < 1e13 THEN 'milliseconds'
  WHEN stamp IS NULL OR isNaN(number) THEN 'missing'
  WHEN number IS NULL AND stamp IS :: STRING THEN 'text'
  WHEN number IS NULL AND stamp IS :: DATE THEN 'date'
  WHEN number IS NULL THEN 'date-time'
  WHEN $unit <> 'auto' THEN $unit
  // A year, month or day, or a day with hours, minutes and seconds.
  WHEN toString(toInteger(number)) =~ '(19|20)..((0[1-9]|1[0-2])((0[1-9]|[12].|3[01])(......)?)?)?'
    AND number = floor(number) THEN 'calendar'
  // 2026030112 is noon on a day in 2026, and also a second in 2034.
  WHEN toString(toInteger(number)) =~ '20..(0[1-9]|1[0-2])(0[1-9]|[12].|3[01])([01].|2[0-3])([0-5].)?' THEN 'unclear'
  WHEN 1e8 <= number < 1e11 OR -1e11 < number <= 0 THEN 'seconds'
  WHEN 1e11 <= abs(number) < 1e13 OR 1e14 <= abs(number) < 2.6e14 THEN 'milliseconds'
  ELSE 'unclear'
END AS form
WITH *, CASE form
  WHEN 'seconds' THEN datetime({epochMillis: toInteger(number * 1000)})
  WHEN 'milliseconds' THEN datetime({epochMillis: toInteger(number)})
  WHEN 'calendar' THEN datetime(CASE
    WHEN number < 1e8 THEN toString(toInteger(number))
    ELSE left(toString(toInteger(number)), 8) + 'T' + right(toString(toInteger(number)), 6)
  END)
  WHEN 'text' THEN datetime(replace(stamp, ' ', 'T'))
  WHEN 'date' THEN datetime({date: stamp})
  WHEN 'date-time' THEN datetime({datetime: stamp})
  // Cypher cannot raise an error, but datetime() quotes the text that it cannot read.
  WHEN 'unclear' THEN datetime('the stored time ' + toString(stamp) + ' of ' + elementId(r) + ' is unclear; ' +
    'set the parameter unit to seconds or milliseconds if it counts those since 1970, or else store it as a date')
END AS instant
