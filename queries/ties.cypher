// For shared-neighbours. See Recipe.Ties.
MATCH (member)-[r{{:type}}]-(n)
WITH member, r AS tie, n, null AS event, r, null AS acted
