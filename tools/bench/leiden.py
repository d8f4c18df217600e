"""Prints the processor seconds of igraph's Leiden on the numbered edges of the standard input: the least of 3 runs."""
import sys
import time

import igraph

graph = igraph.Graph([tuple(map(int, line.split())) for line in sys.stdin])
times = []
for _ in range(3):
    began = time.process_time()
    graph.community_leiden(objective_function="modularity")
    times.append(time.process_time() - began)
print(min(times))
