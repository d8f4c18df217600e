// As ties.cypher, where n is an event.
MATCH (member)-[tie{{:type}}]-(r{{:via}})
WITH member, tie, r AS n, r, null AS acted
