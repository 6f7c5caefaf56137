#include "bench/baselines.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <cmath>
#include <functional>
#include <queue>
#include <vector>

#include "eastsim/core/base/random.hpp"

namespace eastsim::baseline {
namespace {

using std::uint32_t;
using std::uint64_t;

/// xoshiro256+, the fastest of its family for doubles.
class Random {
 public:
  explicit Random(uint64_t seed) {
    for (uint64_t i = 0; i < 4; ++i) state_[i] = core::point_key(seed, 0, i).value;
  }

  /// A uniform variate on [0, 1).
  double uniform() {
    const uint64_t result = state_[0] + state_[3];
    const uint64_t shifted = state_[1] << 17;
    state_[2] ^= state_[0];
    state_[3] ^= state_[1];
    state_[1] ^= state_[2];
    state_[0] ^= state_[3];
    state_[2] ^= shifted;
    state_[3] = std::rotl(state_[3], 45);
    return static_cast<double>(static_cast<std::int64_t>(result >> 11)) * 0x1p-53;
  }

  double exponential() { return -std::log(1 - uniform()); }

 private:
  std::array<uint64_t, 4> state_{};
};

/// The mobile sites that are down (0) and up (1), in lists with constant-time removal.
class ClassLists {
 public:
  explicit ClassLists(uint32_t sites)
      : members_{std::vector<uint32_t>(sites), std::vector<uint32_t>(sites)}, place_(sites) {}

  [[nodiscard]] uint32_t count(uint32_t spin) const { return counts_[spin]; }
  [[nodiscard]] uint32_t find(uint32_t spin, uint32_t rank) const { return members_[spin][rank]; }

  void insert(uint32_t spin, uint32_t site) {
    place_[site] = counts_[spin];
    members_[spin][counts_[spin]++] = site;
  }

  void erase(uint32_t spin, uint32_t site) {
    const uint32_t moved = members_[spin][--counts_[spin]];
    members_[spin][place_[site]] = moved;
    place_[moved] = place_[site];
  }

 private:
  std::array<std::vector<uint32_t>, 2> members_;
  std::vector<uint32_t> place_;
  std::array<uint32_t, 2> counts_{};
};

/// The paper's binary tree of integer partial sums, one for each direction of flip.
class BinaryTree {
 public:
  explicit BinaryTree(uint32_t sites) : leaves_(std::bit_ceil(sites)), sums_(size_t{2} * leaves_) {}

  [[nodiscard]] uint32_t count(uint32_t spin) const { return sums_[1][spin]; }

  [[nodiscard]] uint32_t find(uint32_t spin, uint32_t rank) const {
    uint32_t node = 1;
    while (node < leaves_) {
      node *= 2;
      const uint32_t left = sums_[node][spin];
      const auto go_right = static_cast<uint32_t>(rank >= left);
      rank -= left & (0 - go_right);
      node += go_right;
    }
    return node - leaves_;
  }

  void insert(uint32_t spin, uint32_t site) { add(spin, site, 1); }
  void erase(uint32_t spin, uint32_t site) { add(spin, site, ~0U); }

 private:
  void add(uint32_t spin, uint32_t site, uint32_t amount) {
    for (uint32_t node = leaves_ + site; node != 0; node /= 2) sums_[node][spin] += amount;
  }

  uint32_t leaves_;
  std::vector<std::array<uint32_t, 2>> sums_;
};

/// The algorithm of Bortz, Kalos and Lebowitz. An open chain stops when its last site flips.
template <class Mobile, bool Ring>
Passage simulate(double eps, std::vector<std::uint8_t> spins, double end, Random& random) {
  const auto sites = static_cast<uint32_t>(spins.size());
  Mobile mobile(sites);
  for (uint32_t site = 0; site < sites; ++site) {
    const bool left_up = site > 0 ? spins[site - 1] != 0 : !Ring || spins.back() != 0;
    if (left_up) mobile.insert(spins[site], site);
  }
  const double inverse_eps = 1 / eps;
  Passage run{0, 0};
  for (;;) {
    const double down_rate = mobile.count(1);
    const double total = down_rate + eps * mobile.count(0);
    run.time += random.exponential() / total;
    if (!(run.time < end)) return run;
    ++run.flips;
    const double pick = random.uniform() * total;
    const uint32_t spin = pick < down_rate ? 1 : 0;
    const auto rank = static_cast<uint32_t>(spin != 0 ? pick : (pick - down_rate) * inverse_eps);
    const uint32_t site = mobile.find(spin, std::min(rank, mobile.count(spin) - 1));
    if (!Ring && site + 1 == sites) return run;
    const uint32_t right = site + 1 == sites ? 0 : site + 1;
    mobile.erase(spin, site);
    mobile.insert(spin ^ 1, site);
    spins[site] = static_cast<std::uint8_t>(spin ^ 1);
    if (spin != 0) {
      mobile.erase(spins[right], right);
    } else {
      mobile.insert(spins[right], right);
    }
  }
}

template <class Mobile>
uint64_t equilibrium(double eps, uint32_t sites, double time, uint64_t seed) {
  Random random(seed);
  std::vector<std::uint8_t> spins(sites);
  for (auto& spin : spins) spin = random.uniform() < eps / (1 + eps) ? 1 : 0;
  return simulate<Mobile, true>(eps, std::move(spins), time, random).flips;
}

/// Class 2 n + s holds the sites that have spin s and n up neighbours. Class lists need not hold
/// those with none.
template <uint32_t kDimension>
uint64_t simulate_lattice(double eps, uint32_t side, double end, Random& random) {
  constexpr uint32_t kClasses = 4 * kDimension + 2;
  uint32_t sites = 1;
  for (uint32_t axis = 0; axis < kDimension; ++axis) sites *= side;
  std::array<std::vector<uint32_t>, kClasses> members;
  std::array<uint32_t, kClasses> counts{};
  std::array<double, kClasses> rates{};
  for (uint32_t kind = 0; kind < kClasses; ++kind) {
    members[kind].resize(kind < 2 ? 0 : sites);
    const uint32_t neighbours = kind / 2;
    rates[kind] = neighbours * (kind % 2 == 0 ? eps : 1);
  }
  std::vector<std::uint8_t> kinds(sites);
  std::vector<uint32_t> places(sites);
  const auto move = [&](uint32_t site, uint32_t to) {
    if (const uint32_t from = kinds[site]; from >= 2) {
      const uint32_t last = members[from][--counts[from]];
      members[from][places[site]] = last;
      places[last] = places[site];
    }
    kinds[site] = static_cast<std::uint8_t>(to);
    if (to >= 2) members[to][places[site] = counts[to]++] = site;
  };
  const auto flip = [&](uint32_t site) {
    const uint32_t change = kinds[site] % 2 == 0 ? 2 : -2U;
    move(site, kinds[site] ^ 1U);
    for (uint32_t axis = 0, stride = 1, rest = site; axis < kDimension;
         ++axis, stride *= side, rest /= side) {
      const uint32_t coordinate = axis + 1 == kDimension ? rest : rest % side;
      const uint32_t across = (side - 1) * stride;
      for (const uint32_t other : {coordinate == 0 ? site + across : site - stride,
                                   coordinate + 1 == side ? site - across : site + stride}) {
        move(other, kinds[other] + change);
      }
    }
  };
  for (uint32_t site = 0; site < sites; ++site) {
    if (random.uniform() * (1 + eps) < eps) flip(site);
  }
  uint64_t flips = 0;
  for (double time = 0;; ++flips) {
    double total = 0;
    for (uint32_t kind = 2; kind < kClasses; ++kind) total += counts[kind] * rates[kind];
    if (!((time += random.exponential() / total) < end)) return flips;
    double pick = random.uniform() * total;
    uint32_t kind = 2;
    for (; kind + 1 < kClasses && pick >= counts[kind] * rates[kind]; ++kind)
      pick -= counts[kind] * rates[kind];
    if (counts[kind] != 0)
      flip(members[kind][std::min(counts[kind] - 1, static_cast<uint32_t>(pick / rates[kind]))]);
  }
}

/// The spins and their class lists, under a rule by which all mobile spins have f = 1.
class MobileSpins {
 public:
  explicit MobileSpins(uint32_t sites) : mobile_(sites), spins_(sites) {}

  /// Returns the spin that the site had.
  uint32_t flip(uint32_t site, bool is_mobile) {
    const uint32_t was = spins_[site];
    if (is_mobile) {
      mobile_.erase(was, site);
      mobile_.insert(was ^ 1, site);
    }
    spins_[site] = static_cast<std::uint8_t>(was ^ 1);
    return was;
  }
  void free(uint32_t site) { mobile_.insert(spins_[site], site); }
  void stop(uint32_t site) { mobile_.erase(spins_[site], site); }

  /// Runs from equilibrium, and returns the number of flips. perform(site) has to flip the site,
  /// and to free or stop its neighbours.
  template <class Perform>
  uint64_t simulate(double eps, double time, uint64_t seed, Perform perform) {
    Random random(seed);
    for (uint32_t site = 0; site < spins_.size(); ++site) {
      if (random.uniform() * (1 + eps) < eps) perform(site);
    }
    const double inverse_eps = 1 / eps;
    uint64_t flips = 0;
    for (double now = 0;; ++flips) {
      const double down_rate = mobile_.count(1);
      const double total = down_rate + eps * mobile_.count(0);
      if (!((now += random.exponential() / total) < time)) return flips;
      const double pick = random.uniform() * total;
      const uint32_t spin = pick < down_rate ? 1 : 0;
      const auto rank = static_cast<uint32_t>(spin != 0 ? pick : (pick - down_rate) * inverse_eps);
      perform(mobile_.find(spin, std::min(rank, mobile_.count(spin) - 1)));
    }
  }

 private:
  ClassLists mobile_;
  std::vector<std::uint8_t> spins_;
};

/// A spin needs two up neighbours. helped_by(site) gives the sites that count this one among
/// theirs.
template <class HelpedBy>
[[gnu::flatten]] uint64_t two_of_neighbours(double eps, uint32_t sites, double time, uint64_t seed,
                                            HelpedBy helped_by) {
  MobileSpins lattice(sites);
  std::vector<std::uint8_t> up_neighbours(sites);
  return lattice.simulate(eps, time, seed, [&](uint32_t site) {
    const uint32_t was = lattice.flip(site, up_neighbours[site] >= 2);
    for (const uint32_t other : helped_by(site)) {
      if (was == 0 && ++up_neighbours[other] == 2) lattice.free(other);
      if (was != 0 && --up_neighbours[other] == 1) lattice.stop(other);
    }
  });
}

}  // namespace

uint64_t class_lists_lattice(double eps, uint32_t side, uint32_t dimension, double time,
                             uint64_t seed) {
  Random random(seed);
  return (dimension == 1   ? simulate_lattice<1>
          : dimension == 2 ? simulate_lattice<2>
                           : simulate_lattice<3>)(eps, side, time, random);
}

uint64_t class_lists_cooperative(double eps, uint32_t side, double time, uint64_t seed) {
  const uint32_t sites = side * side;
  return two_of_neighbours(eps, sites, time, seed, [=](uint32_t site) {
    const uint32_t x = site % side;
    return std::array{x == 0 ? site + side - 1 : site - 1, x + 1 == side ? site - x : site + 1,
                      site < side ? site + sites - side : site - side,
                      site + side >= sites ? x : site + side};
  });
}

uint64_t class_lists_duarte(double eps, uint32_t side, double time, uint64_t seed) {
  const uint32_t sites = side * side;
  return two_of_neighbours(eps, sites, time, seed, [=](uint32_t site) {
    const uint32_t x = site % side;
    return std::array{x + 1 == side ? site - x : site + 1,
                      site < side ? site + sites - side : site - side,
                      site + side >= sites ? x : site + side};
  });
}

uint64_t class_lists_bethe(double eps, std::span<const uint32_t> neighbours, double time,
                           uint64_t seed) {
  return two_of_neighbours(
      eps, static_cast<uint32_t>(neighbours.size() / 4), time, seed,
      [=](uint32_t site) { return neighbours.subspan(size_t{4} * site).first<4>(); });
}

[[gnu::flatten]] uint64_t class_lists_spiral(double eps, uint32_t side, double time,
                                             uint64_t seed) {
  const uint32_t sites = side * side;
  // The bits of a pattern are the spins at N, NE, E, SE, S, SW, W and NW.
  std::array<bool, 256> allows{};
  for (uint32_t pattern = 0; pattern < allows.size(); ++pattern) {
    const auto has_pair = [&](uint32_t first) { return (pattern >> first & 3) == 3; };
    allows[pattern] = (has_pair(0) || has_pair(4)) && (has_pair(2) || has_pair(6));
  }
  MobileSpins lattice(sites);
  std::vector<std::uint8_t> patterns(sites);
  return lattice.simulate(eps, time, seed, [&](uint32_t site) {
    lattice.flip(site, allows[patterns[site]]);
    const uint32_t x = site % side;
    const uint32_t west = x == 0 ? side - 1 : -1U;
    const uint32_t east = x + 1 == side ? 1 - side : 1;
    const uint32_t south = site < side ? site + sites - side : site - side;
    const uint32_t north = site + side >= sites ? x : site + side;
    uint32_t bit = 1;
    for (const uint32_t other : {south, south + west, site + west, north + west, north,
                                 north + east, site + east, south + east}) {
      const bool was_mobile = allows[patterns[other]];
      patterns[other] ^= bit;
      if (allows[patterns[other]] != was_mobile)
        was_mobile ? lattice.stop(other) : lattice.free(other);
      bit *= 2;
    }
  });
}

uint64_t class_lists_equilibrium(double eps, uint32_t sites, double time, uint64_t seed) {
  return equilibrium<ClassLists>(eps, sites, time, seed);
}

uint64_t binary_tree_equilibrium(double eps, uint32_t sites, double time, uint64_t seed) {
  return equilibrium<BinaryTree>(eps, sites, time, seed);
}

Passage class_lists_passage(double eps, uint32_t distance, uint64_t seed) {
  Random random(seed);
  return simulate<ClassLists, false>(eps, std::vector<std::uint8_t>(distance), INFINITY, random);
}

Superdomains priority_queue_superdomains(uint32_t size, double reach, uint64_t seed) {
  struct Domain {
    double length, unswept;
    uint32_t next;
    bool persistent;
  };
  using Entry = std::pair<double, uint32_t>;
  Random random(seed);
  std::vector<Domain> ring(size);
  std::vector<Entry> entries;
  for (uint32_t i = 0; i < size; ++i) {
    const double length = random.exponential();
    ring[i] = {length, length, (i + 1) % size, true};
    if (length <= reach) entries.emplace_back(length, i);
  }
  // An entry whose length has changed since is skipped when it comes up.
  std::priority_queue<Entry, std::vector<Entry>, std::greater<>> queue({}, std::move(entries));
  const auto enqueue = [&](uint32_t i) {
    if (ring[i].length <= reach) queue.emplace(ring[i].length, i);
  };
  while (!queue.empty()) {
    auto [now, i] = queue.top();
    queue.pop();
    if (ring[i].length != now) continue;
    while (ring[i].next != i) {
      Domain& left = ring[i];
      Domain& right = ring[left.next];
      const double unswept = std::min(right.unswept, right.length - now);
      const double first_up = random.exponential();
      if (first_up >= left.length) {
        left = {left.length + right.length, unswept, right.next, left.persistent};
        right.length = -1;
        enqueue(i);
        break;
      }
      const double shift = now - left.length + first_up;
      left = {left.length + shift, 0, left.next, left.persistent};
      right = {right.length - shift, unswept, right.next, false};
      enqueue(i);
      i = left.next;
      if (right.length > now) {
        enqueue(i);
        break;
      }
    }
  }
  double count = 0;
  double persistent = 0;
  double unswept = 0;
  double total = 0;
  for (const Domain& domain : ring) {
    if (domain.length < 0) continue;
    count += 1;
    persistent += domain.persistent ? 1 : 0;
    unswept += std::min(domain.unswept, domain.length - reach);
    total += domain.length;
  }
  return {persistent / size, unswept / total, total / count};
}

}  // namespace eastsim::baseline
