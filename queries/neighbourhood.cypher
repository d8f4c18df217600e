// The nodes within a few hops of one node, and all relationships among them.
// param label: that node's label, such as Account, or several, such as Account|Company
// param property: a property that identifies it, such as name
// param value: the property's value
// param hops = 2: how far to go
// param type = *: follow and keep only this type, such as PAID, or several, such as PAID|LENT; * is any
{{>centre}}
MATCH path = (centre)-[{{:type}}*0..{{#hops}}]-(near)
WHERE none(step IN nodes(path) WHERE 'DensekGroup' IN labels(step))
WITH DISTINCT near
WITH collect(near) AS nearby
UNWIND nearby AS a
MATCH (a)-[r{{:type}}]->(b)
WHERE b IN nearby
RETURN a, r, b
