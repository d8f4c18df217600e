// For the presets whose pairs are joined by events. See Recipe.Ties.
MATCH (member)-[tie{{:type}}]-(r{{:via}})
WITH member, tie, r AS n, r AS event, r, null AS acted
