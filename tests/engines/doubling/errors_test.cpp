// The error bars of the doubling engine, and its bias when it has too few records.
#include <algorithm>
#include <cmath>

#include "tests/support/physics.hpp"

namespace eastsim::test {
namespace {

/// No flag allows so few records.
Tweak with_records(std::uint32_t records) {
  return [records](eastsim::Setup& setup) { setup.method.options[kRecordsFlag] = records; };
}

bool asks_for_more_records(const Analysis& analysis) {
  return std::ranges::any_of(analysis.warnings, [](const std::string& warning) {
    return warning.find("take --records") != std::string::npos;
  });
}

TEST(DoublingErrors, TheScatterOfTauOverSeedsEqualsItsErrorBar) {
  stats::Jackknife sums(3);
  for (std::uint64_t seed = 1; seed <= 200; ++seed) {
    const stats::Estimate tau = estimate_in(
        analysed("equilibrium --eps 0.05 --engine doubling --sites 3e4 --t-min 5e4 --t-max 5e6 "
                 "--per-decade 4 --replicas 4",
                 with_records(1000), seed)
            .summary,
        0, "tau");
    sums.add(std::array{tau.value, tau.value * tau.value, tau.error * tau.error});
  }
  const stats::Estimate ratio = sums.estimate(
      [](const stats::Sums& s) { return std::sqrt(stats::variance(s, 0, 1) / s.mean(2)); });
  EXPECT_TRUE(agrees(ratio, 1, {.relative = 0.3}));
}

TEST(DoublingErrors, TooFewRecordsMakeTauTooLongAndDrawAWarning) {
  // This is from replay, which is an independent method.
  const stats::Estimate replayed{3.39e38, 0.16e38};
  const std::string line =
      "equilibrium --eps 1e-4 --engine doubling --sites 5e7 --t-min 1e37 --t-max 1e41 --replicas ";
  const Analysis few = analysed(line + "16", with_records(1000));
  EXPECT_GT(few.summary.number(0, "tau"), 1.5 * replayed.value);
  EXPECT_TRUE(disagrees(estimate_in(few.summary, 0, "tau"), replayed));
  EXPECT_TRUE(asks_for_more_records(few));
  EXPECT_TRUE(asks_for_more_records(analysed(line + "1", with_records(1000))));

  const Analysis enough = analysed(line + "8", with_records(12000));
  EXPECT_TRUE(agrees(estimate_in(enough.summary, 0, "tau"), replayed, {.relative = 0.3}));
  EXPECT_FALSE(asks_for_more_records(enough));
}

}  // namespace
}  // namespace eastsim::test
