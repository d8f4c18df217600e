MATCH (member)-[tie{{:type}}]-(r{{:via}})-[{{:type}}]-(n)
WHERE n <> member AND NOT n{{:via}}
{{>in-window}}
WITH member, tie, n, r AS event, r, instant.epochMillis AS acted
