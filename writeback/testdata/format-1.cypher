// A database with two results in format 1. Every later version must read it. Never edit it: add a file.
CREATE (a:P:Ring:Ring_1 {name: 'a', rank: 1}), (b:P:Ring:Ring_1 {name: 'b', rank: 1}),
       (c:P:Ring:Ring_2 {name: 'c', rank: 2}), (d:P:Ring:Ring_2 {name: 'd', rank: 2}), (e:P {name: 'e'}),
       (a)-[:R {inside: 1}]->(b), (c)-[:R {inside: 2}]->(d), (d)-[:R {tie: 1}]->(e)
CREATE (:DensekResult {
  name: 'Ring', version: 1, run: 'FIRST', time: datetime('2026-12-19T02:00:00Z'),
  label: 'Ring', labels: ['Ring', 'Ring_1', 'Ring_2'], nodeProperty: 'rank', relProperty: 'inside', top: 3, k: 2,
  query: 'MATCH ()-[r]->() RETURN r', view: 'MATCH (a:Ring) RETURN a', caption: 'name',
  graphNodes: 5, graphEdges: 3, weighted: true, relationships: 2,
  members: [elementId(b), elementId(a), elementId(c), elementId(d)], degrees: [1, 1, 1, 1],
  edges: [1, 1], weights: [7.5, 2.0], components: [1, 1], upperBounds: [7.5, 2.25], bounds: ['degrees', 'lp'],
  optimal: [true, false], lpValues: [7.5, 2.25]
})
CREATE (:DensekResult {
  name: 'tie', version: 1, run: 'SECOND', time: datetime('2026-12-19T03:00:00Z'),
  label: '', labels: [], nodeProperty: '', relProperty: 'tie', top: 1, k: 2,
  query: 'MATCH ()-[r]->() RETURN r', view: '', caption: '',
  graphNodes: 5, graphEdges: 3, weighted: false, relationships: 1,
  members: ['4:from-before-a-restore:1', '4:from-before-a-restore:2'], degrees: [1, 1],
  edges: [1], weights: [1.0], components: [1], upperBounds: [1.0], bounds: ['lp'], optimal: [true], lpValues: [1.0]
})
