"""The exact solver for fleets agrees with paper, with the plain solver and with brute force."""

import itertools
import math

import pytest

from support.exact import optimum
from support.exact_fleet import Exact, cheapest_tours
from support.instances import random_instance
from support.mission import Crawler, Mission
from support.missions import random_mission
from support.worked import LIFT, TWO_ARMS, WORKED, alone


@pytest.mark.parametrize("name", WORKED)
def test_it_finds_what_was_worked_out_on_paper(name):
    assert Exact(WORKED[name].mission).optimum() == pytest.approx(WORKED[name].optimum)


def test_it_mixes_fast_and_frugal_ways():
    assert Exact(alone(LIFT, battery=14)).optimum() == 1 + 4


def test_it_knows_what_cannot_be_done():
    short = Exact(alone(TWO_ARMS, battery=7))
    assert (short.optimum(), short.out_of_reach(), short.optimum({"s0"})) == (math.inf, {"s0"}, 6)
    once = Exact(alone(TWO_ARMS, {"recharge": False}, battery=13))
    assert (once.optimum(), once.out_of_reach()) == (math.inf, set())


def test_it_agrees_with_the_plain_solver():
    small = [one for one in map(random_instance, range(200)) if one.robots <= 3]
    assert len(small) >= 100
    for site, robots, options in small:
        mission = Mission(site, [{"name": f"r{number}"} for number in range(robots)], options)
        assert Exact(mission).optimum() == pytest.approx(optimum(site, robots, **options))


def brute_force(mission, robot, home):
    """Try each order of the sites with each chain of recharges around them, in straight lines."""
    crawler, due, depots = Crawler(mission, robot), mission.due, mission.depots
    chains = [c for size in range(len(depots) + 1) for c in itertools.permutations(depots, size)]

    def cost(stops):
        here, charge, time, energy = home, crawler.charge, 0.0, 0.0
        for stop in [*stops, None]:
            [way] = crawler.ways(here, stop or home)
            used = way.energy + due.get(stop, 0) * crawler.power
            time, energy, charge = time + way.time + due.get(stop, 0), energy + used, charge - used
            if charge < crawler.floor and (stop != here or stop in due):
                return math.inf
            if stop in depots:
                time, charge = time + crawler.charging_time(charge), crawler.battery
            here = stop
        return crawler.weights[0] * time + crawler.weights[1] * energy

    return min(
        cost([*first, *(stop for s, c in zip(order, rest, strict=True) for stop in (s, *c))])
        for order in itertools.permutations(due)
        for first, *rest in itertools.product(chains, repeat=len(due) + 1)
    )


def test_its_recharges_agree_with_brute_force():
    recharged = 0
    for seed in range(200):
        mission = random_mission("recharging", seed, sites=2).but(recharge=True)
        robot = mission.robots[0]
        limited = Crawler(mission, robot).battery
        if limited and not mission.site["edges"] and len(mission.depots) <= 2:
            best = cheapest_tours(mission, robot, "d0")[-1]
            assert best == pytest.approx(brute_force(mission, robot, "d0")), f"seed {seed}"
            recharged += best < cheapest_tours(mission.but(recharge=False), robot, "d0")[-1]
    assert recharged >= 10
