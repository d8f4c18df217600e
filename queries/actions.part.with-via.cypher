MATCH (member{{:label}})-[{{:type}}]-(r{{:via}})-[{{:type}}]-(shared)
WHERE shared <> member AND NOT member{{:via}} AND NOT shared{{:via}}
{{>instant}}
WHERE window[0] <= instant < window[1]
