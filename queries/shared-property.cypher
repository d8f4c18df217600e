// Pairs of nodes that have the same value of a property, weighted by how many values they share.
// param label: the nodes' label, such as Account, or several, such as Account|Company
// param property: the property, such as email, or several, such as email|phone
// param max_degree = 100: leave out a value shared by more nodes than this, such as "unknown"
// param min_shared = 1: leave out a pair that shares fewer values than this; densek does so after the query
{{>values}}
WITH shared, collect(DISTINCT member) AS sharers
{{>sharer-pairs}}
