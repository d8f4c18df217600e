// The neighbours that shared-neighbours leaves out, the most shared first. Only busy nodes are held in memory.
MATCH ({{:label}})-[{{:type}}]-(n{{:neighbour}})
WHERE COUNT { (n)-[{{:type}}]-() } > {{#max_degree}}
WITH DISTINCT n
CALL { WITH n MATCH (member{{:label}})-[{{:type}}]-(n) RETURN count(DISTINCT member) AS sharers }
WITH n, sharers WHERE sharers > {{#max_degree}}
WITH n, sharers ORDER BY sharers DESC
