#include "store/files/format_one.hpp"
#include "model/setup/kinds.hpp"

#include <algorithm>
#include <bit>
#include <cmath>

namespace eastsim::store {
namespace {

/// Whether `persistent` out of `spins` can have lasted, to within 8 sigma, if each flips at most at
/// `rate`.
bool could_persist(double persistent, double spins, double rate, double time) {
  return persistent <= spins && persistent >= spins * std::exp(-rate * time) -
                                                  8 * std::sqrt(spins * -std::expm1(-rate * time)) -
                                                  (time > 0 ? 8 : 0);
}

std::int64_t total_length(const Replica& replica) {
  std::int64_t total = 0;
  for (std::uint32_t i = 0; i < replica.setup->superdomain_job().size; ++i) {
    total += static_cast<std::int64_t>(
        core::SuperdomainSlot::load(replica.words.data(), i).domain.length);
  }
  return total;
}

bool fits_start(const core::SuperdomainJob& job, const Replica& start,
                std::span<const std::int64_t> tallies) {
  const std::int64_t total = tallies[job.count(core::SuperdomainCount::total_length, 0)];
  return total == 0 || total == total_length(start);
}

bool fits_start(const core::SpinJob& job, const Replica& start,
                std::span<const std::int64_t> tallies) {
  if (!job.is_east_chain()) return false;
  // Every passage starts alike.
  if (job.stop == core::Stop::at_passage) return true;
  double up = 0;
  for (std::uint32_t w = 0; w < job.words(); ++w) up += std::popcount(start.words[w]);
  const auto first = [&](core::Count which) {
    return static_cast<double>(tallies[job.count(which, 0)]);
  };
  const double time = job.schedule.times[0];
  return could_persist(first(core::Count::persistent_up), up, 1, time) &&
         could_persist(first(core::Count::persistent_down), job.sites() - up, start.setup->eps,
                       time);
}

bool follows_from(const core::SuperdomainJob& /*job*/, const Replica& start, const Replica& saved) {
  return total_length(saved) == total_length(start);
}

bool follows_from(const core::SpinJob& job, const Replica& start, const Replica& saved) {
  const core::Progress& progress = saved.progress;
  const auto origin = [&](const Replica& replica) {
    return std::span(replica.words).subspan(job.plane(core::Plane::origin), job.words());
  };
  if (progress.sample > 0 && !fits_start(job, start, saved.tallies)) return false;
  const double earliest = progress.sample == 0 ? 0 : job.schedule.times[progress.sample - 1];
  const double latest = job.schedule.times[std::min(progress.sample, job.schedule.samples - 1)];
  return std::ranges::equal(origin(saved), origin(start)) && progress.time >= earliest &&
         progress.time <= latest * (1 + 1e-6);
}

/// Format 1 has only two engines, and no stages.
bool is_of_format_one(const Setup& setup) {
  return setup.stages.empty() && (setup.method.engine == "tree" || setup.method.engine == "lanes");
}

}  // namespace

bool could_be_tallies_of(const Setup& setup, std::uint64_t replica,
                         std::span<const std::int64_t> tallies) {
  if (!is_of_format_one(setup)) return false;
  const Replica start = start_replica(setup, replica);
  return with_job(setup, [&](const auto& job) { return fits_start(job, start, tallies); });
}

bool could_be_under_way(const Replica& saved) {
  const Setup& setup = *saved.setup;
  if (!is_of_format_one(setup) || saved.progress.sample > setup.samples()) return false;
  const Replica start = start_replica(setup, saved.progress.replica);
  return with_job(setup, [&](const auto& job) { return follows_from(job, start, saved); });
}

}  // namespace eastsim::store
