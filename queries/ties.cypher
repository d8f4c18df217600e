// Each relationship, tie, from member to something, n, that it may share. The time is on r, and acted is the preset's.
MATCH (member)-[r{{:type}}]-(n)
WITH member, r AS tie, n, r, null AS acted
