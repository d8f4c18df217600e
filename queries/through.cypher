// Pairs of nodes that an event node joins, such as two accounts and a transaction, in any directions.
// param label: the nodes' label, such as Account, or several, such as Account|Company
// param via: the events' label, such as Transaction, or several
// param type = *: the relationships between events and nodes, such as SENT|TO; * is any
// param property?: the events' time, in any form that time-window reads
// param from = 0001-01-01: the first moment, such as 2026-03-01, or how long ago, such as P7D
// param to = 9999-01-01: the moment after the last, in the same forms
// param unit = auto: seconds or milliseconds, if every number in the property counts those since 1970
MATCH (r{{:via}})
{{>event-pairs}}
RETURN source, target
