MATCH (member)-[r{{:type}}]->(n)
{{>in-window}}
WITH member, r AS tie, n, r, instant.epochMillis AS acted
