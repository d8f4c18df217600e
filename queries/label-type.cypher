// The relationships of some types between nodes of some labels.
// param label: the nodes' label, such as Account, or several, such as Account|Company
// param type: the relationships' type, such as PAID, or several, such as PAID|LENT
MATCH (a{{:label}})-[r{{:type}}]->(b{{:label}})
RETURN a, r, b
