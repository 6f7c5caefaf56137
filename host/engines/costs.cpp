#include "engines/costs.hpp"

#include <algorithm>
#include <cmath>

#include "model/setup/kinds.hpp"

namespace eastsim {

double overhead_seconds(const Setup& setup) {
  const double files = 2e-6 + 2e-8 * static_cast<double>(setup.tallies_of(Role::summed));
  return with_job(
      setup, [&](const auto& job) { return with_sampling(job, setup.workload.samples, files); });
}

double optional_tallies_seconds(const Setup& setup) {
  const auto pairs = static_cast<double>(setup.tallies_of(Role::separate));
  const auto words = static_cast<double>(setup.tallies_of(Role::spins));
  // An open chain is measured from its list of up-spins, with no passes over bit planes.
  const auto* spins = std::get_if<core::SpinJob>(&setup.job);
  const bool is_listed = spins != nullptr && !spins->ring();
  return words * 2e-7 + pairs * 2e-8 + (is_listed ? 0 : with_job(setup, [](const auto& job) {
           return separate_tally_seconds(job);
         }));
}

double zone_table_seconds(double eps, double states) {
  const double coldness = std::max(2.0, -std::log(std::max(eps, 1e-6)));
  return states * (3e-4 + 3e-9 * coldness * states * states);
}

double zone_table_bytes(double states) { return states * (4e4 + 80 * states); }

}  // namespace eastsim
