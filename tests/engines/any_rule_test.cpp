// Rules that are given as text, and graphs, against master equations.
#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "eastsim/core/model/dependents.hpp"
#include "model/blocking.hpp"
#include "model/rules/parser.hpp"
#include "model/small_system.hpp"
#include "tests/support/physics.hpp"
#include "tests/support/plain_model.hpp"
#include "tests/support/plain_rule.hpp"
#include "tests/support/program.hpp"

namespace eastsim::test {
namespace {

using AnyRule = InScratchFolder;
using AnyGraph = InScratchFolder;
using Columns = std::map<std::string, double>;

/// Compares `theory ring` and a simulation, both with these flags, with the expected columns.
void expect_relaxation(const std::string& flags, const Columns& expected, int replicas) {
  const Table exact = exact_table("ring " + flags);
  const Table simulated =
      analysed(fmt::format("equilibrium {} --engine auto --replicas {}", flags, replicas))
          .tables[0];
  for (const auto& [column, value] : expected) {
    EXPECT_NEAR(exact.number(0, column), value, 2e-9) << column << " with " << flags;
    EXPECT_TRUE(agrees({simulated.number(0, column), simulated.number(0, column + "_err")}, value,
                       kToAHundredth))
        << column << " with " << flags;
  }
}

// The values come from the master equation, solved by an independent program.
TEST_F(AnyRule, GivesTheReferenceValues) {
  const auto expect = [](const std::string& flags, double density, double up, double down) {
    expect_relaxation(flags, {{"density", density}, {"P1", up}, {"P0", down}}, 60'000);
  };
  expect("--rule '2 of (N, S, W)' --dimension 2 --sites 4 --eps 0.8 --times 6", 0.444481045,
         0.252908293, 0.421398826);
  expect(
      "--rule '(N and NE or S and SW) and (E and SE or W and NW)' --dimension 2 --sites 4 --eps 1 "
      "--times 4",
      0.50000763, 0.637484069, 0.735729129);
  expect("--rule 'W and not E or E and not W' --sites 12 --eps 0.5 --times 3", 0.335922404,
         0.380411826, 0.595737224);
  expect("--rule 'W or [-2]' --sites 12 --eps 0.2 --softness 0.01 --times 30", 0.166666667,
         0.23040582, 0.428487472);
}

struct SmallTorus {
  int side, dimension, sites, reach;
};

/// On the sides of 2 and 3, different offsets lead to one site.
constexpr std::array<SmallTorus, 4> kSmallTori{
    {{7, 1, 7, 4}, {3, 2, 9, 2}, {2, 3, 8, 1}, {3, 2, 9, 1}}};

/// Calls visit(flags, model) for random rules that can flip something on small tori.
void for_random_rules(int each, double eps,
                      const std::function<void(const std::string&, const PlainModel&)>& visit) {
  for (const SmallTorus& torus : kSmallTori) {
    RandomRules rules(torus.sites + torus.reach, torus.dimension, torus.reach);
    for (int done = 0; done < each;) {
      const PlainRule rule = rules.next(5);
      const auto holds = [&](int spins, int site) {
        return rule.holds([&](const PlainOffset& offset) {
          return (spins >> site_at(site, offset, torus.side, torus.dimension) & 1) != 0;
        });
      };
      bool is_ever_true = false;
      for (int spins = 0; spins < 1 << torus.sites; ++spins)
        is_ever_true = is_ever_true || holds(spins, 0);
      if (!is_ever_true) continue;
      const double softness = ++done % 2 == 0 ? 0.3 : 0;
      visit(fmt::format("--rule '{}' --dimension {} --sites {} --softness {} --eps {}",
                        rules.text(rule), torus.dimension, torus.side, softness, eps),
            PlainModel(torus.sites, eps, [&](int spins, int site) {
              return softness + (holds(spins, site) ? 1 : 0);
            }));
    }
  }
}

TEST_F(AnyRule, FollowsTheMasterEquationWhenDrawnAtRandom) {
  for_random_rules(4, 0.6, [](const std::string& flags, const PlainModel& model) {
    expect_relaxation(flags + " --times 1.5", model.relaxed(0.6, 1.5, 1), 80'000);
  });
}

TEST_F(AnyRule, FollowsTheMasterEquationInAQuench) {
  for_random_rules(2, 0.3, [](const std::string& flags, const PlainModel& model) {
    const Table table =
        analysed("quench " + flags + " --eps0 2 --times 1 --engine auto --replicas 30000")
            .tables[0];
    EXPECT_TRUE(agrees({table.number(0, "density"), table.number(0, "density_err")},
                       model.relaxed(2, 1, 1).at("density"), kToAHundredth))
        << flags;
  });
}

TEST_F(AnyRule, HasThePlainRatesAndDetailedBalance) {
  constexpr double kEps = 0.37;
  for_random_rules(12, kEps, [&](const std::string& flags, const PlainModel& model) {
    const core::SpinJob job =
        points_for("equilibrium " + flags + " --times 1 --engine auto")[0].setup.spin_job();
    const SmallSystem system(job.lattice, job.rule);
    for (int spins = 0; spins < 1 << job.sites(); ++spins) {
      for (int site = 0; site < static_cast<int>(job.sites()); ++site) {
        ASSERT_DOUBLE_EQ(system.flip_rate(kEps, spins, site), model.rate(spins, site)) << flags;
        ASSERT_DOUBLE_EQ(system.flip_rate(kEps, spins & ~(1 << site), site),
                         kEps * system.flip_rate(kEps, spins | 1 << site, site));
      }
    }
  });
}

/// The chance that a rule holds, among independent spins at these offsets.
double plain_chance(const PlainRule& rule, const std::vector<PlainOffset>& offsets,
                    double density) {
  double chance = 0;
  for (unsigned pattern = 0; pattern < 1U << offsets.size(); ++pattern) {
    const auto is_up = [&](const PlainOffset& offset) {
      return (pattern >> (std::ranges::find(offsets, offset) - offsets.begin()) & 1) != 0;
    };
    const int up = std::popcount(pattern);
    if (rule.holds(is_up))
      chance += std::pow(density, up) * std::pow(1 - density, std::ssize(offsets) - up);
  }
  return chance;
}

// Detailed balance keeps the spins independent, so over many epochs a site flips at the rate
// 2 c <f>. These tori have an interior, which the small ones lack.
TEST_F(AnyRule, KeepsEquilibriumOnALargeTorus) {
  constexpr double kDensity = 1.0 / 3;
  for (const auto& [dimension, side] : {std::pair{1, 1000}, {2, 31}, {3, 11}}) {
    RandomRules rules(dimension, dimension, 4);
    PlainRule rule;
    double allowed = 0;
    // A rule that nearly always or nearly never holds would test little.
    while (allowed < 0.1 || allowed > 0.9) {
      rule = rules.next(8);
      allowed = plain_chance(rule, rules.offsets, kDensity);
    }
    const Table summary =
        analysed(fmt::format("trajectory --rule '{}' --dimension {} --sites {} --eps 0.5 "
                             "--softness 0.05 --t-max 200 --frames 0 --replicas 100",
                             rules.text(rule), dimension, side))
            .summary;
    EXPECT_TRUE(agrees({summary.number(0, "flips_mean"), summary.number(0, "flips_mean_err")},
                       2 * kDensity * (0.05 + allowed) * 200 * std::pow(side, dimension), {0.02}));
  }
}

TEST_F(AnyRule, FindsEveryDependentOnEveryTorus) {
  for (const auto& [dimension, side] :
       {std::pair{1, 5}, {1, 9}, {1, 64}, {2, 3}, {2, 10}, {2, 16}, {3, 9}, {3, 16}}) {
    RandomRules rules(side, dimension, 4);
    const auto sites = static_cast<std::uint32_t>(std::lround(std::pow(side, dimension)));
    for (const int count : {1, 1, 2, 3, 12}) {
      rules.next(count);
      core::Condition condition{};
      for (const PlainOffset& offset : rules.offsets)
        std::ranges::copy(offset, condition.offsets.at(condition.count++).begin());
      core::TorusDependents dependents{};
      dependents.prepare(
          {sites, true, static_cast<std::uint32_t>(side), static_cast<std::uint32_t>(dimension)},
          condition);
      int right = 0;
      for (std::uint32_t site = 0; site < sites; ++site) {
        dependents.for_each(
            site, [&, d = dimension, edge = side](std::uint32_t other, std::uint32_t bit) {
              right += other < sites && std::cmp_equal(
                                            site_at(static_cast<int>(other),
                                                    rules.offsets[std::countr_zero(bit)], edge, d),
                                            site)
                           ? 1
                           : 0;
            });
      }
      EXPECT_EQ(right, count * sites) << side;
    }
  }
}

TEST_F(AnyRule, BlocksTheSitesThatRepeatedSweepsLeave) {
  constexpr int kSide = 11;
  constexpr int kSites = kSide * kSide;
  RandomRules rules(5, 2, 2);
  std::mt19937 random(1);  // NOLINT(bugprone-random-generator-seed)
  int partly_blocked = 0;
  for (int trial = 0; trial < 200; ++trial) {
    const PlainRule rule = rules.next(6, true);
    std::vector<std::uint64_t> start(core::words_for(kSites));
    for (int site = 0; site < kSites; ++site) {
      if (random() % 100 < 3U + trial % 30) core::set_bit(start.data(), site);
    }
    std::vector<std::uint64_t> up = start;
    std::vector<bool> is_free(kSites);
    for (bool changed = true; std::exchange(changed, false);) {
      for (int site = 0; site < kSites; ++site) {
        if (is_free[site] || !rule.holds([&](const PlainOffset& offset) {
              return core::bit_at(up.data(), site_at(site, offset, kSide, 2)) != 0;
            }))
          continue;
        is_free[site] = changed = true;
        core::set_bit(up.data(), site);
      }
    }
    std::array<std::uint32_t, 2> by_spin{};
    for (int site = 0; site < kSites; ++site)
      by_spin.at(core::bit_at(start.data(), site)) += is_free[site] ? 0 : 1;
    const Blocked found =
        blocked_in({kSites, true, kSide, 2}, core::Rule::with(parse_rule(rules.text(rule), 2), 0),
                   start.data());
    EXPECT_EQ((std::array{found.down, found.up}), by_spin);
    partly_blocked += by_spin[1] != 0 && std::ranges::count(is_free, true) != 0 ? 1 : 0;
  }
  EXPECT_GT(partly_blocked, 20);
}

/// A star, a triangle, a tail and a site with no edges.
const std::vector<Edge> kUnevenEdges{{0, 1}, {0, 2}, {0, 3}, {0, 4}, {1, 2}, {4, 5}, {2, 5}};

PlainModel on_uneven_graph(int threshold, bool any, double softness) {
  write_file("uneven.txt", "0 1\n0 2\n0 3\n0 4\n1 2\n4 5\n2 5\n6\n");
  return {7, 0.6, [=](int spins, int site) {
            int up = 0;
            for (const auto& [first, second] : kUnevenEdges)
              up += std::cmp_equal(first, site)    ? spins >> second & 1
                    : std::cmp_equal(second, site) ? spins >> first & 1
                                                   : 0;
            return softness + (up < threshold ? 0 : any ? 1 : up);
          }};
}

TEST_F(AnyGraph, FollowsTheMasterEquation) {
  for (const int threshold : {1, 2}) {
    for (const bool any : {false, true}) {
      for (const double softness : {0.0, 0.3}) {
        const PlainModel model = on_uneven_graph(threshold, any, softness);
        const std::string flags = fmt::format(
            "--graph uneven.txt --threshold {} --facilitation {} --softness {} --eps 0.6",
            threshold, any ? "any" : "count", softness);
        expect_relaxation(flags + " --times 1.5", model.relaxed(0.6, 1.5, 7), 100'000);
        EXPECT_TRUE(close(exact_table("activity --bias 0.2 " + flags).number(0, "theta"),
                          model.theta(0.2, 127), 1e-8))
            << flags;
      }
    }
  }
}

TEST_F(AnyGraph, AgreesWithTheSameTorus) {
  constexpr int kSide = 12;
  std::string edges;
  for (int site = 0; site < kSide * kSide; ++site)
    edges += fmt::format("{0} {1}\n{0} {2}\n", site, site_at(site, {1, 0, 0}, kSide, 2),
                         site_at(site, {0, 1, 0}, kSide, 2));
  write_file("torus.txt", edges);
  for (const std::string rule :
       {"--threshold 2 --facilitation any", "--threshold 2", "--threshold 1"}) {
    const std::string line =
        "equilibrium --model fa --eps 0.2 --times 2,40 --replicas 12000 --engine lists " + rule;
    const Analysis graph = analysed(line + " --graph torus.txt");
    const Analysis torus = analysed(line + " --dimension 2 --sites 12");
    for (const std::size_t row : {0, 1}) {
      for (const std::string column : {"C", "P1", "P0"}) {
        const auto in = [&](const Analysis& one) {
          return stats::Estimate{one.tables[0].number(row, column),
                                 one.tables[0].number(row, column + "_err")};
        };
        EXPECT_TRUE(agrees(in(graph), in(torus), {.absolute = 0.015})) << rule << ": " << column;
      }
    }
    // The two runs have the same starts.
    if (rule != "--threshold 1") {
      EXPECT_GT(torus.summary.number(0, "blocked"), 0);
      EXPECT_EQ(graph.summary.number(0, "blocked"), torus.summary.number(0, "blocked"));
    }
  }
}

TEST_F(AnyGraph, KeepsEquilibriumWhenItIsRandom) {
  // A site has 2 c <f> flips, and at c = 1/3 two of three neighbours are up with the chance 7/27.
  for (const auto& [rule, mobility] :
       {std::pair{"--facilitation any", 7.0 / 27}, {"--facilitation count", 15.0 / 27}}) {
    const Table summary =
        analysed(fmt::format("trajectory --graph regular:3 --threshold 2 {} --softness 0.02 "
                             "--sites 2000 --eps 0.5 --t-max 200 --frames 0 --replicas 150",
                             rule))
            .summary;
    EXPECT_TRUE(agrees({summary.number(0, "flips_mean"), summary.number(0, "flips_mean_err")},
                       2.0 / 3 * (0.02 + mobility) * 200 * 2000, {0.02}));
  }
}

TEST_F(AnyRule, HasTheLargeDeviationsOfItsMasterEquation) {
  const auto theta = [](const std::string& flags) {
    return exact_table("activity --eps 0.5 --bias -0.3 " + flags).number(0, "theta");
  };
  // Beyond the left end of an open chain all spins are up, and beyond the right end they are down.
  const auto on_chain = [](int spins, int site) {
    return site < 0 || (site < 7 && (spins >> site & 1) != 0);
  };
  for (const double softness : {0.0, 0.1}) {
    const PlainModel open(7, 0.5, [&](int spins, int site) {
      return softness +
             (on_chain(spins, site - 2) || (on_chain(spins, site - 1) && on_chain(spins, site + 1))
                  ? 1
                  : 0);
    });
    EXPECT_TRUE(
        close(theta(fmt::format("--rule '[-2] or W and E' --sites 7 --softness {}", softness)),
              open.theta(-0.3, 127), 1e-8));
  }
  const PlainModel duarte(9, 0.5, [](int spins, int site) {
    int up = 0;
    for (const PlainOffset& offset : {PlainOffset{0, 1, 0}, {0, -1, 0}, {-1, 0, 0}})
      up += spins >> site_at(site, offset, 3, 2) & 1;
    return up >= 2 ? 1 : 0;
  });
  EXPECT_TRUE(close(theta("--model duarte --sites 3"), duarte.theta(-0.3, 511), 1e-8));
  // This rule conserves the number of domain walls, and on eight sites most configurations have
  // four.
  const PlainModel exclusive(8, 0.5, [](int spins, int site) {
    return (spins >> (site + 1) % 8 ^ spins >> (site + 7) % 8) & 1;
  });
  EXPECT_TRUE(close(theta("--rule 'W and not E or E and not W' --sites 8 --boundary ring"),
                    exclusive.theta(-0.3, 0b101), 1e-8));
}

}  // namespace
}  // namespace eastsim::test
