// Contracts on the host. The sanitizer build checks them, and a release build must not.
#include "eastsim/core/base/contracts.hpp"

#include <gtest/gtest.h>

#include <array>

#include "analysis/statistics/jackknife.hpp"

namespace eastsim::test {
namespace {

TEST(Contracts, AreEvaluatedOnlyInABuildThatChecksThem) {
  bool was_evaluated = false;
  [[maybe_unused]] const auto condition = [&] { return was_evaluated = true; };
  EASTSIM_EXPECT(condition());
  EXPECT_EQ(was_evaluated, core::kChecksContracts);
}

TEST(ContractsDeathTest, OneThatIsBrokenOnTheHostAbortsAndSaysWhere) {
  if (!core::kChecksContracts) GTEST_SKIP() << "scripts/sanitize runs this test";
  stats::Jackknife sums(2);
  sums.add(std::array{1.0, 2.0});
  EXPECT_DEATH(sums.add(std::array{1.0}), "jackknife.cpp:[0-9]+: broken precondition: values.size");
}

}  // namespace
}  // namespace eastsim::test
