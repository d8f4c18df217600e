MATCH (member{{:label}})-[r{{:type}}]->(shared)
{{>instant}}
WHERE window[0] <= instant < window[1]
