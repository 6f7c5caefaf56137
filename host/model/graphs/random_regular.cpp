// A large graph comes from the pairing model (Bollobás, 1980), whose few loops and double edges are
// then switched with random other edges. That differs from the uniform distribution only in those
// few edges. In a small graph they would matter, so it comes from a long chain of random switches,
// whose stationary distribution is exactly uniform.
#include "model/graphs/random_regular.hpp"

#include <algorithm>
#include <vector>

#include "eastsim/core/base/variates.hpp"

namespace eastsim {
namespace {

constexpr std::uint32_t kLargestShuffledGraph = 1024;
/// The length of the chain, for each entry of the table. Every edge is then tried 40 times.
constexpr std::uint32_t kSwitchesForEntry = 10;

class RegularGraph {
 public:
  RegularGraph(const core::RandomBlock& seed, std::uint32_t degree, std::span<std::uint32_t> table)
      : random_{seed.a, seed.b, seed.c, seed.d},
        table_(table),
        degree_(degree),
        entries_(static_cast<std::uint32_t>(table.size())),
        sites_(entries_ / degree) {}

  void draw() {
    if (sites_ <= kLargestShuffledGraph) {
      join_in_ring();
      for (std::uint32_t i = 0; i < kSwitchesForEntry * entries_; ++i) try_switch(below(entries_));
    } else {
      pair_at_random();
      for (std::uint32_t site = 0; site < sites_; ++site) mend(site);
    }
  }

 private:
  std::uint32_t below(std::uint32_t count) {
    const std::uint32_t high = random_.next();
    return core::below(count, high, random_.next());
  }

  [[nodiscard]] std::span<std::uint32_t> neighbours(std::uint32_t site) const {
    return table_.subspan(std::size_t{site} * degree_, degree_);
  }

  /// Joins each site to its nearest on a ring and, for an odd degree, to the one opposite.
  void join_in_ring() {
    for (std::uint32_t site = 0; site < sites_; ++site) {
      auto next = neighbours(site).begin();
      for (std::uint32_t step = 1; step <= degree_ / 2; ++step) {
        *next++ = (site + step) % sites_;
        *next++ = (site + sites_ - step) % sites_;
      }
      if (degree_ % 2 != 0) *next = (site + sites_ / 2) % sites_;
    }
  }

  /// Pairs the entries of the table at random. Each pair is an edge between the sites that own
  /// them.
  void pair_at_random() {
    std::vector<std::uint32_t> order(entries_);
    for (std::uint32_t entry = 0; entry < entries_; ++entry) {
      const std::uint32_t place = below(entry + 1);
      order[entry] = order[place];
      order[place] = entry;
    }
    for (std::uint32_t i = 0; i < entries_; i += 2) {
      table_[order[i]] = order[i + 1] / degree_;
      table_[order[i + 1]] = order[i] / degree_;
    }
  }

  /// Switches away the loops and double edges of a site. No switch makes a new one.
  void mend(std::uint32_t site) {
    const std::span<const std::uint32_t> own = neighbours(site);
    for (std::uint32_t i = 0; i < degree_; ++i) {
      while (own[i] == site || std::ranges::count(own, own[i]) > 1) try_switch(site * degree_ + i);
    }
  }

  /// Turns an entry's edge a-b and a random edge c-d into a-c and b-d, unless one of those would be
  /// a loop or a double edge.
  void try_switch(std::uint32_t entry) {
    const std::uint32_t other = below(entries_);
    const std::uint32_t a = entry / degree_;
    const std::uint32_t b = table_[entry];
    const std::uint32_t c = other / degree_;
    const std::uint32_t d = table_[other];
    if (c == d || !may_join(a, c) || !may_join(b, d)) return;
    table_[entry] = c;
    table_[other] = a;
    *std::ranges::find(neighbours(b), a) = d;
    *std::ranges::find(neighbours(d), c) = b;
  }

  [[nodiscard]] bool may_join(std::uint32_t first, std::uint32_t second) const {
    return first != second && std::ranges::count(neighbours(first), second) == 0;
  }

  core::Xoshiro<std::uint32_t> random_;
  std::span<std::uint32_t> table_;
  std::uint32_t degree_, entries_, sites_;
};

}  // namespace

void draw_regular_graph(core::Key key, std::uint64_t replica, std::uint32_t degree,
                        std::span<std::uint32_t> table) {
  EASTSIM_EXPECT(table.size() % 2 == 0 && degree < table.size() / degree);
  RegularGraph(core::philox(key, core::counter_of(core::Stream::random_graph, replica, 0)), degree,
               table)
      .draw();
}

}  // namespace eastsim
