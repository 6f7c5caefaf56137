// How far tau depends on the places where the doubling engine rounds. These take about an hour
// together, so they run only on request. docs/validation.md has the command and the results.
#include <fmt/format.h>

#include <cmath>

#include "engines/doubling/driver.hpp"
#include "tests/support/physics.hpp"

namespace eastsim::test {
namespace {

struct Refinement {
  std::string name;
  doubling::Resolution resolution;
  unsigned records_factor = 1;
};

const std::vector<Refinement> kRefinements{{"Defaults", {}},
                                           {"Records", {}, 4},
                                           {"Digits", {.last_share = 1.0 / 16}},
                                           {"Merging", {.merged_within = 1e-4F}},
                                           {"Levels", {.kept_levels = 24, .whole_levels = 8}}};

class DoublingResolution : public testing::TestWithParam<std::size_t> {
 protected:
  /// `trial` is ln tau from an independent program of the same method.
  static void measure(double eps, unsigned replicas, stats::Estimate trial) {
    const Refinement& finer = kRefinements[GetParam()];
    doubling::DoublingDriver driver(finer.resolution);
    // Only the samples near tau are needed. More records leave less noise for replicas to average.
    const std::string line = fmt::format(
        "equilibrium --engine doubling --eps {} --replicas {} --t-min {:g} --t-max {:g}", eps,
        finer.records_factor > 1 ? replicas / 2 : replicas, std::exp(trial.value - 1),
        std::exp(trial.value + 1));
    const auto more_records = [&](eastsim::Setup& setup) {
      setup.method.options[kRecordsFlag] *= finer.records_factor;
    };
    const stats::Estimate tau =
        estimate_in(analysed_by(driver, line, more_records, 11 + GetParam()).summary, 0, "tau");
    const stats::Estimate log_tau{std::log(tau.value), tau.error / tau.value};
    fmt::print("eps = {}, {}: ln tau = {:.3f} +- {:.3f}\n", eps, finer.name, log_tau.value,
               log_tau.error);
    EXPECT_TRUE(agrees(log_tau, trial, {.relative = 0, .absolute = 0.25}));
  }
};

TEST_P(DoublingResolution, DISABLED_AtAMillionth) { measure(1e-6, 32, {183.81, 0.02}); }
TEST_P(DoublingResolution, DISABLED_AtATrillionth) { measure(1e-12, 16, {663.39, 0.04}); }

INSTANTIATE_TEST_SUITE_P(Finer, DoublingResolution,
                         testing::Range(std::size_t{0}, kRefinements.size()),
                         [](const auto& test) { return kRefinements[test.param].name; });

}  // namespace
}  // namespace eastsim::test
