{{>window}}
MATCH (a)-[{{:type}}]-(r{{:via}})-[{{:type}}]-(b)
WHERE elementId(a) < elementId(b) AND NOT a{{:via}} AND NOT b{{:via}}
{{>instant}}
WHERE instant < window[1]
WITH a, b, window, min(instant) AS earliest, collect(DISTINCT r) AS events
WHERE window[0] <= earliest
UNWIND events AS r
RETURN a AS source, b AS target
