"""Small random instances as plain data, rich in ties, zero costs and awkward fleets."""

import random
from typing import NamedTuple

from hypothesis import strategies


class Instance(NamedTuple):
    site: dict
    robots: int
    options: dict

    @property
    def is_papers_problem(self):
        """Symmetric costs, every depot staffed and no capacities."""
        return not (
            self.robots < len(self.site["depots"])
            or self.options["allow_empty_depots"]
            or any(depot.get("capacity") for depot in self.site["depots"])
            or any(edge.get("one_way") for edge in self.site["edges"])
        )


def random_instance(seed):
    """The instance of this seed. A few have no plan, as their graph falls apart."""
    return _draw(random.Random(seed))


def instances():
    """A hypothesis strategy over the same instances."""
    return strategies.randoms(use_true_random=False).map(_draw)


def _draw(rng):
    depots, sites = rng.choice([1, 1, 2, 2, 3, 4]), rng.choice([0, 1, 2, 3, 4, 5, 5, 6, 6, 7])
    robots = rng.choice([depots, depots, depots + 1, depots + 2, sites + 1, rng.randint(1, 3)])
    # Coarse grids make ties, and vertices that coincide.
    grid = rng.choice([(1, 1, 0), (9, 0, 0), (4, 4, 1), (1000, 1000, 300)])
    has_edges = rng.randint(0, 4) >= 2

    def vertices(prefix, count):
        return [
            {"name": f"{prefix}{number}", "position": [rng.randint(0, size) for size in grid]}
            for number in range(count)
        ]

    site = {
        "depots": vertices("d", depots),
        "sites": vertices("s", sites),
        "junctions": vertices("j", rng.randint(0, 3) if has_edges else 0),
        "speed": rng.choice([1.0, 0.3, 2.0]),
        "energy_per_metre": rng.choice([1.0, 1.0, 1.0, 2.5, 7.0, 0.0]),
    }
    names = [v["name"] for part in ("depots", "sites", "junctions") for v in site[part]]
    site["edges"] = random_edges(rng, names, grid[0]) if has_edges and len(names) > 1 else []
    if rng.randint(0, 2) == 2:
        for one in site["sites"]:
            one["inspection_time"] = rng.choice([0, 0.5, 1, 5]) * grid[0]
    if rng.randint(0, 3) == 3:
        for depot in site["depots"]:
            depot["capacity"] = rng.choice([1, 1, 2, 0])
        robots = min(robots, sum(depot["capacity"] or robots for depot in site["depots"]))
    options = {
        "objective": rng.choice(["time", "time", "energy", "weighted"]),
        "allow_empty_depots": rng.randint(0, 4) == 4,
    }
    if options["objective"] == "weighted":
        options |= {"time_weight": rng.choice([0.5, 2.0]), "energy_weight": rng.choice([0.0, 0.3])}
    return Instance(site, robots, options)


def random_edges(rng, names, scale):
    rng.shuffle(names)
    one_way, explicit = rng.randint(0, 2) == 2, rng.randint(0, 1)
    if one_way:
        pairs = list(zip(names, names[1:] + names[:1], strict=True))
    else:
        pairs = [(rng.choice(names[:n]), names[n]) for n in range(1, len(names))]
    if len(pairs) > 1 and rng.randint(0, 5) == 5:
        pairs.pop(rng.randrange(len(pairs)))
    pairs += [rng.sample(names, 2) for _ in range(rng.randint(0, 4))]
    edges = [{"source": source, "target": target} for source, target in pairs]
    for edge in edges:
        if one_way and rng.randint(0, 2):
            edge["one_way"] = True
        for field in ("length", "time", "energy"):
            if explicit and rng.randint(0, 2) == 2:
                edge[field] = rng.randint(0, 3) * scale
    return edges
