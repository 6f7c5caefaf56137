// Simulations in memory, and comparisons of their tables with expected values.
#pragma once

#include <gtest/gtest.h>

#include <functional>
#include <string>

#include "analysis/sums.hpp"
#include "base/row.hpp"
#include "engines/registry.hpp"
#include "experiments/sweep_analysis.hpp"

namespace eastsim::test {

/// A statistical test allows this many standard errors.
inline constexpr double kSigmas = 4.5;

/// Changes what no flag can.
using Tweak = std::function<void(Setup&)>;
/// Far fewer records than the flag allows, so that a library is quick to emulate.
Tweak with_records(std::uint32_t records);
Tweak segments_of_at_most(std::uint32_t sites);

/// Plans a command such as "quench --eps 0.1 --sites 64". The engine is the tree unless it is
/// given. A value that has spaces goes between single quotes.
Plan plan_of(const std::string& line);
std::vector<Point> points_for(const std::string& line, const Tweak& tweak = {});
std::vector<Replica> started(const std::vector<Point>& points, std::uint64_t replicas_each);
bool same_states(const std::vector<Replica>& first, const std::vector<Replica>& second);

/// Simulates a command on one CPU thread, and analyses it.
Analysis analysed(const std::string& line, const Tweak& tweak = {}, std::uint64_t seed = 1);
Analysis analysed_by(Driver& driver, const std::string& line, const Tweak& tweak = {},
                     std::uint64_t seed = 1);
/// Computes an exact result such as "gap --eps 0.1 --sites 4".
Table exact_table(const std::string& line);

/// How sharp a statistical comparison has to be. A wide error would agree with anything, so the
/// comparison fails if kSigmas standard errors are more than both of the first two members allow.
struct Resolution {
  double relative = 0.05;  ///< A share of the expected value.
  double absolute = 0;
  double bias = 0;  ///< A systematic difference that is allowed on top of the errors.
};

/// For a probability or a correlation, which may be too near zero for a relative error.
inline constexpr Resolution kToAHundredth{.absolute = 0.01};

/// For the share of 400 error bars that cover the truth. It fails if they are wrong by about 25%.
inline constexpr Resolution kOfACoverage{.absolute = 0.11};

/// Whether two values are within kSigmas standard errors, and those errors are small enough.
testing::AssertionResult agrees(stats::Estimate value, stats::Estimate expected, Resolution = {});
testing::AssertionResult agrees(stats::Estimate value, double expected, Resolution = {});
/// Whether two values are more than kSigmas standard errors apart. A missing value is not.
testing::AssertionResult disagrees(stats::Estimate value, stats::Estimate other);
testing::AssertionResult disagrees(stats::Estimate value, double other);
testing::AssertionResult close(double value, double expected, double relative_error);

}  // namespace eastsim::test
