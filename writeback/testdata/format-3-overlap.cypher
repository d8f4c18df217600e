// A database with a result in format 3 whose groups overlap: abcd, cdef and dgh. Every later version must read it.
// Never edit it: add a file.
CREATE (a:P:Ring:Ring_1 {name: 'a', rank: 1}), (b:P:Ring:Ring_1 {name: 'b', rank: 1}),
       (c:P:Ring:Ring_1:Ring_2 {name: 'c', rank: 1}), (d:P:Ring:Ring_1:Ring_2 {name: 'd', rank: 1}),
       (e:P:Ring:Ring_2 {name: 'e', rank: 2}), (f:P:Ring:Ring_2 {name: 'f', rank: 2}),
       (g:P:Ring {name: 'g', rank: 3}), (h:P:Ring {name: 'h', rank: 3}), (:P {name: 'i'}),
       (a)-[:R {inside: 1}]->(b), (b)-[:R {inside: 1}]->(c), (c)-[:R {inside: 1}]->(d),
       (d)-[:R {inside: 2}]->(e), (e)-[:R {inside: 2}]->(f), (d)-[:R {inside: 3}]->(g), (g)-[:R {inside: 3}]->(h)
CREATE (:DensekResult {
  name: 'Ring', version: 3, run: 'FIRST', time: datetime('2026-12-23T02:00:00Z'),
  label: 'Ring', labels: ['Ring', 'Ring_1', 'Ring_2'], nodeProperty: 'rank', relProperty: 'inside', top: 3, rankLabels: 2,
  groupsFound: 5, around: [], query: 'MATCH ()-[r]->() RETURN r', view: 'MATCH (a:Ring) RETURN a', caption: '',
  graphNodes: 8, graphEdges: 7, weighted: false, relationships: 7, aspects: ['overlap', 'query'], digests: ['11', '22'],
  members: [n IN [b, c, a, d, d, e, c, f, g, d, h] | elementId(n)], degrees: [2, 2, 1, 1, 2, 2, 1, 1, 2, 1, 1],
  sizes: [4, 4, 3], edges: [3, 3, 2], weights: [3.0, 3.0, 2.0], components: [1, 1, 1], pairs: [6, 6, 3],
  expectedEdges: [0.5, 0.25, 0.125], scores: [9.0, 4.0, -1.0], listedAs: ['group', 'group', 'cluster'],
  makeups: ['4 :P', '4 :P', '3 :P'], views: ['RETURN 1', 'RETURN 2', 'RETURN 3']
})
