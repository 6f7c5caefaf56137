#include <algorithm>
#include <cmath>

#include "tests/support/physics.hpp"
#include "tests/support/reference.hpp"
#include "theory/open_chain.hpp"
#include "theory/ring.hpp"

namespace eastsim::test {
namespace {

TEST(ExactPassage, MatchesTheReference) {
  for (const PassageValue& value : kPassageValues) {
    EXPECT_TRUE(close(theory::mean_passage_time(value.eps, static_cast<unsigned>(value.distance),
                                                std::string(value.flip) == "up"),
                      value.mean, 1e-9));
  }
}

// By elimination in rational arithmetic.
TEST(ExactPassage, KeepsItsDigitsAtSmallEps) {
  EXPECT_TRUE(close(theory::mean_passage_time(1e-5, 7, true), 6998696415736339.0, 1e-12));
  EXPECT_TRUE(close(theory::mean_passage_time(1e-5, 7, false), 2750016878231585.0, 1e-12));
}

TEST(ExactPassage, MatchesTheClosedFormsAtAnyEps) {
  for (const double eps : {1e-6, 1e-5, 1.0, 100.0}) {
    EXPECT_TRUE(close(theory::mean_passage_time(eps, 1, false), 1, 1e-14));
    EXPECT_TRUE(close(theory::mean_passage_time(eps, 2, false), 1 + 2 / eps, 1e-14));
    EXPECT_TRUE(close(theory::mean_passage_time(eps, 1, true), 1 / eps, 1e-14));
    EXPECT_TRUE(close(theory::mean_passage_time(eps, 2, true), (1 + 2 * eps) / (eps * eps), 1e-14));
  }
}

// By dense diagonalisation, good to about 8 digits.
TEST(Gap, MatchesTheReference) {
  EXPECT_TRUE(close(theory::spectral_gap(0.3, 1), 1.3, 1e-12));
  EXPECT_TRUE(close(theory::spectral_gap(0.3, 8), 0.0056106938, 5e-8));
  EXPECT_TRUE(close(theory::spectral_gap(0.1, 10), 0.00011949559, 5e-8));
}

// By SciPy's sparse eigensolver. From 13 sites on, eastsim changes to another method.
TEST(Gap, MatchesAnotherSolverOnLongerChains) {
  EXPECT_TRUE(close(theory::spectral_gap(0.3, 13), 3.01824794e-3, 1e-8));
  EXPECT_TRUE(close(theory::spectral_gap(0.3, 14), 2.80028920e-3, 1e-8));
}

TEST(ExactRing, MatchesTheReference) {
  for (const RingValue& value : kRingValues) {
    const theory::RingState state = theory::relax_ring(
        value.eps, value.eps0, {{value.sites, true}, {}}, std::vector{value.time})[0];
    EXPECT_NEAR(state.density, value.density, 1e-9);
    EXPECT_NEAR(state.correlation, value.correlation, 1e-9);
    EXPECT_NEAR(state.persistent_up, value.persistent_up, 1e-9);
    EXPECT_NEAR(state.persistent_down, value.persistent_down, 1e-9);
  }
}

TEST(ExactRing, EndsInEquilibriumWithoutTheFrozenState) {
  const theory::RingState state = theory::relax_ring(0.5, 2, {{6, true}, {}}, std::vector{1e16})[0];
  EXPECT_NEAR(state.density, (1.0 / 3) / (1 - std::pow(2.0 / 3, 6)), 1e-9);
  EXPECT_EQ(state.persistent_up, 0);
}

TEST(Gap, SaysWhenDoublesCannotResolveIt) {
  EXPECT_THROW(theory::spectral_gap(1e-6, 13), Unresolved);
}

}  // namespace
}  // namespace eastsim::test
