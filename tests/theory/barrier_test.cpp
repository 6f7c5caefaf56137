#include <algorithm>
#include <bit>
#include <set>

#include "tests/support/physics.hpp"

namespace eastsim::test {
namespace {

/// Every configuration within reach with at most `height` up-spins. Bit i is site i + 1.
std::set<std::uint64_t> search(std::uint64_t start, unsigned sites, int height) {
  std::set<std::uint64_t> seen{start};
  std::vector<std::uint64_t> queue{start};
  for (std::size_t next = 0; next < queue.size(); ++next) {
    const std::uint64_t spins = queue[next];
    for (unsigned site = 0; site < sites; ++site) {
      const std::uint64_t other = spins ^ std::uint64_t{1} << site;
      if (((2 * spins + 1) >> site & 1) == 0 || std::popcount(other) > height) continue;
      if (seen.insert(other).second) queue.push_back(other);
    }
  }
  return seen;
}

TEST(Barrier, ReachIsThatOfABreadthFirstSearch) {
  const std::array<std::size_t, 5> known_counts{2, 5, 26, 373, 15193};
  const Table reach = exact_table("reach --heights 1..5");
  ASSERT_EQ(reach.rows.size(), 15U);
  for (int height = 1; height <= 5; ++height) {
    const std::set<std::uint64_t> seen = search(0, 60, height);
    EXPECT_EQ(seen.size(), known_counts[height - 1]);
    std::vector<double> furthest(height + 1);
    for (const std::uint64_t spins : seen) furthest[std::popcount(spins)] = std::bit_width(spins);
    furthest.erase(furthest.begin());
    EXPECT_EQ(reach.where("h", 1.0 * height).numbers("length"), furthest);
  }
}

TEST(Barrier, HeightsAreThoseOfABreadthFirstSearch) {
  const Table barrier = exact_table("barrier --distances 1..18");
  for (unsigned d = 1; d <= 18; ++d) {
    int height = 1;
    while (!search(std::uint64_t{1} << (d - 1), d, height).contains(0)) ++height;
    EXPECT_EQ(barrier.number(d - 1, "height"), height) << d;
  }
}

TEST(Barrier, PathsAreLegalAndOfTheStatedHeight) {
  const Table paths = exact_table("barrier --distances 1..40,64,65 --path");
  const std::vector<double> all = paths.numbers("d");
  for (const double distance : std::set(all.begin(), all.end())) {
    const Table path = paths.where("d", distance);
    const auto d = static_cast<std::size_t>(distance);
    std::string spins = "1" + std::string(d - 1, '0') + "1";
    ASSERT_EQ(path.cell(0, "configuration"), Cell(spins));
    std::ptrdiff_t highest = 1;
    for (std::size_t step = 1; step < path.rows.size(); ++step) {
      const auto& next = std::get<std::string>(path.cell(step, "configuration"));
      const auto site = std::ranges::mismatch(spins, next).in1;
      ASSERT_TRUE(site != spins.begin() && site != spins.end() && site[-1] == '1') << next;
      *site = *site == '0' ? '1' : '0';
      ASSERT_EQ(spins, next);
      highest = std::max(highest, std::ranges::count(spins, '1') - 1);
    }
    EXPECT_EQ(spins, "1" + std::string(d, '0'));
    EXPECT_EQ(path.number(0, "height"), highest);
    EXPECT_EQ(std::ceil(std::log2(distance)) + 1, highest);
  }
}

}  // namespace
}  // namespace eastsim::test
