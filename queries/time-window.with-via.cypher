{{>events-in-window}}
{{>event-pairs}}
RETURN source, target
