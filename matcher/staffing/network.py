"""Min-cost flow with several costs in strict order, by the primal-dual method on SciPy's graph routines."""

from collections.abc import Iterable, Iterator
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy.sparse import csr_array
from scipy.sparse.csgraph import dijkstra, maximum_flow

from matcher.search.budget import Budget

Numbers = NDArray[Any]


class Network(NamedTuple):
    """No two arcs join the same two nodes, and some flow meets every supply."""

    tail: Numbers
    head: Numbers
    capacity: Numbers
    supply: Numbers  # by node; a demand is negative

    def part(self, arcs: Numbers, supply: Numbers) -> "Network":
        return Network(self.tail[arcs], self.head[arcs], self.capacity[arcs], supply)

    def excess(self, flow: Numbers) -> Numbers:
        size = len(self.supply)
        return self.supply + (np.bincount(self.head, flow, size) - np.bincount(self.tail, flow, size)).astype(np.int64)


def cheapest_flows(network: Network, costs: Iterable[Numbers], budget: Budget) -> Iterator[Numbers]:
    """The cheapest flow by each cost in turn, among those that are cheapest by the costs before it.

    An arc whose reduced cost is not 0 carries the same in every cheapest flow, so it is frozen for the later costs.
    No weights are needed, and so nothing can overflow.
    """
    flow, loose = np.zeros(len(network.tail), np.int64), np.ones(len(network.tail), np.bool_)
    for n, cost in enumerate(costs):
        if n == 0 or cost[loose].any():
            found = _cheapest(network.part(loose, network.excess(flow * ~loose)), cost[loose], budget)
            if found is None:
                return
            flow[loose], reduced = found
            loose[loose] = reduced == 0
        yield flow.copy()


def _cheapest(network: Network, cost: Numbers, budget: Budget) -> tuple[Numbers, Numbers] | None:
    """The flow and the reduced costs, unless time runs out. No arc with room ever has a negative reduced cost."""
    flow, reduced = network.capacity * (cost < 0), cost.astype(np.float64)
    while (excess := network.excess(flow)).any():
        if budget.spent:
            return None
        distance = _distances(network, flow, reduced, excess)
        reduced += distance[network.head] - distance[network.tail]
        level = reduced == 0
        flow[level] += _push(network.part(level, excess), flow[level])
    return flow, reduced


def _distances(network: Network, flow: Numbers, reduced: Numbers, excess: Numbers) -> Numbers:
    """From each node to the nearest that is short of flow. A node with no path gets the greatest distance."""
    ahead, back, size = flow < network.capacity, flow > 0, len(excess)
    starts = np.concatenate([network.tail[ahead], network.head[back]])
    ends = np.concatenate([network.head[ahead], network.tail[back]])
    graph = csr_array((np.concatenate([reduced[ahead], -reduced[back]]), (ends, starts)), (size, size))
    distance: Numbers = dijkstra(graph, indices=np.flatnonzero(excess < 0), min_only=True)
    return distance.clip(max=distance[np.isfinite(distance)].max())


def _push(network: Network, flow: Numbers) -> Numbers:
    """The change on each arc that moves the most supply to demand."""
    tail, head, capacity, supply = network
    source, sink = len(supply), len(supply) + 1
    rich, poor = (np.flatnonzero(side).astype(np.int32) for side in (supply > 0, supply < 0))
    starts = np.concatenate([tail, head, np.full_like(rich, source), poor])
    ends = np.concatenate([head, tail, rich, np.full_like(poor, sink)])
    room = np.concatenate([capacity - flow, flow, supply[rich], -supply[poor]]).astype(np.int32)
    graph = csr_array((room, (starts, ends)), (sink + 1, sink + 1))
    change: Numbers = maximum_flow(graph, source, sink).flow[tail, head]
    return change
