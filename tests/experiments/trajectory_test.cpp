// Trajectories against the master equation and closed forms, and their logs of flips.
#include <fmt/format.h>
#include <gtest/gtest.h>

#include <cmath>
#include <cstring>

#include "model/scales.hpp"
#include "run/results.hpp"
#include "store/files/flip_log.hpp"
#include "tests/support/physics.hpp"
#include "tests/support/program.hpp"

namespace eastsim::test {
namespace {

Analysis trajectories(const std::string& flags, std::uint64_t seed = 1) {
  return analysed("trajectory --frames 0 " + flags, {}, seed);
}

// The mean and the variance are from the master equation of the East ring.
TEST(Trajectory, TheNumberOfFlipsHasItsExactMeanAndVariance) {
  for (const auto& [flags, mean, variance] :
       {std::tuple{"--sites 10 --eps 0.5 --t-max 20", 45.2287807, 240.160701},
        {"--sites 12 --eps 0.2 --t-max 100", 75.0883216, 929.43737}}) {
    const Table summary = trajectories(fmt::format("{} --replicas 120000", flags)).summary;
    EXPECT_TRUE(agrees(estimate_in(summary, 0, "flips_mean"), mean, {0.01})) << flags;
    EXPECT_TRUE(agrees(estimate_in(summary, 0, "flips_variance"), variance, {0.025})) << flags;
  }
}

// In equilibrium a site flips 2 c <f> times in a unit of time, and <f> follows from independent
// spins.
TEST(Trajectory, TheMeanExchangeTimeIsOneOverTheRateOfFlipsUnderEveryRule) {
  const double c = up_density(0.4);
  for (const auto& [flags, mobility] : std::vector<std::pair<std::string, double>>{
           {"--sites 4096", c},
           {"--sites 4096 --right-weight 0.5 --softness 0.1", 1.5 * c + 0.1},
           {"--sites 64 --dimension 2 --facilitation any", 1 - (1 - c) * (1 - c)},
           {"--sites 16 --dimension 3 --model fa", 6 * c},
           {"--sites 64 --dimension 2 --model fa --threshold 2 --facilitation any",
            1 - std::pow(1 - c, 3) * (1 + 3 * c)}}) {
    const Table summary = trajectories("--eps 0.4 --t-max 40 --replicas 160 " + flags).summary;
    EXPECT_TRUE(agrees(estimate_in(summary, 0, "exchange_mean"), 1 / (2 * c * mobility), {0.015}))
        << flags;
  }
}

/// The persistence of all spins on an East ring of 8 sites at eps = 0.3, from the master equation.
double exact_persistence(double time) {
  const Table ring = exact_table(fmt::format("ring --eps 0.3 --sites 8 --times {}", time));
  return std::lerp(ring.number(0, "P0"), ring.number(0, "P1"), ring.number(0, "density"));
}

// The density of exchange times is their mean times P''(t), so a bin holds a difference of P'. The
// run is so short that it cuts off up to half of the longest intervals.
TEST(Trajectory, BothDistributionsFollowFromTheExactPersistence) {
  const Analysis run = trajectories("--eps 0.3 --sites 8 --t-max 65 --replicas 300000");
  const double c = up_density(0.3);
  const double mean = (1 - std::pow(1 - c, 8)) / (2 * c * c);
  const auto slope = [](double t) {
    return (exact_persistence(1.003 * t) - exact_persistence(0.997 * t)) / (0.006 * t);
  };
  const Table& exchange = table_named(run.tables, "exchange");
  const Table& persistence = table_named(run.tables, "persistence");
  ASSERT_NEAR(exchange.numbers("t_high").back(), 31.6, 0.1);
  for (std::size_t row = exchange.rows.size() - 1; exchange.number(row, "t_low") > 0.3; row -= 3) {
    const double low = exchange.number(row, "t_low");
    const double high = exchange.number(row, "t_high");
    const double width = std::log(high / low);
    EXPECT_TRUE(agrees(estimate_in(exchange, row, "density"),
                       mean * (slope(high) - slope(low)) / width, {0.02}))
        << low;
    EXPECT_TRUE(agrees(estimate_in(persistence, row, "density"),
                       (exact_persistence(low) - exact_persistence(high)) / width, {0.04}))
        << low;
  }
}

// A lone up-spin in the cold makes its neighbour flicker: it is down for about 1/eps, and up for a
// time with the density exp(-t). A clock of single precision would round the short times away.
TEST(Trajectory, ShortIntervalsAreResolvedAmongVeryLongOnes) {
  const Table exchange = table_named(
      trajectories("--eps 1e-6 --sites 4 --t-max 1e9 --replicas 600").tables, "exchange");
  for (const double low : {0.1, 1.0}) {
    const Table bin = exchange.where("t_low", low);
    const double high = bin.number(0, "t_high");
    EXPECT_TRUE(agrees(estimate_in(bin, 0, "density"),
                       (std::exp(-low) - std::exp(-high)) / 2 / std::log(high / low), {0.06}));
  }
}

TEST(Trajectory, ErrorsCoverTheTruthWhereFlipsAreFew) {
  const Analysis truth = trajectories("--eps 0.1 --sites 64 --t-max 3000 --replicas 20000", 999);
  for (const auto& [table, column] : {std::pair{"exchange", "density"},
                                      {"persistence", "density"},
                                      {"summary", "flips_mean"},
                                      {"summary", "flips_variance"},
                                      {"summary", "exchange_mean"}}) {
    const Table& exact = table_named(truth.tables, table);
    std::vector<double> misses(exact.rows.size());
    for (std::uint64_t seed = 1; seed <= 100; ++seed) {
      const Table sparse = table_named(
          trajectories("--eps 0.1 --sites 64 --t-max 3000 --replicas 16", seed).tables, table);
      for (std::size_t row = 0; row < misses.size(); ++row) {
        const stats::Estimate value = estimate_in(sparse, row, column);
        misses[row] += std::abs(value.value - exact.number(row, column)) <= 3 * value.error ? 0 : 1;
      }
    }
    // Student's t puts 0.9% of 16 replicas beyond three errors, and 7 of 100 is beyond chance at
    // that rate.
    EXPECT_LT(std::ranges::max(misses), 7) << table << ' ' << column;
  }
}

TEST(Trajectory, FramesAndSavingDoNotChangeIt) {
  const std::string line = "trajectory --eps 0.3 --sites 100 --t-max 3000 --replicas 4 --frames ";
  const Analysis plain = analysed(line + "0");
  const Analysis drawn = analysed(line + "77 --save-flips --save-spins");
  for (const char* name : {"counts", "exchange", "persistence", "summary"})
    EXPECT_EQ(table_named(plain.tables, name).csv(), table_named(drawn.tables, name).csv());
  EXPECT_EQ(table_named(drawn.tables, "frames").rows.size(), 77);
}

using FlipLogs = InScratchFolder;

/// Plays each replica's log back from its start, and compares the result with its saved spins.
testing::AssertionResult logs_give_saved_spins(const std::string& run) {
  const store::Folder folder(run);
  const Plan plan = read_plan(folder);
  const Point point = points_of(plan, 1).front();
  const core::SpinJob job = point.setup.spin_job();
  std::size_t compared = 0;
  std::size_t wrong = 0;
  const auto play = [&](Tallies tallies) {
    std::vector<std::uint64_t> spins = start_replica(point.setup, tallies.replica).words;
    std::uint32_t sample = 0;
    const auto compare_until = [&](double time) {
      for (; sample < job.schedule.samples && job.schedule.times[sample] < time;
           ++sample, ++compared) {
        const auto saved = tallies.subspan(
            job.get<core::SavedSpins>().tallies + sample * job.words(), job.words());
        wrong += std::memcmp(saved.data(), spins.data(), saved.size_bytes()) != 0 ? 1 : 0;
      }
    };
    store::read_flip_log(folder.flip_log(point.name, 1, tallies.replica), point.setup, tallies,
                         [&](std::span<const Flip> flips) {
                           for (const Flip& flip : flips) {
                             compare_until(flip.time);
                             core::toggle_bit(spins.data(), flip.site);
                           }
                         });
    compare_until(HUGE_VAL);
  };
  std::vector<std::string> warnings;
  read_replicas(folder.batches(point.name, 1), point.setup, plan.replicas.at(1), play, warnings);
  return testing::AssertionResult(wrong == 0 &&
                                  compared == plan.replicas.at(1) * job.schedule.samples)
         << wrong << " of " << compared;
}

TEST_F(FlipLogs, PlayedBackTheyGiveTheSavedSpinsInUnderTwelveBytesAFlip) {
  for (const char* flags :
       {"--eps 0.3 --sites 300 --t-max 2000",
        "--eps 0.3 --sites 50 --dimension 3 --model fa --t-max 1 --frames 9",
        "--eps 0 --eps0 1 --sites 20 --dimension 2 --softness 0.1 --t-max 100"}) {
    fs::remove_all("run");
    ASSERT_TRUE(succeeded(cli(fmt::format(
        "trajectory {} --replicas 3 --save-flips --save-spins --no-plot --out run", flags))));
    EXPECT_TRUE(logs_give_saved_spins("run")) << flags;
    double bytes = 0;
    for (const fs::path& log : files_in("run", ".flips"))
      bytes += static_cast<double>(fs::file_size(log));
    EXPECT_LT(bytes, 12 * 3 * parse_table(read_file("run/summary.csv")).number(0, "flips_mean"))
        << flags;
  }
}

TEST_F(FlipLogs, TheyOutlastAStopAMergeAndTheirOwnLoss) {
  const std::string line =
      "trajectory --eps 0.5 --sites 500 --t-max 5e4 --frames 9 --replicas 2 --save-flips "
      "--save-spins --no-plot --out ";
  ASSERT_TRUE(succeeded(cli(line + "whole")));
  const std::string log = "/flips/eps=0.5/1-000000001.flips";
  // A checkpoint is taken after every slice, and the slices are short.
  EXPECT_EQ(cli(line + "first --shard 0/2 --checkpoint-every 0.005s --time-limit 0.02s").code, 75);
  EXPECT_EQ(cli(line + "second --shard 1/2 --checkpoint-every 0.005s --time-limit 0.02s").code, 75);
  ASSERT_TRUE(succeeded(cli("merge first second --no-plot --out run")));
  ASSERT_TRUE(succeeded(cli(line + "run")));
  EXPECT_TRUE(same_tables("whole", "run"));
  EXPECT_TRUE(read_file("whole" + log) == read_file("run" + log));

  write_into_file("run" + log, 1000, "changed");
  EXPECT_TRUE(
      mentions(cli("export run --out run.h5").err, {"1-000000001.flips", "writes it again"}));
  EXPECT_FALSE(fs::exists("run.h5"));
  EXPECT_TRUE(mentions(cli(line + "run").err, {"computed again"}));
  EXPECT_TRUE(logs_give_saved_spins("run"));
}

TEST_F(FlipLogs, WhatWouldNotFitIsRefusedWithItsSize) {
  const std::string line = "trajectory --eps 0.5 --out run ";
  EXPECT_TRUE(refused(cli(line + "--sites 1e6 --t-max 1e12 --save-flips"),
                      {"--save-flips would take", "B on disk"}));
  EXPECT_TRUE(refused(cli(line + "--dimension 2 --sites 200 --t-max 9 --frames 1e8"),
                      {"--frames", "TB on disk"}));
  EXPECT_TRUE(refused(cli(line), {"--t-max"}));
  EXPECT_TRUE(refused(cli("trajectory --eps 0 --t-max 9 --out run"), {"--eps0"}));
  EXPECT_FALSE(fs::exists("run"));
}

TEST_F(FlipLogs, AChainGetsADiagramAndALatticeAnAnimation) {
  ASSERT_TRUE(
      succeeded(cli("trajectory --eps 0.3 --sites 70 --t-max 99 --replicas 1 --out chain")));
  EXPECT_TRUE(fs::exists("chain/spacetime.pdf") && fs::exists("chain/distributions.png"));
  const std::string lattice =
      "trajectory --eps 0.3 --dimension 2 --sites 9 --t-max 9 --frames 3 --out lattice --replicas ";
  ASSERT_TRUE(succeeded(cli(lattice + "1")));
  EXPECT_TRUE(read_file("lattice/animation.gif").starts_with("GIF89a"));
  EXPECT_TRUE(fs::exists("lattice/snapshots.png"));
  ASSERT_TRUE(succeeded(cli(lattice + "4 --no-plot")));
  EXPECT_FALSE(fs::exists("lattice/animation.gif"));
}

}  // namespace
}  // namespace eastsim::test
