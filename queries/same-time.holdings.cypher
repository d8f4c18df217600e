// The time travels as a weight does.
{{>window}}
{{>actions}}
RETURN member AS source, shared AS target, instant.epochMillis AS weight
