// Each two nodes that the event r joins become source and target, once.
WITH r, COLLECT { MATCH (r)-[{{:type}}]-(member{{:label}}) WHERE NOT member{{:via}} RETURN DISTINCT member } AS ends
UNWIND range(1, size(ends) - 1) AS i
UNWIND ends[..i] AS source
WITH r, source, ends[i] AS target
