// The events that have a time, and two ends.
MATCH (r{{:via}}) WHERE COUNT { (r)-[{{:type}}]-() } > 1 AND EXISTS { (r)-[{{:type}}]-({{:label}}) }
WITH r, r.{{property}} AS stamp WHERE stamp IS NOT NULL
