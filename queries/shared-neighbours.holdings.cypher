{{>neighbours}}
RETURN member AS source, shared AS target
