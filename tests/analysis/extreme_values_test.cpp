// Errors of values whose squares are beyond the range of a double.
#include <cmath>

#include "analysis/statistics/fit.hpp"
#include "analysis/statistics/rare.hpp"
#include "tests/support/physics.hpp"

namespace eastsim::test {
namespace {

TEST(ExtremeValues, ErrorsScaleWithTheirValues) {
  for (const double scale : {1e290, 1e-290}) {
    SCOPED_TRACE(scale);
    stats::Jackknife sums(1);
    for (const double value : {1, 2, 3, 6}) sums.add(std::array{scale * value});
    const double error = scale * std::sqrt(14.0 / 12);
    EXPECT_TRUE(close(sums.mean(0).error, error, 1e-12));
    EXPECT_TRUE(
        close(sums.estimates([](const stats::Sums& s) { return std::vector{s.mean(0)}; })[0].error,
              error, 1e-12));
    EXPECT_TRUE(close(stats::widened({scale, 3 * scale}, 4 * scale).error, 5 * scale, 1e-12));
    // With no event seen, Poisson's upper limit is 1 + sqrt(3/4) events away.
    EXPECT_TRUE(close(stats::unseen_error({0, 0}, scale), (1 + std::sqrt(0.75)) * scale, 1e-12));
    EXPECT_TRUE(close(stats::slope_error(std::array{0.0, 1.0}, std::array{3 * scale, 4 * scale}),
                      5 * scale, 1e-12));
  }
}

}  // namespace
}  // namespace eastsim::test
