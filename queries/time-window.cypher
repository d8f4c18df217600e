// The relationships whose time lies in a window.
// param type: the relationships' type, such as PAID, or several, such as PAID|LENT
// param property: their time: a date, a date-time, ISO text, digits such as 20260301, or seconds or milliseconds since 1970
// param from: the first moment, such as 2026-03-01, or how long ago, such as P7D
// param to = 9999-01-01: the moment after the last, in the same forms
// param unit = auto: seconds or milliseconds, if every number in the property counts those since 1970
// param via?: the label of event nodes that hold the time, such as Transaction; the nodes that an event joins make a pair
{{>window}}
MATCH (a)-[r{{:type}}]->(b)
{{>instant}}
WHERE window[0] <= instant < window[1]
RETURN a, r, b
