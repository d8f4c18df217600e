// The relationships in a time window between nodes that had none before it, in either direction.
// param type: the relationships' type, such as PAID, or several, such as PAID|LENT
// param property: their time: a date, a date-time, ISO text, digits such as 20260301, or seconds or milliseconds since 1970
// param from: the first moment, such as 2026-03-01, or how long ago, such as P7D
// param to = 9999-01-01: the moment after the last, in the same forms
// param unit = auto: seconds or milliseconds, if every number in the property counts those since 1970
// param via?: the label of event nodes that hold the time, such as Transaction; the nodes that an event joins make a pair
{{>window}}
MATCH (a)-[r{{:type}}]-(b)
WHERE elementId(a) < elementId(b)
{{>instant}}
WHERE instant < window[1]
WITH a, b, window, min(instant) AS earliest, collect(r) AS links
WHERE window[0] <= earliest
UNWIND links AS r
RETURN a, r, b
