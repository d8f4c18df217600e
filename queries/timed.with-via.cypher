// The events that have a time.
MATCH (r{{:via}}) WHERE EXISTS { (r)-[{{:type}}]-({{:label}}) }
WITH r, r.{{property}} AS stamp WHERE stamp IS NOT NULL
