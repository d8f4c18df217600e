// The neighbours that shared-neighbours leaves out, the most shared first.
MATCH (member:{{label}})-[:{{type}}]-(n)
WITH n, count(DISTINCT member) AS sharers
WHERE sharers > {{#max_degree}}
WITH n, sharers ORDER BY sharers DESC
