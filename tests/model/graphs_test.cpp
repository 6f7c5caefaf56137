// Random regular graphs, and the closed forms of the Bethe lattice.
#include <fmt/format.h>
#include <algorithm>
#include <array>
#include <cmath>
#include <set>

#include "model/graphs/bethe.hpp"
#include "model/graphs/graph.hpp"
#include "model/graphs/random_regular.hpp"
#include "tests/support/physics.hpp"

namespace eastsim::test {
namespace {

std::vector<std::uint32_t> regular_table(std::uint32_t sites, std::uint32_t degree,
                                         std::uint64_t replica) {
  std::vector<std::uint32_t> table(std::size_t{sites} * degree);
  draw_regular_graph({7}, replica, degree, table);
  return table;
}

/// Counts the cycles of each length up to 5, each once: from its lowest site, in both directions.
std::vector<double> short_cycles(const std::vector<std::uint32_t>& table, std::uint32_t degree) {
  std::vector<double> cycles(6);
  std::array<std::uint32_t, 5> room{};
  std::uint32_t* path = room.data();
  const std::uint32_t* neighbours = table.data();
  const auto extend = [&](const auto& self, std::uint32_t length) -> void {
    for (std::uint32_t k = 0; k < degree; ++k) {
      const std::uint32_t next = neighbours[path[length - 1] * degree + k];
      if (next == path[0] && length > 2) cycles[length] += 0.5;
      bool is_new = next > path[0] && length < 5;
      for (std::uint32_t i = 1; is_new && i < length; ++i) is_new = path[i] != next;
      if (!is_new) continue;
      path[length] = next;
      self(self, length + 1);
    }
  };
  for (path[0] = 0; path[0] < table.size() / degree; ++path[0]) extend(extend, 1);
  return cycles;
}

TEST(RegularGraphs, AreSimpleAndSymmetric) {
  for (const auto& [sites, degree] : {std::pair{3U, 2U},
                                      {4, 3},
                                      {5, 4},
                                      {65, 64},
                                      {70, 63},
                                      {1024, 3},
                                      {1025, 2},
                                      {1025, 4},
                                      {1026, 63}}) {
    for (std::uint64_t replica = 0; replica < (degree < 10 ? 20 : 1); ++replica) {
      const std::vector<std::uint32_t> table = regular_table(sites, degree, replica);
      std::set<Edge> arcs;
      for (std::uint32_t entry = 0; entry < table.size(); ++entry)
        arcs.emplace(entry / degree, table[entry]);
      ASSERT_EQ(arcs.size(), table.size()) << sites << " sites";
      ASSERT_TRUE(std::ranges::all_of(arcs, [&](const Edge& arc) {
        return arc.first != arc.second && arcs.contains({arc.second, arc.first});
      }));
    }
  }
}

// The number of cycles of length l tends to a Poisson variate with the mean (K - 1)^l / 2 l
// (Bollobás, 1980). The two sizes take the two ways to draw a graph.
TEST(RegularGraphs, HaveThePoissonNumbersOfShortCycles) {
  for (const auto& [sites, degree] : {std::pair{500U, 3U}, {1100, 3}, {1100, 4}}) {
    stats::Jackknife sums(7);
    for (std::uint64_t replica = 0; replica < (degree == 3 ? 2000 : 600); ++replica) {
      std::vector<double> cycles = short_cycles(regular_table(sites, degree, replica), degree);
      cycles.push_back(cycles[3] * (cycles[3] - 1));
      sums.add(cycles);
    }
    const auto mean = [k = degree](int length) { return std::pow(k - 1, length) / (2 * length); };
    for (const int length : {3, 4, 5})
      EXPECT_TRUE(agrees(sums.mean(length), mean(length), {0.1})) << sites << " sites";
    EXPECT_TRUE(agrees(sums.mean(6), mean(3) * mean(3), {0.25}));
  }
}

// Of the 70 cubic graphs on six labelled sites, 60 are prisms with two triangles, and 10 have none.
TEST(RegularGraphs, AreUniformAmongFewSites) {
  stats::Jackknife sums(1);
  std::set<std::vector<Edge>> seen;
  for (std::uint64_t replica = 0; replica < 20'000; ++replica) {
    const std::vector<std::uint32_t> table = regular_table(6, 3, replica);
    sums.add(std::vector{short_cycles(table, 3)[3]});
    seen.insert(edges_of(core::Lattice::graph(6, 18, 3), table.data()));
  }
  EXPECT_EQ(seen.size(), 70U);
  EXPECT_TRUE(agrees(sums.mean(0), 2 * 60.0 / 70, {0.02}));
}

// The values come from the largest root of P = p (3 P^2 - 2 P^3), computed independently.
TEST(BetheLattice, BlocksAsItsRecursionSays) {
  for (const auto& [eps, blocked] :
       {std::pair{0.1, 0.863495051}, {0.12, 0.758333932}, {0.14, 0.0}}) {
    EXPECT_NEAR(blocked_share_of_tree(4, 2, eps / (1 + eps)), blocked, 1e-9);
    const Table summary =
        analysed(fmt::format("equilibrium --graph regular:4 --threshold 2 --facilitation any "
                             "--sites 200000 --times 0 --replicas 16 --engine lists --eps {}",
                             eps))
            .summary;
    EXPECT_TRUE(agrees({summary.number(0, "blocked"), summary.number(0, "blocked_err")}, blocked,
                       kToAHundredth));
  }
  EXPECT_NEAR(blocked_share_of_tree(4, 2, 1.0 / 9), 2757.0 / 4096, 1e-4);
}

// Near the transition, all of a few replicas can be blocked although many others would be free.
TEST(BetheLattice, HasErrorsThatAllowForUnseenFreeReplicas) {
  const std::string line =
      "equilibrium --graph regular:4 --threshold 2 --sites 2000 --times 0 --eps 0.118 --engine "
      "lists --replicas ";
  const double truth = analysed(line + "2000").summary.number(0, "blocked");
  for (std::uint64_t seed = 2; seed < 42; ++seed) {
    const Table summary = analysed(line + "4", {}, seed).summary;
    EXPECT_LT(std::abs(summary.number(0, "blocked") - truth), 3 * summary.number(0, "blocked_err"));
  }
}

}  // namespace
}  // namespace eastsim::test
