WHERE 1 < size(sharers) <= {{#max_degree}}
UNWIND range(1, size(sharers) - 1) AS i
UNWIND sharers[..i] AS source
// densek adds up a pair's rows. Counting them here would hold every pair in the server's memory.
RETURN source, sharers[i] AS target, 1 AS weight
