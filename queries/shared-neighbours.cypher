// Pairs of nodes that share a neighbour, weighted by how many they share.
// param label: the nodes' label, such as Account, or several, such as Account|Company
// param type: the relationship to what they share, such as USES, or several, such as HAS_PHONE|HAS_EMAIL
// param neighbour = *: the label of what they share, such as Phone, or several; * is any
// param max_degree = 100: leave out a neighbour shared by more nodes than this, since 10,000 make 50 million pairs
// param min_shared = 1: leave out a pair that shares fewer neighbours than this; densek does so after the query
{{>neighbours}}
WITH shared, collect(DISTINCT member) AS sharers
{{>sharer-pairs}}
