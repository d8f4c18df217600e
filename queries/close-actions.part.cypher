{{>actions}}
WITH shared, member, instant.epochMillis AS millis
ORDER BY millis, elementId(member)
WITH shared, collect({member: member, millis: millis}) AS timeline
// Take the two closest actions of any pair. Each stands next to another node's in the timeline, so no pair is lost here.
WITH shared, [i IN range(0, size(timeline) - 1) WHERE any(j IN [i - 1, i + 1] WHERE 0 <= j < size(timeline)
  AND timeline[j].member <> timeline[i].member
  AND abs(timeline[j].millis - timeline[i].millis) <= 1000.0 * {{#seconds}}) | timeline[i]] AS actions
