// The moves' numbers, the same for every instance. docs/search.md tells what each move is for.
#pragma once

namespace kernel {

// Ruin and recreate
constexpr int kMostStrings = 3;
constexpr int kLongestString = 10;
constexpr double kAcrossChance = 0.3;  // that one string is cut beyond a gap between clusters
constexpr int kNeighboursOffered = 8;
constexpr double kDepotLegsChance = 0.2;
constexpr double kCappedChance = 0.5;  // that places are ranked by detour, not by the objective
constexpr double kOverCapWeight = 3;   // then, the surcharge on going beyond the longest tour
constexpr double kSkipChance = 0.01;   // that a better place is passed over
constexpr double kWildChance = 0.05;   // that one repair passes over many
constexpr double kWildSkipChance = 0.3;
constexpr int kLongLegs = 64;
constexpr int kPassingLegs = 3;
constexpr double kPassingReach = 2;   // in distances to the last of the nearest sites
constexpr double kJumpChance = 0.03;  // that the next move is in another area

// Rewiring
constexpr double kJoinChance = 0.2;
constexpr int kJoinTries = 4;
constexpr double kJoinSlack = 2;         // the legs that a repair can be hoped to win back, a tour
constexpr double kHopefulSites = 20;     // tours of this size can always afford that hope
constexpr double kJoinTemperatures = 3;  // the most that a join may add to the total
constexpr double kRehouseRate = 0.5;

// Polish
constexpr int kDeepestChain = 3;
constexpr int kKickWalk = 12;

}  // namespace kernel
