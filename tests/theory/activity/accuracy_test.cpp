// Every value that `theory activity` prints has its stated accuracy, whatever the flags are.
#include <fmt/format.h>

#include <random>

#include "tests/support/physics.hpp"
#include "tests/support/program.hpp"
#include "tests/theory/activity/dense_solver.hpp"

namespace eastsim::test {
namespace {

/// One point of a command, with every flag drawn from its whole range.
class RandomPoints {
 public:
  explicit RandomPoints(std::uint64_t seed) : random_(seed) {}

  SmallLattice lattice(int least_side, int most_side, bool is_open_chain) {
    SmallLattice drawn{one_of({spread(1e-6, 100), spread(1e-6, 100), spread(0.02, 5), 1, 2}),
                       least_side + static_cast<int>(share() * (most_side - least_side + 1)), 1,
                       false};
    if (!is_open_chain && share() < 0.1) drawn.dimension = drawn.side = 2;
    drawn.ring = !is_open_chain && drawn.side > 1 && share() < 0.25;
    drawn.right_weight = one_of({0, 0, 1, 1, spread(1e-6, 1)});
    drawn.any = share() < 0.3;
    if ((drawn.right_weight > 0 || drawn.dimension > 1) && share() < 0.4) drawn.threshold = 2;
    if (share() < (drawn.threshold == 1 ? 0.3 : is_open_chain ? 1 : 0.7))
      drawn.softness = spread(1e-12, 100);
    return drawn;
  }
  double bias() {
    return one_of({0, spread(1e-12, 20), spread(1e-12, 20), spread(1e-3, 20), spread(1, 20),
                   -spread(1e-12, 100), -spread(1e-3, 100)});
  }
  double tolerance() { return one_of({1e-9, 1e-9, spread(1e-12, 1e-3)}); }

 private:
  double share() { return std::ldexp(static_cast<double>(random_() >> 11), -53); }
  double spread(double low, double high) { return rounded(low * std::pow(high / low, share()), 3); }
  double one_of(std::initializer_list<double> values) {
    return values.begin()[random_() % values.size()];
  }

  std::mt19937_64 random_;
};

/// The table of a point, with empty cells where a value missed its accuracy.
Table solved(const SmallLattice& lattice, double s, const std::string& method, double tolerance,
             bool is_profile = false) {
  Settings settings{{{"eps", {lattice.eps}},
                     {"sites", {1.0 * lattice.side}},
                     {"dimension", {1.0 * lattice.dimension}},
                     {"right-weight", {lattice.right_weight}},
                     {"softness", {lattice.softness}},
                     {"threshold", {1.0 * lattice.threshold}},
                     {"bias", {s}},
                     {"tolerance", {tolerance}}},
                    {{"boundary", lattice.ring ? "ring" : "open"},
                     {"facilitation", lattice.any ? "any" : "count"},
                     {"method", method}}};
  if (is_profile) settings.numbers["profile"] = {1};
  return exact_result("activity", settings, {.out = {}, .threads = 1}).tables[0];
}

/// Checks the values that are not empty against the accuracies of the manual, and counts them.
int count_right_values(const Table& found, const std::map<std::string, double>& truth,
                       double tolerance) {
  const double of_rate = 2e-3 * std::sqrt(std::clamp(tolerance, 1e-9, 1e-6) / 1e-9);
  int given = 0;
  for (const auto& [column, accuracy] :
       std::map<std::string, double>{{"theta", tolerance},
                                     {"activity", std::sqrt(tolerance)},
                                     {"density", std::sqrt(tolerance)},
                                     {"susceptibility", 1e-3},
                                     {"rate_function", of_rate}}) {
    const double value = found.number(0, column);
    const double expected = truth.at(column);
    if (std::isnan(value) || std::isnan(expected)) continue;
    ++given;
    // The dense solver leaves 1e-200 where a value is zero.
    EXPECT_NEAR(value, expected,
                std::max(accuracy * std::abs(expected), column == "density" ? 1e-18 : 1e-150))
        << column;
  }
  return given;
}

TEST(ActivityAccuracy, BothMethodsMatchADenseSolverOverTheWholeRangeOfTheFlags) {
  RandomPoints random(2026);
  std::map<std::string, double> asked;
  std::map<std::string, double> given;
  for (int trial = 0; trial < 240; ++trial) {
    const SmallLattice lattice = random.lattice(1, trial % 4 == 0 ? 6 : 5, trial % 2 == 0);
    const double s = random.bias();
    const double tolerance = random.tolerance();
    const std::optional<DenseSolution> truth = solve_densely(lattice, s);
    ASSERT_TRUE(truth) << lattice.flags() << " --bias " << s;
    for (const std::string method : {"exact", "dmrg"}) {
      if (method == "dmrg" && trial % 2 != 0) continue;
      SCOPED_TRACE(fmt::format("{} --bias {} --tolerance {} --method {}", lattice.flags(), s,
                               tolerance, method));
      asked[method] += 5;
      given[method] +=
          count_right_values(solved(lattice, s, method, tolerance), truth->row, tolerance);
      const std::vector<double> profile =
          solved(lattice, s, method, tolerance, true).numbers("density");
      for (std::size_t site = 0; site < profile.size(); ++site)
        EXPECT_FALSE(std::abs(profile[site] - truth->profile[site]) > std::sqrt(tolerance)) << site;
    }
  }
  // To leave everything empty would pass the rest.
  EXPECT_GT(given["exact"], 0.97 * asked["exact"]);
  EXPECT_GT(given["dmrg"], 0.8 * asked["dmrg"]);
}

// On six sites a sweep spans nearly all states, and few of DMRG's faults can show.
TEST(ActivityAccuracy, DmrgMatchesTheExactMethodOnLongerChains) {
  RandomPoints random(2027);
  constexpr int kTrials = 120;
  int given = 0;
  for (int trial = 0; trial < kTrials; ++trial) {
    const SmallLattice lattice = random.lattice(8, 11, true);
    const double s = random.bias();
    const double tolerance = random.tolerance();
    SCOPED_TRACE(fmt::format("{} --bias {} --tolerance {}", lattice.flags(), s, tolerance));
    const Table exact = solved(lattice, s, "exact", 1e-12);
    std::map<std::string, double> truth;
    for (const char* column : {"theta", "activity", "density", "susceptibility", "rate_function"})
      truth[column] = exact.number(0, column);
    given += count_right_values(solved(lattice, s, "dmrg", tolerance), truth, tolerance);
  }
  EXPECT_GT(given, 0.8 * 5 * kTrials);
}

// The values are from separate solvers, most of them in extended precision.
TEST(ActivityAccuracy, SmallGapsGiveTheRightValueOrNone) {
  struct Case {
    std::string flags, column;
    double value;
    bool may_be_empty = false;
  };
  const std::string blocked = " --model fa --threshold 2 --softness ";
  for (const Case& one : std::vector<Case>{
           {"--eps 1e-4 --sites 7 --bias 1e-7", "rate_function", 2.9037e-17},
           {"--eps 1e-4 --sites 7 --bias 1e-7 --method dmrg", "rate_function", 2.9037e-17, true},
           {"--eps 2 --sites 14 --bias 6" + blocked + "0.01", "activity", 1.51735e-7},
           {"--eps 2 --sites 14 --bias 6 --method dmrg" + blocked + "0.01", "activity", 1.51735e-7,
            true},
           {"--eps 1 --sites 6 --bias 10" + blocked + "1e-6", "density", 0.22979},
           {"--eps 1 --sites 6 --bias 10 --method dmrg" + blocked + "1e-6", "density", 0.22979,
            true},
           {"--eps 1e-5 --sites 8 --bias 1e-12", "density", 9.7645e-6},
           {"--eps 1e-5 --sites 8 --bias 1e-12 --method dmrg", "density", 9.7645e-6, true},
           {"--eps 2 --sites 4 --bias 20" + blocked + "0.01", "activity", 1.27735e-19, true},
           {"--eps 5 --sites 6 --transition", "s_c", 0.75105},
           {"--eps 5 --sites 6 --transition", "susceptibility", 6.1276},
           {"--eps 1 --sites 1 --model fa --bias 1", "susceptibility", 0.367879}}) {
    const Finished done = cli("theory activity " + one.flags);
    const double value = parse_table(done.out).number(0, one.column);
    if (one.may_be_empty && std::isnan(value)) {
      EXPECT_EQ(done.code, 1) << one.flags;
      EXPECT_TRUE(mentions(done.err, {"empty"})) << one.flags;
    } else {
      EXPECT_TRUE(close(value, one.value, 3e-5)) << one.flags;
    }
  }
}

}  // namespace
}  // namespace eastsim::test
