// The relationships of one type between nodes of one label.
// param label: the nodes' label, such as Account
// param type: the relationships' type, such as PAID
MATCH (a:{{label}})-[r:{{type}}]->(b:{{label}})
RETURN a, r, b
