// The neighbours through which shared-neighbours paired some of $members, with those members.
UNWIND $members AS id
MATCH (member) WHERE elementId(member) = id
MATCH (member)-[{{:type}}]-(n{{:neighbour}})
WITH n, collect(DISTINCT id) AS members WHERE size(members) > 1
CALL { WITH n MATCH (sharer{{:label}})-[{{:type}}]-(n) RETURN count(DISTINCT sharer) AS sharers }
WITH n, [members] AS meetings WHERE sharers <= {{#max_degree}}
