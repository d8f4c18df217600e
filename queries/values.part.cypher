MATCH (member{{:label}})
WITH member, {{member.property}} AS stored
UNWIND range(0, size(stored) - 1) AS key
// Each item of a list is a value. Values are compared as text, within one property, and a blank is no value.
UNWIND stored[key] AS item
WITH member, key, toStringOrNull(item) AS text WHERE trim(text) <> ''
WITH member, toString(key) + ':' + text AS shared
