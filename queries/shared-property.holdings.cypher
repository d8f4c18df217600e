// toString tells the pull that no node can come, which spares the server a costly plan.
{{>values}}
RETURN member AS source, toString(shared) AS target
