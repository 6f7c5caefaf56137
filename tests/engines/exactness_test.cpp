// Every way of running a chain, against the master equation and closed forms.
#include <fmt/format.h>

#include <cmath>

#include "tests/support/physics.hpp"
#include "tests/support/reference.hpp"

namespace eastsim::test {
namespace {

struct Variant {
  const char* name;
  const char* flags;
  std::uint32_t segment_sites = 64;

  friend std::ostream& operator<<(std::ostream& out, const Variant& variant) {
    return out << variant.name;
  }
};

class Engine : public testing::TestWithParam<Variant> {
 protected:
  static Table table_of(const std::string& line, const Tweak& tweak = {}) {
    const Tweak both = [&](eastsim::Setup& setup) {
      segments_of_at_most(GetParam().segment_sites)(setup);
      if (tweak) tweak(setup);
    };
    return analysed(line + " " + GetParam().flags, both).tables.front();
  }

  static Table ring(double eps, double eps0, unsigned sites, const std::string& times,
                    unsigned replicas) {
    return table_of(fmt::format("equilibrium --eps {} --sites {} --times {} --replicas {}", eps,
                                sites, times, replicas),
                    [eps0](eastsim::Setup& setup) { setup.start_density = eps0 / (1 + eps0); });
  }

  static void expect_like(const Table& simulated, const Table& exact,
                          Resolution resolution = kToAHundredth) {
    ASSERT_EQ(simulated.rows.size(), exact.rows.size());
    for (std::size_t row = 0; row < exact.rows.size(); ++row) {
      for (const char* column : {"density", "C", "P1", "P0"}) {
        EXPECT_TRUE(
            agrees(estimate_in(simulated, row, column), exact.number(row, column), resolution))
            << column << " at t = " << exact.number(row, "t");
      }
    }
  }
};

constexpr unsigned kRingReplicas = 150'000;

TEST_P(Engine, MatchesTheReferenceRings) {
  for (std::size_t first = 0; first < kRingValues.size(); first += 3) {
    Table exact{"ring", {"t", "density", "C", "P1", "P0"}};
    for (const RingValue& value : std::span(kRingValues).subspan(first, 3)) {
      exact.rows.push_back({value.time, value.density, value.correlation, value.persistent_up,
                            value.persistent_down});
    }
    const RingValue& start = kRingValues[first];
    expect_like(ring(start.eps, start.eps0, start.sites, list_text(exact.numbers("t")),
                     first == 0 ? kRingReplicas : kRingReplicas / 4),
                exact);
  }
}

TEST_P(Engine, MatchesTheMasterEquationOnTheShortestRings) {
  for (const unsigned sites : {2, 3, 5}) {
    SCOPED_TRACE(sites);
    expect_like(ring(0.3, 0.3, sites, "0.5,3,20", kRingReplicas),
                exact_table(fmt::format("ring --eps 0.3 --sites {} --times 0.5,3,20", sites)));
  }
}

// In this time no influence goes round 14 sites, and they start all down once in 16384 times.
TEST_P(Engine, MatchesTheMasterEquationAcrossWordBoundaries) {
  const Table exact = exact_table("ring --eps 0.3 --eps0 1 --sites 14 --times 1,15");
  for (const unsigned sites : {63, 64, 65, 1000}) {
    SCOPED_TRACE(sites);
    expect_like(ring(0.3, 1, sites, "1,15", 1'000'000 / sites), exact);
  }
}

// C is divided by c (1 - c), which is only 0.01 here, and so is far noisier than the rest.
TEST_P(Engine, MatchesTheMasterEquationAtTheHighestEps) {
  expect_like(ring(100, 1, 6, "0.005,0.03,1", 400'000),
              exact_table("ring --eps 100 --eps0 1 --sites 6 --times 0.005,0.03,1"),
              {.absolute = 0.05});
}

TEST_P(Engine, MatchesTheSolutionAtZeroEps) {
  const Table density =
      table_of("quench --eps 0 --eps0 3 --sites 1000 --times 0.3,1,4,1e16 --replicas 1000");
  ASSERT_EQ(density.rows.size(), 4U);
  for (std::size_t row = 0; row < 4; ++row) {
    const double expected = 0.75 * std::exp(-0.75 * (1 - std::exp(-density.number(row, "t"))));
    EXPECT_TRUE(agrees(estimate_in(density, row, "density"), expected));
    EXPECT_TRUE(close(density.number(row, "mean_length_theory"), 1 / expected, 1e-12));
  }
}

TEST_P(Engine, MatchesTheReferencePassageTimes) {
  const Table warm = table_of("passage --eps 0.3 --distances 1..10 --replicas 10000");
  const Table cold = table_of("passage --eps 0.02 --distances 1..5 --replicas 12000");
  int compared = 0;
  for (const PassageValue& value : kPassageValues) {
    const Table row = (value.eps == 0.3 ? warm : cold)
                          .where("eps", value.eps)
                          .where("flip", value.flip)
                          .where("d", value.distance);
    if (row.rows.empty()) continue;
    EXPECT_TRUE(agrees(estimate_in(row, 0, "mean"), value.mean))
        << value.flip << " to " << value.distance << " at " << value.eps;
    ++compared;
  }
  EXPECT_EQ(compared, 30);
}

INSTANTIATE_TEST_SUITE_P(All, Engine,
                         testing::Values(Variant{"Tree", "--engine tree"},
                                         Variant{"TreeUnfolded", "--engine tree --no-fold"},
                                         Variant{"Lanes", "--engine lanes"},
                                         Variant{"LanesUnfolded", "--engine lanes --no-fold"},
                                         Variant{"SmallZones", "--engine zones --zone-states 16"},
                                         Variant{"LargeZones", "--engine zones --zone-states 400"},
                                         Variant{"ShortSegments", "--engine lanes", 4},
                                         Variant{"ShortSegmentsUnfolded",
                                                 "--engine lanes --no-fold", 3}));

TEST(Exactness, TheRingTestNoticesARateThatIsWrongByTwoPercent) {
  const RingValue& value = kRingValues[2];
  const Tweak wrong = [](eastsim::Setup& setup) {
    std::get<core::SpinJob>(setup.job).rates = core::make_rates(0.3 * 1.02, true);
  };
  const std::string line =
      fmt::format("equilibrium --eps 0.3 --sites 10 --times 1,20,200 --replicas {}", kRingReplicas);
  EXPECT_TRUE(
      disagrees(estimate_in(analysed(line, wrong).tables[0], 2, "P1"), value.persistent_up));
}

TEST(Exactness, TimeScalesHoldAtTheLowestEps) {
  for (const std::string engine : {"tree", "lanes"}) {
    const Table passage =
        analysed("passage --eps 1e-6 --distances 1..3 --flip down --replicas 20000 --engine " +
                 engine)
            .tables[0];
    const Table exact = exact_table("passage --eps 1e-6 --distances 1..3 --flip down");
    for (std::size_t row = 0; row < 3; ++row) {
      EXPECT_TRUE(agrees(estimate_in(passage, row, "mean"), exact.number(row, "mean"))) << engine;
    }
  }
}

TEST(Exactness, FoldedLanesAgreeWithTheUnfoldedTreeOnALongRingAtLateTimes) {
  const std::string line = "equilibrium --eps 0.2 --sites 1000 --times 100,1000 --replicas ";
  const Table tree = analysed(line + "4000 --engine tree --no-fold").tables[0];
  const Table lanes = analysed(line + "4000 --engine lanes").tables[0];
  for (std::size_t row = 0; row < 2; ++row) {
    for (const char* column : {"density", "C", "P1", "P0"}) {
      EXPECT_TRUE(agrees(estimate_in(lanes, row, column), estimate_in(tree, row, column)))
          << column;
    }
    // A variance gets only one value from each replica.
    EXPECT_TRUE(agrees(estimate_in(lanes, row, "chi4"), estimate_in(tree, row, "chi4"),
                       {.relative = 0.15}));
  }
}

TEST(Exactness, EnginesAgreeOnPassageAcrossWordBoundaries) {
  const std::string line = "passage --eps 0.5 --distances 64,65,200 --replicas 1600 --engine ";
  const Table tree = analysed(line + "tree").tables[0];
  const Table lanes = analysed(line + "lanes").tables[0];
  ASSERT_EQ(tree.rows.size(), 6U);
  for (std::size_t row = 0; row < 6; ++row) {
    EXPECT_TRUE(agrees(estimate_in(lanes, row, "mean"), estimate_in(tree, row, "mean"))) << row;
  }
}

}  // namespace
}  // namespace eastsim::test
