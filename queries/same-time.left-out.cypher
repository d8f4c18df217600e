// The targets that same-time leaves out, the busiest first. Only one target's actions are in memory at a time.
{{>window}}
MATCH ({{:label}}){{>to-target}}(shared)
WHERE COUNT { (){{>to-target}}(shared) } > {{#max_actions}}
WITH DISTINCT shared, window
CALL {
WITH shared, window
{{>close-actions}}
RETURN size(actions) AS sharers
}
WITH shared AS n, sharers WHERE sharers > {{#max_actions}}
WITH n, sharers ORDER BY sharers DESC
