#include "store/format_one.hpp"

#include <algorithm>
#include <bit>
#include <cmath>

namespace eastsim::store {
namespace {

/// Of `spins` that flip at most at `rate`, whether so many can have lasted, to within 8 sigma.
bool could_persist(double persistent, double spins, double rate, double time) {
  return persistent <= spins && persistent >= spins * std::exp(-rate * time) -
                                                  8 * std::sqrt(spins * -std::expm1(-rate * time)) -
                                                  (time > 0 ? 8 : 0);
}

std::int64_t total_length(const Replica& replica) {
  std::int64_t total = 0;
  for (std::uint32_t i = 0; i < replica.setup->superdomains().size; ++i) {
    total += static_cast<std::int64_t>(
        core::SuperdomainSlot::load(replica.words.data(), i).domain.length);
  }
  return total;
}

}  // namespace

bool could_be_tallies_of(const Setup& setup, std::uint64_t replica,
                         std::span<const std::int64_t> tallies) {
  if (setup.method.zone_states != 0 || !setup.stages.empty()) return false;
  const Replica start = start_replica(setup, replica);
  if (!setup.is_chain()) {
    const std::int64_t total =
        tallies[setup.superdomains().count(core::SuperdomainCount::total_length, 0)];
    return total == 0 || total == total_length(start);
  }
  const core::ChainJob job = setup.chain();
  if (!job.is_east_chain()) return false;
  if (!job.ring()) return true;
  double up = 0;
  for (std::uint32_t w = 0; w < job.words(); ++w) up += std::popcount(start.words[w]);
  const auto first = [&](core::Count which) {
    return static_cast<double>(tallies[job.count(which, 0)]);
  };
  const double time = setup.schedule[0];
  return could_persist(first(core::Count::persistent_up), up, 1, time) &&
         could_persist(first(core::Count::persistent_down), job.sites() - up, setup.eps, time);
}

bool could_be_under_way(const Replica& saved) {
  const Setup& setup = *saved.setup;
  const core::Progress& progress = saved.progress;
  if (setup.method.zone_states != 0 || progress.sample > setup.samples()) return false;
  const Replica start = start_replica(setup, progress.replica);
  if (!setup.is_chain()) return total_length(saved) == total_length(start);
  const core::ChainJob job = setup.chain();
  const auto origin = [&](const Replica& replica) {
    return std::span(replica.words).subspan(job.plane(core::Plane::origin), job.words());
  };
  if (progress.sample > 0 && !could_be_tallies_of(setup, progress.replica, saved.tallies))
    return false;
  const double earliest = progress.sample == 0 ? 0 : setup.schedule[progress.sample - 1];
  const double latest = setup.schedule[std::min<std::size_t>(progress.sample, setup.samples() - 1)];
  return std::ranges::equal(origin(saved), origin(start)) && progress.time >= earliest &&
         progress.time <= latest * (1 + 1e-6);
}

}  // namespace eastsim::store
