// The relationships of one type whose time lies in a window.
// param type: the relationships' type, such as PAID
// param property: their time: a date, a date-time, ISO text, or seconds or milliseconds since 1970
// param from: the first moment, such as 2026-03-01, or how long ago, such as P7D
// param to = 9999-01-01: the moment after the last, in the same forms
WITH [moment IN [$from, $to] | CASE
  WHEN moment IS :: INTEGER THEN datetime({epochMillis: toInteger(moment) * CASE WHEN toInteger(moment) < 100000000000 THEN 1000 ELSE 1 END})
  WHEN toString(moment) STARTS WITH 'P' THEN datetime() - duration(toString(moment))
  ELSE datetime(toString(moment))
END] AS window
MATCH (a)-[r:{{type}}]->(b)
WITH a, r, b, window, r.{{property}} AS stamp
WHERE window[0] <= CASE
  WHEN stamp IS NULL THEN null
  WHEN stamp IS :: INTEGER | FLOAT THEN datetime({epochMillis: toInteger(CASE WHEN stamp < 100000000000 THEN stamp * 1000 ELSE stamp END)})
  WHEN stamp IS :: STRING THEN datetime(replace(stamp, ' ', 'T'))
  WHEN stamp IS :: DATE THEN datetime({date: stamp})
  ELSE datetime({datetime: stamp})
END < window[1]
RETURN a, r, b
