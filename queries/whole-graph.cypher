// Every relationship in the database.
MATCH (a)-[r]->(b)
RETURN a, r, b
