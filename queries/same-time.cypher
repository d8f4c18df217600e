// Pairs of nodes that acted on the same target within some seconds, weighted by at how many targets they did.
// param label: the nodes' label, such as Account, or several, such as Account|Company
// param type: the relationship from them to a target, such as REVIEWED, or several, such as REVIEWED|LIKED
// param property: its time, in any form that time-window reads
// param seconds: how far apart two actions may be
// param from = 0001-01-01: the first moment, such as 2026-03-01, or how long ago, such as P7D
// param to = 9999-01-01: the moment after the last, in the same forms
// param unit = auto: seconds or milliseconds, if every number in the property counts those since 1970
// param max_actions = 200: leave out a target at which more actions than this come that close to another node's
// param min_shared = 1: leave out a pair that met at fewer targets than this; densek does so after the query
// param via?: the label of event nodes that hold the time, such as Review; type then leads to them and from them
{{>window}}
{{>close-actions}}
WHERE size(actions) <= {{#max_actions}}
{{>close-pairs}}
// densek adds up a pair's rows. Counting them here would hold every pair in the server's memory.
RETURN source, target, 1 AS weight
