#include "engine/costs.hpp"

#include "setup/kinds.hpp"

namespace eastsim {

double keeping_seconds(const Setup& setup) {
  const double files = 2e-6 + 2e-8 * static_cast<double>(setup.tallies_of(Role::summed));
  return with_job(
      setup, [&](const auto& job) { return with_sampling(job, setup.workload.samples, files); });
}

double optional_tallies_seconds(const Setup& setup) {
  const auto pairs = static_cast<double>(setup.tallies_of(Role::apart));
  const auto words = static_cast<double>(setup.tallies_of(Role::spins));
  return words * 2e-7 + pairs * 2e-8 +
         with_job(setup, [](const auto& job) { return apart_seconds(job); });
}

}  // namespace eastsim
