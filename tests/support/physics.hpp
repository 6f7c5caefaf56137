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
Tweak segments_of_at_most(std::uint32_t sites);

/// Of a line such as "quench --eps 0.1 --sites 64". The engine is the tree unless it is given.
Plan plan_of(const std::string& line);
std::vector<Point> points_for(const std::string& line, const Tweak& tweak = {});
std::vector<Replica> started(const std::vector<Point>& points, std::uint64_t replicas_each);
bool same_states(const std::vector<Replica>& first, const std::vector<Replica>& second);

/// On one CPU thread.
Analysis analysed(const std::string& line, const Tweak& tweak = {}, std::uint64_t seed = 1);
Analysis analysed_by(Driver& driver, const std::string& line, const Tweak& tweak = {},
                     std::uint64_t seed = 1);
/// Of a line such as "gap --eps 0.1 --sites 4".
Table exact_table(const std::string& line);

/// The expected value may have a standard error of its own.
testing::AssertionResult agrees(stats::Estimate value, double expected, double its_error = 0,
                                const char* file = __builtin_FILE(), int line = __builtin_LINE());
testing::AssertionResult agrees(stats::Estimate value, stats::Estimate expected,
                                const char* file = __builtin_FILE(), int line = __builtin_LINE());
testing::AssertionResult close(double value, double expected, double relative_error);

}  // namespace eastsim::test
