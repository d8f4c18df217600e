MATCH (member)-[tie{{:type}}]-(r{{:via}})
{{>in-window}}
WITH member, tie, r AS n, r AS event, r, null AS acted
