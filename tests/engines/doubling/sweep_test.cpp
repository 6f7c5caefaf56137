// The two halves of the doubling engine by themselves: the sweep, and the making of levels.
#include <algorithm>
#include <bit>
#include <random>

#include "engines/doubling/chain.hpp"
#include "engines/doubling/library/level_maker.hpp"
#include "tests/support/physics.hpp"

namespace eastsim::test {
namespace {

constexpr double kWarmEps = 0.3;
constexpr unsigned kOpenSites = 5;
/// Bit y of a configuration is site y. Site 0 is clamped up.
constexpr unsigned kConfigurations = 2U << kOpenSites;

/// Adds a record of a lone process, which is simulated ring by ring.
void add_exact_record(double duration, std::mt19937_64& random, doubling::Level& level) {
  std::exponential_distribution<double> wait((1 + kWarmEps) * kOpenSites);
  std::bernoulli_distribution coin(kWarmEps / (1 + kWarmEps));
  doubling::Record record{static_cast<std::uint32_t>(level.steps.size()),
                          static_cast<std::uint32_t>(level.spins.size()),
                          0,
                          0,
                          1,
                          1};
  unsigned spins = 1;
  for (double time = 0; (time += wait(random)) < duration;) {
    const unsigned site = 1 + random() % kOpenSites;
    if ((spins >> (site - 1) & 1) == 0) continue;
    const unsigned is_up = coin(random) ? 1 : 0;
    spins = (spins & ~(1U << site)) | is_up << site;
    if (const auto front = static_cast<float>(2 * site + is_up); front > record.front) {
      level.steps.push_back({static_cast<float>(time / duration), record.front = front});
      ++record.steps;
    }
  }
  for (unsigned site = 1; site <= kOpenSites; ++site) {
    if ((spins >> site & 1) != 0) level.spins.push_back(site);
  }
  record.spins = static_cast<std::uint16_t>(std::popcount(spins) - 1);
  level.records.push_back(record);
}

doubling::Level exact_level(double duration, std::size_t records, std::mt19937_64& random) {
  doubling::Level level;
  while (level.records.size() < records) add_exact_record(duration, random, level);
  level.assign_chances(std::vector(records, core::doubling::Masses::of(1, 1)));
  return level;
}

/// Integrates the master equation in small steps.
std::vector<double> chances_after(unsigned start, double time) {
  constexpr int kSteps = 5000;
  std::vector<double> chances(kConfigurations);
  chances[start] = 1;
  for (int step = 0; step < kSteps; ++step) {
    const std::vector<double> before = chances;
    for (unsigned spins = 1; spins < kConfigurations; spins += 2) {
      for (unsigned site = 1; site <= kOpenSites; ++site) {
        if ((spins >> (site - 1) & 1) == 0) continue;
        const double flow =
            before[spins] * ((spins >> site & 1) != 0 ? 1 : kWarmEps) * time / kSteps;
        chances[spins] -= flow;
        chances[spins ^ 1U << site] += flow;
      }
    }
  }
  return chances;
}

TEST(DoublingSweep, GivenExactRecordsItSolvesTheMasterEquation) {
  constexpr double kUnit = 8;
  constexpr double kTime = 6.7;
  constexpr int kSweeps = 3000;
  std::mt19937_64 random(1);
  stats::Jackknife sums(kConfigurations);
  for (int library = 0; library < 30; ++library) {
    std::vector<doubling::Level> levels;
    std::vector<doubling::LevelView> views;
    for (int index = 0; index < 12; ++index) {
      levels.push_back(exact_level(std::ldexp(kUnit, -index), 3000, random));
      views.push_back(levels.back().view());
    }
    std::vector<double> shares(kConfigurations);
    for (int sweep = 0; sweep < kSweeps; ++sweep) {
      doubling::Chain chain;
      chain.up = {2, 3, 5};
      chain.advance({0, kTime, kUnit, {views.data(), 12}, {.last_share = 1e-3}, {random()}},
                    {0, kOpenSites});
      unsigned spins = 1;
      for (const std::int64_t site : chain.up) spins |= 1U << site;
      shares[spins] += 1.0 / kSweeps;
    }
    sums.add(shares);
  }
  const std::vector<double> exact = chances_after(0b101101, kTime);
  for (unsigned spins = 1; spins < kConfigurations; spins += 2)
    EXPECT_TRUE(agrees(sums.mean(spins), exact[spins], kToAHundredth)) << spins;
}

/// A library whose levels last up to 16. Its maker holds the next level, which lasts 32.
struct ShortLibrary {
  ShortLibrary(const doubling::Recipe& recipe, std::uint64_t seed) {
    maker.make_first(recipe);
    for (std::uint64_t index = 1; index <= 15; ++index) {
      levels.push_back(maker.exchange({}));
      views.insert(views.begin(), levels.back().view());
      maker.make_next(recipe, view(), core::key_at({seed}, {index, 0}), 1);
    }
  }
  [[nodiscard]] doubling::LibraryView view() const {
    return {views.data(), static_cast<std::uint32_t>(views.size())};
  }

  doubling::LevelMaker maker;
  std::vector<doubling::Level> levels;
  std::vector<doubling::LevelView> views;
};

TEST(DoublingSweep, ARecordIsTheSameAloneAsInAGroup) {
  const ShortLibrary library({0.05, 500}, 1);
  const core::doubling::LevelJob job{library.view(), {}, {}, {{7}, 500}};
  doubling::ComposerGroup group;
  doubling::Composer alone;
  std::uint32_t index = 100;
  for (doubling::Composer& member : group.run(job, index, doubling::ComposerGroup::kSize)) {
    std::array<std::vector<doubling::Step>, 2> steps;
    std::array<std::vector<std::int64_t>, 2> spins;
    const core::doubling::Composed first = member.finish(steps[0], spins[0]);
    alone.compose(job, index++);
    const core::doubling::Composed second = alone.finish(steps[1], spins[1]);
    EXPECT_EQ(first.weight, second.weight);
    EXPECT_EQ(first.front, second.front);
    EXPECT_EQ(spins[0], spins[1]);
    EXPECT_EQ(steps[0], steps[1]);
  }
}

TEST(DoublingSweep, WhateverTheTiltsALevelsBalanceTendsToOne) {
  for (const core::doubling::Tilts& tilts :
       {core::doubling::Tilts{}, {0.3, 0.3, 0.3, 0, 0}, {0.3, 0.5, 0.7, 0.9, 0.5}}) {
    std::vector<double> errors;
    for (const std::uint32_t records : {400, 6400}) {
      stats::Jackknife sums(1);
      for (std::uint64_t seed = 0; seed < 24; ++seed)
        sums.add(
            std::array{ShortLibrary({0.05, records, {}, tilts}, seed).maker.report().balance.mean});
      errors.push_back(sums.mean(0).error);
      if (records > 400) {
        EXPECT_TRUE(agrees(sums.mean(0), 1, {.relative = 0.03})) << tilts.first_half;
      }
    }
    EXPECT_LT(errors[1], errors[0] / 2) << tilts.first_half;
  }
}

}  // namespace
}  // namespace eastsim::test
