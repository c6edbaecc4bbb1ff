// What a tour costs with the best recharges for its order of sites.
#pragma once

#include <numeric>
#include <utility>

#include "problem.hpp"

namespace kernel {

// One choice of ways between stops, as a battery of some size sees them.
class Ways {
 public:
  Ways(Matrix cost, Matrix energy, int rows, int depots, double usable, double rate)
      : cost(cost), energy(energy), all_depots(depots), depots_(depots) {
    std::iota(all_depots.begin(), all_depots.end(), 0);
    for (int stop = 0; stop < rows; ++stop) {
      exits.push_back(nearest_depots([&](int depot) { return energy(stop, depot); }));
    }
    for (std::size_t stop = 0; stop < energy.stride; ++stop) {
      entries.push_back(nearest_depots([&](int depot) { return energy(depot, stop); }));
    }
    for (int from : all_depots) {
      for (int to : all_depots) {
        const double used = energy(from, to);
        hops_.push_back(used <= usable ? cost(from, to) + rate * used : kInfinity);
        next_.push_back(to);
      }
    }
    for (int via : all_depots) {
      for (int from : all_depots) {
        for (int to : all_depots) {
          const double both = hop(from, via) + hop(via, to);
          if (both < hop(from, to) * (1 - kRounding)) {
            hops_[from * depots + to] = both;
            next_[from * depots + to] = next(from, via);
          }
        }
      }
    }
  }

  // The cost from being full in one depot to being full in another, and the first depot on the way.
  double hop(int from, int to) const { return hops_[from * depots_ + to]; }
  int next(int from, int to) const { return next_[from * depots_ + to]; }

  const Matrix cost, energy;
  std::vector<int> all_depots;
  std::vector<std::vector<int>> exits, entries;  // the depots tried after and before each stop

 private:
  template <typename Energy>
  std::vector<int> nearest_depots(Energy energy_of) const {
    std::vector<int> order = all_depots;
    const auto end = order.begin() + std::min(depots_, kDepotsTried);
    std::partial_sort(order.begin(), end, order.end(), [&](int a, int b) {
      return std::pair(energy_of(a), a) < std::pair(energy_of(b), b);
    });
    return {order.begin(), end};
  }

  int depots_;
  std::vector<double> hops_;
  std::vector<int> next_;
};

// Energies count from the reserve upwards.
struct Battery {
  double usable = 0;     // when full
  double available = 0;  // at the start
  double arrears = 0;    // how far below the reserve it starts
  double rate = 0;       // the cost of charging one joule
  bool recharges = false;
  const double* drain = nullptr;  // the energy of inspecting each stop
  std::vector<const Ways*> ways;  // the cheapest first, the most frugal last

  // The least energy that putting `site` between two stops adds.
  double detour(int from, int site, int to) const {
    const Matrix& energy = ways.back()->energy;
    return energy(from, site) + drain[site] + energy(site, to) - energy(from, to);
  }
};

// A tour with its recharges: each depot among the `stops` is one. The last leg home is left out.
struct Itinerary {
  int ways = 0;
  std::vector<int> stops;
};

// A dynamic program along the tour. A label is a way to get this far; one that costs more and has
// no more energy left than another is dropped.
class Charging {
 public:
  explicit Charging(const Problem& problem) : problem_(problem) {}

  // Infinite if the battery does not last.
  double cost(int robot, int depot, const std::vector<int>& sites, Itinerary* found = nullptr) {
    const Robot& r = problem_.robots[robot];
    double service = 0, least = kInfinity;
    for (int site : sites) service += r.service[site];
    if (!(service < kInfinity)) return kInfinity;
    for (std::size_t choice = 0; choice < r.battery->ways.size(); ++choice) {
      const Ways& ways = *r.battery->ways[choice];
      const Label end = walk(*r.battery, ways, problem_.start(robot, depot), sites, depot);
      if (!(end.cost < least)) continue;
      least = end.cost;
      if (found) *found = {static_cast<int>(choice), trace(ways, end.recharge, sites)};
      if (end.recharge < 0) break;
    }
    return least + service;
  }

 private:
  struct Label {
    double cost = kInfinity, left = 0;
    int recharge = -1;  // its last one in `recharges_`
  };
  // Before the site at `place`, the robot charges in the depots from `first` to `last`.
  struct Recharge {
    int before, place, first, last;
  };

  Label walk(const Battery& battery, const Ways& ways, int start, const std::vector<int>& sites,
             int home) {
    const int count = sites.size();
    const auto stop = [&](int place) {
      return place < 0 ? start : place < count ? sites[place] : home;
    };
    Label direct{0, battery.available};
    for (int place = 0; place <= count; ++place) {
      direct.cost += ways.cost(stop(place - 1), stop(place));
      direct.left -= ways.energy(stop(place - 1), stop(place)) + battery.drain[stop(place)];
    }
    if (direct.left >= 0) return direct;
    if (!battery.recharges || !(direct.cost < kInfinity)) return {};

    // Of equally cheap tours this picks one that stops least often.
    toll_ = kRounding * direct.cost + std::numeric_limits<double>::min();
    labels_.assign(1, {0, battery.available});
    recharges_.clear();
    for (int place = 0; place <= count && !labels_.empty(); ++place) {
      const int from = stop(place - 1), to = stop(place);
      fill_up(battery, ways, from);
      const double cost = ways.cost(from, to), used = ways.energy(from, to) + battery.drain[to];
      for (Label& label : labels_) label.cost += cost, label.left -= used;
      while (!labels_.empty() && labels_.back().left < 0) labels_.pop_back();
      for (int last : place < count ? ways.entries[to] : ways.all_depots) {
        set_out(battery, ways, {-1, place, -1, last}, from, to);
      }
    }
    return labels_.empty() ? Label{} : labels_.back();
  }

  // Finds the cheapest way to stand full in each depot near `from`.
  void fill_up(const Battery& battery, const Ways& ways, int from) {
    full_.clear();
    for (int depot : ways.exits[from]) {
      const double used = ways.energy(from, depot);
      Label best;
      for (const Label& label : labels_) {
        if (label.left < used) break;
        const double lacking = battery.usable - label.left + used;
        const double cost =
            label.cost + battery.rate * (lacking + (label.recharge < 0 ? battery.arrears : 0));
        if (cost < best.cost) best = {cost, 0, label.recharge};
      }
      best.cost += ways.cost(from, depot) + toll_;
      full_.push_back(best);
    }
  }

  // Adds the label that comes to `to` from a last charge in `recharge.last`.
  void set_out(const Battery& battery, const Ways& ways, Recharge recharge, int from, int to) {
    Label label{kInfinity, battery.usable - ways.energy(recharge.last, to) - battery.drain[to]};
    if (!(label.left >= 0)) return;
    for (std::size_t i = 0; i < full_.size(); ++i) {
      const int first = ways.exits[from][i];
      const double cost =
          full_[i].cost + (first == recharge.last ? 0 : ways.hop(first, recharge.last) + toll_);
      if (cost < label.cost) {
        label.cost = cost;
        recharge.before = full_[i].recharge;
        recharge.first = first;
      }
    }
    if (!((label.cost += ways.cost(recharge.last, to)) < kInfinity)) return;
    auto place = labels_.begin();
    for (; place != labels_.end() && place->left >= label.left; ++place) {
      if (place->cost <= label.cost) return;
    }
    auto kept = place;
    while (kept != labels_.end() && kept->cost >= label.cost) ++kept;
    label.recharge = recharges_.size();
    recharges_.push_back(recharge);
    labels_.insert(labels_.erase(place, kept), label);
  }

  std::vector<int> trace(const Ways& ways, int last, std::vector<int> stops) const {
    for (; last >= 0; last = recharges_[last].before) {
      const Recharge& recharge = recharges_[last];
      std::vector<int> depots{recharge.first};
      while (depots.back() != recharge.last) {
        depots.push_back(ways.next(depots.back(), recharge.last));
      }
      stops.insert(stops.begin() + recharge.place, depots.begin(), depots.end());
    }
    return stops;
  }

  const Problem& problem_;
  std::vector<Label> labels_, full_;  // labels by falling energy, and so by falling cost
  std::vector<Recharge> recharges_;
  double toll_ = 0;
};

inline Tour make_tour(const Problem& problem, int robot, int depot, std::vector<int> sites) {
  const Robot& r = problem.robots[robot];
  double cost = 0;
  if (r.battery) {
    cost = Charging(problem).cost(robot, depot, sites);
  } else {
    int at = problem.start(robot, depot);
    for (int site : sites) {
      cost += r.cost(at, site) + r.service[site];
      at = site;
    }
    cost += r.cost(at, depot);
  }
  return {depot, std::move(sites), cost};
}

inline Itinerary itinerary(const Problem& problem, int robot, const Tour& tour) {
  Itinerary found{0, tour.sites};
  if (problem.robots[robot].battery) Charging(problem).cost(robot, tour.depot, tour.sites, &found);
  return found;
}

}  // namespace kernel
