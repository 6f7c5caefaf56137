#include "eastsim/core/base/variates.hpp"
#include "model/setup/kinds.hpp"
#include "model/setup/random_words.hpp"

namespace eastsim {

using namespace core;

JobSummary summary_of(const SuperdomainJob& job) {
  return {"superdomains", job.samples, job.size, 8};
}

SuperdomainJob with_pointers(SuperdomainJob job, const JobArrays& arrays) {
  job.schedule = arrays.schedule;
  return job;
}

Layout lay_out_job(SuperdomainJob& job) {
  const auto counted = [&](const char* name, SuperdomainCount which) {
    return Field{name, Role::summed, job.count(which, 0), job.samples};
  };
  return {job.state_size(),
          job.tally_size(),
          {counted("superspins", SuperdomainCount::superspins),
           counted("persistent", SuperdomainCount::persistent),
           counted("unswept", SuperdomainCount::unswept),
           counted("total_length", SuperdomainCount::total_length),
           {"lengths", Role::summed, job.lengths(0), job.samples, job.bins, "sample,bin"},
           {"cascade", Role::summed, job.cascade(), kCascadeTallies, {}, "part"}}};
}

void start_job(const SuperdomainJob& job, Replica& replica) {
  const double scale = job.initial_mean * kSuperdomainUnit;
  const auto place = [&](uint32_t i, uint32_t word) {
    const auto length = static_cast<uint64_t>(static_cast<int64_t>(exponential(word) * scale) + 1);
    const SuperdomainSlot slot{{length, length, true}, i + 1 == job.size ? 0 : i + 1};
    slot.store(replica.words.data(), i);
  };
  for_each_random_word(job.key, Stream::superdomain_start, replica.progress.replica, job.size,
                       place);
}

double with_sampling(const SuperdomainJob& job, double samples, double seconds) {
  return seconds + 3e-9 * samples * job.size;
}

double separate_tally_seconds(const SuperdomainJob& /*job*/) { return 0; }

void resample(SuperdomainJob& job, std::vector<double>& schedule, std::vector<double> times) {
  job.samples = static_cast<std::uint32_t>(times.size());
  const double bin_width = schedule.back();
  schedule = std::move(times);
  schedule.insert(schedule.end(), job.samples, bin_width);
}

}  // namespace eastsim
