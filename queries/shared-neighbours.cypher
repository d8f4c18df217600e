// Pairs of nodes that share a neighbour, weighted by how many they share.
// param label: the nodes' label, such as Account
// param type: the relationship to what they share, such as USES
// param max_degree = 100: leave out a neighbour shared by more nodes than this, since 10,000 make 50 million pairs
MATCH (member:{{label}})-[:{{type}}]-(shared)
WITH shared, collect(DISTINCT member) AS sharers
WHERE 1 < size(sharers) <= {{#max_degree}}
UNWIND sharers AS source
UNWIND sharers AS target
WITH source, target
WHERE elementId(source) < elementId(target)
RETURN source, target, count(*) AS weight
