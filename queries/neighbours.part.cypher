MATCH (member{{:label}})-[{{:type}}]-(shared{{:neighbour}})
