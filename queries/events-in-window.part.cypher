{{>window}}
MATCH (r{{:via}})
{{>instant}}
WHERE window[0] <= instant < window[1]
