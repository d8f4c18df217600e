"""Prints the processor seconds of igraph's Leiden on the numbered edges of the standard input: the least of 3 runs."""
import sys
import time

import igraph

graph = igraph.Graph([tuple(map(int, line.split())) for line in sys.stdin])
for iterations in (2, -1):  # igraph's default, and until nothing improves
    times = []
    for _ in range(3):
        began = time.process_time()
        graph.community_leiden(objective_function="modularity", n_iterations=iterations)
        times.append(time.process_time() - began)
    print(min(times))
