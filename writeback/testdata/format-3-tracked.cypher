// A database with a tracked result in format 3. Group 1 (abc) is dismissed, group 4 (def) is undelivered news, group 2
// (gh) is gone, and 3 and 5 are forgotten. Every later version must read it. Never edit it: add a file.
CREATE (a:P:Ring {name: 'a', ring: 1}), (b:P:Ring {name: 'b', ring: 1}), (c:P:Ring {name: 'c', ring: 1}),
       (d:P:Ring {name: 'd', ring: 4}), (e:P:Ring {name: 'e', ring: 4}), (f:P:Ring {name: 'f', ring: 4}),
       (g:P {name: 'g'}), (h:P {name: 'h'}), (:P {name: 'i'}), (:P {name: 'j'}),
       (a)-[:R]->(b), (b)-[:R]->(c), (d)-[:R]->(e), (e)-[:R]->(f)
WITH *, [day IN range(20, 22) | datetime('2026-12-' + day + 'T02:00:00Z')] AS nights
CREATE (:DensekResult {
  name: 'Ring', version: 3, run: 'THIRD', time: nights[2], since: nights[1], runs: 3, lastId: 5, undelivered: 'NEWS',
  label: 'Ring', labels: ['Ring'], nodeProperty: 'ring', relProperty: '', key: 'name', link: 'IN', top: 1, rankLabels: 0,
  groupsFound: 3, around: [], query: 'MATCH ()-[r]->() RETURN r', view: 'MATCH (a:Ring) RETURN a', caption: '',
  graphNodes: 6, graphEdges: 4, weighted: false, relationships: 0, aspects: ['query'], digests: ['22'],
  ids: [4, 1], members: [n IN [e, d, f, b, a, c] | elementId(n)], degrees: [2, 1, 1, 2, 1, 1], sizes: [3, 3],
  edges: [2, 2], weights: [2.0, 2.0], components: [1, 1], pairs: [3, 3], expectedEdges: [0.25, 0.5], scores: [9.0, 4.0],
  makeups: ['3 :P', '3 :P'], listedAs: ['group', 'group'], starts: ['e', 'd', 'f', 'b', 'a', 'c', 'i', 'j'], startSizes: [3, 3, 2]
})
CREATE (one:DensekGroup {
  result: 'Ring', id: 1, present: true, size: 3, score: 4.0, firstSeen: nights[0], lastSeen: nights[2], lastRun: 3,
  dismissed: true, dismissedSize: 3, note: 'a family', event: 'same', news: false, knownSize: 3,
  members: [n IN [b, a, c] | elementId(n)], keys: ['b', 'a', 'c'], memberLabels: ['P'], makeup: '3 :P', listedAs: 'group',
  edges: 2, weight: 2.0, pairs: 3, expectedEdges: 0.5, view: 'RETURN 1', times: nights[..1], sizes: [3], events: ['baseline']
}), (:DensekGroup {
  result: 'Ring', id: 2, present: false, size: 2, score: 3.0, firstSeen: nights[0], lastSeen: nights[0], lastRun: 1,
  dismissed: false, note: '', event: 'gone', news: false, knownSize: 2,
  members: [n IN [g, h] | elementId(n)], keys: ['g', 'h'], memberLabels: ['P'], makeup: '2 :P', listedAs: 'group',
  edges: 1, weight: 1.0, pairs: 1, expectedEdges: 0.125, view: 'RETURN 2', times: nights[..2], sizes: [2, 0], events: ['baseline', 'gone']
}), (four:DensekGroup {
  result: 'Ring', id: 4, present: true, size: 3, score: 9.0, firstSeen: nights[1], lastSeen: nights[2], lastRun: 3,
  dismissed: false, note: '', event: 'grew', news: true, grewFrom: 2, knownSize: 3, evidence: 'All :R.',
  members: [n IN [e, d, f] | elementId(n)], keys: ['e', 'd', 'f'], memberLabels: ['P'], makeup: '3 :P', listedAs: 'group',
  edges: 2, weight: 2.0, pairs: 3, expectedEdges: 0.25, view: 'RETURN 4', times: nights[1..], sizes: [2, 3], events: ['new', 'grew']
})
FOREACH (n IN [a, b, c] | CREATE (n)-[:IN {densekLink: true}]->(one))
FOREACH (n IN [d, e, f] | CREATE (n)-[:IN {densekLink: true}]->(four))
