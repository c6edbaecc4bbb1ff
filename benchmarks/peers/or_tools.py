"""OR-Tools: a global span cost and guided local search, from a given start."""

from __future__ import annotations

from ortools.constraint_solver import pywrapcp, routing_enums_pb2

from benchmarks.peers.race import Race
from benchmarks.peers.start import Routes

# The weight of the longest tour against the total, as in OR-Tools' guide to this problem.
_SPAN_COST = 100


def solve(race: Race, seed: int) -> None:
    """Search until the race is over."""
    robots = range(len(race.homes))
    manager = pywrapcp.RoutingIndexManager(len(race.matrix), len(robots), race.homes, race.homes)
    model = pywrapcp.RoutingModel(manager)
    model.solver().ReSeed(seed)
    # A matrix, unlike a callback, keeps Python out of the search.
    transit = model.RegisterTransitMatrix(race.matrix.tolist())
    race.begin()
    model.SetArcCostEvaluatorOfAllVehicles(transit)
    model.AddDimension(transit, 0, 2 * race.best, True, "cost")
    cost = model.GetDimensionOrDie("cost")
    cost.SetGlobalSpanCostCoefficient(_SPAN_COST)
    for depot in set(range(race.depots)) - set(race.homes):
        model.AddDisjunction([manager.NodeToIndex(depot)], 0)

    def read() -> Routes:
        routes: Routes = [[] for _ in robots]
        for robot in robots:
            index = model.Start(robot)
            while not model.IsEnd(index := model.NextVar(index).Value()):
                if (stop := manager.IndexToNode(index)) >= race.depots:
                    routes[robot].append(stop)
        return routes

    def on_solution() -> None:
        race.offer(max(cost.CumulVar(model.End(robot)).Min() for robot in robots), read)
        if not race.left:
            model.solver().FinishCurrentSearch()

    parameters = pywrapcp.DefaultRoutingSearchParameters()
    parameters.local_search_metaheuristic = (
        routing_enums_pb2.LocalSearchMetaheuristic.GUIDED_LOCAL_SEARCH
    )
    parameters.time_limit.FromMilliseconds(max(1, round(1000 * race.left)))
    model.AddAtSolutionCallback(on_solution)
    model.CloseModelWithParameters(parameters)
    routes = [[manager.NodeToIndex(site) for site in route] for route in race.finds[0].routes]
    start = model.ReadAssignmentFromRoutes(routes, True)
    if start is not None:
        model.SolveFromAssignmentWithParameters(start, parameters)
    elif race.left:
        raise RuntimeError("OR-Tools refused the first plan")
