// For shared-neighbours. See Bound.Ties.
MATCH (member)-[r{{:type}}]-(n)
WITH member, r AS tie, n, null AS event, r, null AS acted
