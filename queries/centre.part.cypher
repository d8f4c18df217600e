MATCH (centre{{:label}})
WHERE centre.{{property}} IN [$value, toString($value)]
