// The targets at which same-time paired some of $members, with each such pair.
{{>window}}
UNWIND $members AS id
MATCH (member) WHERE elementId(member) = id
MATCH (member){{>to-target}}(shared)
WITH shared, window, count(DISTINCT member) AS members WHERE members > 1
CALL {
WITH shared, window
{{>close-actions}}
WHERE size(actions) <= {{#max_actions}}
WITH shared, [action IN actions WHERE elementId(action.member) IN $members] AS actions
{{>close-pairs}}
RETURN collect([elementId(source), elementId(target)]) AS meetings
}
WITH shared AS n, meetings
