MATCH (n{{:label}})
