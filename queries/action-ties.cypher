// For same-time. See Recipe.Ties.
MATCH (member)-[r{{:type}}]->(n)
{{>in-window}}
WITH member, r AS tie, n, null AS event, r, instant.epochMillis AS acted
