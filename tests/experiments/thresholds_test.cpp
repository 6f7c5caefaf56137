// Rules with a threshold: blocked sites, frozen replicas and defaults.
#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <random>

#include "model/blocking.hpp"
#include "tests/support/physics.hpp"
#include "tests/support/program.hpp"

namespace eastsim::test {
namespace {

using Thresholds = InScratchFolder;

const std::string kFa2f = " --model fa --dimension 2 --threshold 2 --facilitation any ";
const std::string kNorthEast = " --dimension 2 --threshold 2 ";

/// By the definition: sweeps turn up every site that could flip, until one changes nothing.
std::vector<bool> blocked_by_sweeps(std::vector<bool> up, int side, bool both_sides,
                                    int threshold) {
  const int sites = static_cast<int>(up.size());
  std::vector<bool> blocked(up.size(), true);
  for (bool changed = true; std::exchange(changed, false);) {
    for (int site = 0; site < sites; ++site) {
      int helpers = 0;
      for (int stride = 1; stride < sites; stride *= side) {
        const int x = site / stride % side;
        helpers += up[site + ((x + side - 1) % side - x) * stride] ? 1 : 0;
        helpers += both_sides && up[site + ((x + 1) % side - x) * stride] ? 1 : 0;
      }
      if (helpers < threshold || !blocked[site]) continue;
      blocked[site] = false;
      up[site] = true;
      changed = true;
    }
  }
  return blocked;
}

TEST_F(Thresholds, BlockedSitesAreThoseThatRepeatedSweepsLeave) {
  std::mt19937 random(1);  // NOLINT(bugprone-random-generator-seed)
  int partly_blocked = 0;
  for (const auto& [dimension, side] :
       {std::pair{1U, 2U}, {1, 131}, {2, 2}, {2, 3}, {2, 23}, {3, 2}, {3, 7}}) {
    const auto sites = static_cast<std::uint32_t>(std::lround(std::pow(side, dimension)));
    for (const double weight : {0.0, 0.3}) {
      for (std::uint32_t threshold = 2; threshold <= (weight > 0 ? 2 : 1) * dimension;
           ++threshold) {
        for (std::uint32_t percent = 2; percent < 100; percent += 3) {
          std::vector<bool> spins(sites);
          std::vector<std::uint64_t> plane(core::words_for(sites));
          for (std::uint32_t site = 0; site < sites; ++site) {
            spins[site] = random() % 100 < percent;
            if (spins[site]) core::set_bit(plane.data(), site);
          }
          const std::vector<bool> expected = blocked_by_sweeps(
              spins, static_cast<int>(side), weight > 0, static_cast<int>(threshold));
          std::array<std::uint32_t, 2> by_spin{};
          for (std::uint32_t site = 0; site < sites; ++site)
            by_spin[spins[site] ? 1 : 0] += expected[site] ? 1 : 0;
          const Blocked found = blocked_in({sites, true, side, dimension},
                                           {weight, 0, false, threshold}, plane.data());
          ASSERT_EQ((std::array{found.down, found.up}), by_spin) << side << " " << threshold;
          partly_blocked += (found.up + found.down) % sites != 0 ? 1 : 0;
        }
      }
    }
  }
  EXPECT_GT(partly_blocked, 200);
}

// A spin of the chain is blocked if it or a neighbour is one of two down-spins in a row.
TEST_F(Thresholds, TheChainHasTheBlockedShareOfItsClosedFormAndRelaxesDownToIt) {
  const double c = 0.6;
  const double pair_beside = (1 - c) * (1 - c);
  const double down = 1 - c * c;
  const double up = 1 - (1 - pair_beside) * (1 - pair_beside);
  for (const std::string engine : {"tree", "lists"}) {
    const Analysis run = analysed(
        "equilibrium --model fa --threshold 2 --eps 1.5 --sites 2000 --times 60 --engine " +
        engine);
    EXPECT_TRUE(agrees(estimate_in(run.summary, 0, "blocked"), (1 - c) * down + c * up));
    EXPECT_TRUE(agrees(estimate_in(run.tables[0], 0, "P1"), up));
    EXPECT_TRUE(agrees(estimate_in(run.tables[0], 0, "P0"), down));
  }
}

// Down-spins percolate, in the direction of the rule, above a density of 0.7055. Their paths
// have a length of order (0.7055 - density)^-1.73, so 0.01 below it one can still go round this
// torus.
TEST_F(Thresholds, NorthEastBlocksAtTheThresholdOfOrientedPercolation) {
  const auto blocked_at = [](double down) {
    return analysed(fmt::format("equilibrium{}--sites 700 --times 0 --replicas 4 --eps {}",
                                kNorthEast, (1 - down) / down))
        .summary.number(0, "blocked");
  };
  EXPECT_EQ(blocked_at(0.68), 0);
  EXPECT_GT(blocked_at(0.716), 0.4);
}

TEST_F(Thresholds, AnErrorOfTheBlockedShareCoversReplicasThatAreRare) {
  for (const std::string& run : {kFa2f + "--sites 3 --eps 2", kFa2f + "--sites 12 --eps 0.04",
                                 kNorthEast + "--sites 12 --eps 0.7"}) {
    const std::string line = "equilibrium --times 0" + run + " --replicas ";
    const double truth = analysed(line + "2e4").summary.number(0, "blocked");
    int misses = 0;
    for (std::uint64_t seed = 2; seed < 102; ++seed) {
      const stats::Estimate few =
          estimate_in(analysed(line + "16", {}, seed).summary, 0, "blocked");
      misses += std::abs(few.value - truth) > 3 * few.error ? 1 : 0;
    }
    EXPECT_LE(misses, 3) << run;
  }
}

// Where blocking is local and common, the error is not widened beyond the scatter either.
TEST_F(Thresholds, AnErrorOfACommonBlockedShareIsItsScatter) {
  int within_one = 0;
  for (std::uint64_t seed = 1; seed <= 400; ++seed) {
    const std::string line = "equilibrium --model fa --threshold 2 --eps 1 --sites 4000 --times 0";
    const stats::Estimate share = estimate_in(analysed(line, {}, seed).summary, 0, "blocked");
    within_one += std::abs(share.value - 19.0 / 32) < share.error ? 1 : 0;
  }
  EXPECT_TRUE(agrees({within_one / 400.0, std::sqrt(0.683 * 0.317 / 400)}, 0.683, kOfACoverage));
}

TEST_F(Thresholds, AFrozenReplicaEndsAtOnceAndKeepsItsPlace) {
  write_file("spins", "1100 0000 0000 0000");
  for (const std::string engine : {"tree", "lists"}) {
    const std::string flags = fmt::format("{}--times 1e16 --engine {}", kFa2f, engine);
    const Table given = analysed("quench --initial spins --eps 1" + flags).summary;
    EXPECT_EQ(given.number(0, "density"), 0.125);
    EXPECT_EQ(given.number(0, "replicas"), 64);
    EXPECT_EQ(given.number(0, "blocked"), 1);
    EXPECT_EQ(given.number(0, "blocked_err"), 0);
    // These freeze on the way.
    const Table cold = analysed("quench --eps 0 --sites 20" + flags).summary;
    EXPECT_GT(cold.number(0, "density"), 0.1);
    EXPECT_LT(cold.number(0, "density"), 0.4);
  }
}

TEST_F(Thresholds, AnEmptyTauNamesTheBlockedShare) {
  const Finished run = cli("equilibrium" + kNorthEast + "--eps 0.2 --sites 32 --no-plot --out run");
  const Table summary = parse_table(read_file("run/summary.csv"));
  for (const std::string column : {"tau", "tau0", "stretch"}) {
    EXPECT_TRUE(std::isnan(summary.number(0, column)));
    EXPECT_TRUE(mentions(run.err, {column + " is empty: P"}));
  }
  EXPECT_TRUE(mentions(run.err, {fmt::format("{:.3g}% of the sites are blocked",
                                             100 * summary.number(0, "blocked"))}));
  EXPECT_FALSE(mentions(run.err, {"--t-max"}));
}

TEST_F(Thresholds, ARareKindOfReplicaDrawsAWarning) {
  const auto warns = [](const std::string& flags) {
    const Words all = analysed("equilibrium --times 1 --sites 12" + kFa2f + flags).warnings;
    return std::ranges::any_of(
        all, [](const std::string& text) { return text.find("as a whole") != std::string::npos; });
  };
  EXPECT_TRUE(warns("--eps 0.04 --replicas 16"));
  EXPECT_FALSE(warns("--eps 0.1 --replicas 200"));
  EXPECT_FALSE(warns("--eps 1 --replicas 16"));
}

TEST_F(Thresholds, EveryExperimentGivesTheBlockedShare) {
  for (const std::string experiment :
       {"equilibrium --eps 1 --times 1", "quench --eps 0.1 --times 1", "history --eps 1 --t-max 1",
        "protocol --stage-eps 0.1 --stage-durations 1",
        "cooling --rates 1e5 --from-temperature 1e6"}) {
    const auto blocked = [&](const std::string& rule) {
      fs::remove_all("run");
      EXPECT_TRUE(succeeded(
          cli(fmt::format("{} --sites 3999 --model fa --no-plot --out run {}", experiment, rule))));
      if (!fs::exists("run/summary.csv")) return stats::Estimate{};
      return estimate_in(parse_table(read_file("run/summary.csv")), 0, "blocked");
    };
    EXPECT_TRUE(agrees(blocked("--threshold 2"), 19.0 / 32)) << experiment;
    EXPECT_EQ(blocked("--threshold 2 --softness 1e-3").value, 0) << experiment;
    EXPECT_TRUE(std::isnan(blocked("--threshold 1").value)) << experiment;
  }
}

TEST_F(Thresholds, OneThatNoSiteCanMeetIsRefused) {
  for (const std::string command :
       {"equilibrium --out run --eps 1", "cooling --out run --rates 1",
        "theory ring --eps 1 --sites 2 --times 1", "theory activity --eps 1 --sites 2 --bias 1"}) {
    for (const std::string rule : {"2", "3 --dimension 2", "3 --model fa --softness 1", "0", "7",
                                   "5 --model fa --dimension 2"})
      EXPECT_TRUE(refused(cli(fmt::format("{} --threshold {}", command, rule)), {"--threshold"}));
  }
  EXPECT_FALSE(fs::exists("run"));
}

TEST_F(Thresholds, DefaultTimesReachTheEndOfTheCurvesAndNoFurther) {
  for (const std::string& run :
       Words{kFa2f + "--temperature 1", kFa2f + "--temperature 0.7", kNorthEast + "--eps 1",
             " --model fa --dimension 3 --threshold 2 --eps 0.15",
             " --right-weight 0.01 --dimension 3 --threshold 3 --eps 0.5",
             " --dimension 3 --threshold 2 --eps 0.4", " --dimension 3 --threshold 3 --eps 2.5",
             kNorthEast + "--eps 0.1 --softness 0.01"}) {
    const Table table = analysed("equilibrium --replicas 2 --engine auto" + run).tables[0];
    EXPECT_LT(table.numbers("P1").back(), 0.06) << run;
    EXPECT_LT(table.numbers("P0").back(), 0.06) << run;
    EXPECT_GT(table.number(table.rows.size() - 16, "P0"), 0.25) << run;
  }
}

TEST_F(Thresholds, ADefaultRampFreezesAsTheFinestOneDoes) {
  for (const auto& [run, start] :
       {std::pair{kFa2f + "--rates 1e-3 --sites 32", 3}, {kNorthEast + "--rates 0.1", 100}}) {
    const std::string line = "cooling --replicas 24 --engine auto" + run;
    const Analysis usual = analysed(line);
    EXPECT_TRUE(advice_on(plan_of(line)).empty());
    const Analysis fine =
        analysed(fmt::format("{} --steps 1000 --from-temperature {}", line, start));
    EXPECT_TRUE(agrees(estimate_in(usual.summary, 0, "T_fictive"),
                       estimate_in(fine.summary, 0, "T_fictive")));
  }
}

}  // namespace
}  // namespace eastsim::test
