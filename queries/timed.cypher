// The relationships that have a time.
MATCH ({{:label}})-[r{{:type}}]->()
WITH r, r.{{property}} AS stamp WHERE stamp IS NOT NULL
