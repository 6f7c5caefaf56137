// The persistence of all spins, its distribution and the spectrum, against closed forms.
#include <fmt/format.h>
#include <gtest/gtest.h>

#include <cmath>
#include <complex>

#include "analysis/statistics/fourier.hpp"
#include "experiments/sample_times.hpp"
#include "model/scales.hpp"
#include "tests/support/physics.hpp"

namespace eastsim::test {
namespace {

std::complex<double> debye(double rate, double omega) { return rate / std::complex(rate, -omega); }

// A sum of exponentials has a sum of Debye's spectra. Rates over four decades make it as stretched
// as C is.
TEST(Fourier, IsWithinItsOwnErrorForASumOfExponentials) {
  for (const std::vector<double>& rates : {std::vector{0.01}, {1, 0.1, 0.01, 3e-3, 1e-3, 3e-4}}) {
    for (const double end : {300.0, 3e3, 1e5}) {
      std::vector<double> times = logarithmic_times(0.1, end, 8);
      times.insert(times.begin(), 0);
      std::vector<double> values(times.size());
      for (std::size_t i = 0; i < times.size(); ++i) {
        for (const double rate : rates)
          values[i] += std::exp(-rate * times[i]) / static_cast<double>(rates.size());
      }
      for (const double omega : logarithmic_times(1 / end, 10, 3)) {
        std::complex<double> exact;
        for (const double rate : rates)
          exact += debye(rate, omega) / static_cast<double>(rates.size());
        const stats::FourierWeights transform(times, omega);
        // The error stands for one standard error, so the truth may be two away.
        EXPECT_LT(std::abs(transform(values) - exact), 2 * transform.sampling_error(values))
            << end << ' ' << omega;
        if (end == 1e5) {
          EXPECT_LT(transform.sampling_error(values), 1e-3) << omega;
        }
      }
    }
  }
}

// A threshold of 6 is met once in 1e7 here, so each spin flips down at the rate 1 and up at the
// rate eps.
const std::string kFreeSpins =
    "equilibrium --eps 0.07 --dimension 3 --model fa --threshold 6 --facilitation any --softness 1 "
    "--engine lists ";

double free_persistence(double time) {
  return std::lerp(std::exp(-0.07 * time), std::exp(-time), up_density(0.07));
}

/// The exact values of one column, by the names of the table and the column.
double of_free_spins(const Table& table, std::size_t row, const std::string& column) {
  if (column == "P") return free_persistence(table.number(row, "t"));
  if (column == "stretch0") return 1;
  // P1 has died away to 1e-7 by then.
  if (column == "tau_P") return (1 + std::log(1 - up_density(0.07))) / 0.07;
  if (column == "density") {
    const double low = table.number(row, "t_low");
    const double high = table.number(row, "t_high");
    return (free_persistence(low) - free_persistence(high)) / std::log(high / low);
  }
  const std::complex<double> chi = debye(1.07, table.number(row, "omega"));
  return column == "chi_real" ? chi.real() : chi.imag();
}

constexpr std::array<std::pair<const char*, const char*>, 6> kNewColumns{
    {{"relaxation", "P"},
     {"persistence", "density"},
     {"spectrum", "chi_real"},
     {"spectrum", "chi_imag"},
     {"summary", "tau_P"},
     {"summary", "stretch0"}}};

TEST(Spectra, FreeSpinsHaveDebyesSpectrumAndExponentialPersistence) {
  const Analysis run = analysed(kFreeSpins + "--sites 40 --replicas 320 --t-min 0.01 --t-max 50");
  const std::vector<double> omegas = table_named(run.tables, "spectrum").numbers("omega");
  EXPECT_TRUE(omegas.front() < 0.05 && omegas.back() > 50 && omegas.size() > 25);
  for (const auto& [name, column] : kNewColumns) {
    const Table& table = table_named(run.tables, name);
    for (std::size_t row = 0; row < table.rows.size(); ++row)
      EXPECT_TRUE(
          agrees(estimate_in(table, row, column), of_free_spins(table, row, column), {0.01, 0.006}))
          << column << ' ' << row;
  }
}

// The smaller lattice has about one flip by the first sample in all its replicas, and no spin is
// left by the last.
TEST(Spectra, ErrorsCoverTheTruthAndAreNotFarTooWide) {
  for (const auto& [size, is_sparse] :
       {std::pair{"--sites 5 --replicas 16", true}, {"--sites 8 --replicas 32", false}}) {
    std::map<std::string, std::array<double, 3>> counts;
    std::map<std::pair<std::string, double>, int> misses;
    for (std::uint64_t seed = 1; seed <= 150; ++seed) {
      const Analysis run = analysed(kFreeSpins + size + " --t-min 0.003 --t-max 200", {}, seed);
      for (const auto& [name, column] : kNewColumns) {
        const Table& table = table_named(run.tables, name);
        for (std::size_t row = 0; row < table.rows.size(); ++row) {
          const stats::Estimate value = estimate_in(table, row, column);
          const double errors =
              std::abs(value.value - of_free_spins(table, row, column)) / value.error;
          counts[column][errors < 1 ? 0 : errors < 3 ? 1 : 2] += 1;
          misses[{column, std::get<double>(table.rows[row][1])}] += errors < 3 ? 0 : 1;
        }
      }
    }
    for (const auto& [column, within] : counts) {
      const double all = within[0] + within[1] + within[2];
      EXPECT_GT(within[0] / all, 0.55) << size << ' ' << column;
      // Where events are few, errors are widened on purpose.
      EXPECT_TRUE(is_sparse || within[0] / all < 0.9) << size << ' ' << column;
    }
    // Student's t puts 0.9% of 16 replicas beyond three errors, and 9 of 150 is beyond chance at
    // that rate.
    for (const auto& [row, count] : misses)
      EXPECT_LT(count, 9) << size << ' ' << row.first << ' ' << row.second;
  }
}

TEST(Spectra, AFewScatteredTimesGiveNoSpectrumAndANoteSaysWhy) {
  const Analysis run = analysed("equilibrium --eps 0.3 --sites 999 --times 1,10,100");
  EXPECT_TRUE(table_named(run.tables, "spectrum").rows.empty());
  EXPECT_EQ(table_named(run.tables, "persistence").rows.size(), 2);
  EXPECT_TRUE(run.notes.at(0).starts_with("spectrum.csv has no rows"));
}

TEST(Spectra, ARunThatSavesItsSpinsDoesNotWarnOfEmptyTimes) {
  const std::string line =
      "equilibrium --eps 0.3,0.2,0.15,0.1 --sites 999 --times 1,2 --replicas 8";
  EXPECT_FALSE(analysed(line).warnings.empty());
  EXPECT_TRUE(analysed(line + " --save-spins").warnings.empty());
}

}  // namespace
}  // namespace eastsim::test
