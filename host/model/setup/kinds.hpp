// The functions that each kind of job has to supply. Setup calls them through std::visit, so a kind
// that lacks one does not compile.
#pragma once

#include "model/setup/setup.hpp"

namespace eastsim {

/// What is true of a job on any engine.
struct JobSummary {
  const char* plural;  ///< The kind's name for messages, such as "chains".
  std::size_t samples;
  std::uint32_t size;  ///< The number of sites, or of superdomains.
  /// An engine's tables have to pay for themselves within this many replicas.
  double usual_replicas;
};

/// Where a job is to find its copies of a setup's arrays, on the host or on a GPU.
struct JobArrays {
  const double* schedule;
  const std::uint32_t* marks;
  const std::uint32_t* graph;
};

inline JobArrays arrays_of(const Setup& setup) {
  return {setup.schedule.data(), setup.marks.data(), table_of(setup.graph)};
}

// Chains and lattices of spins.
JobSummary summary_of(const core::SpinJob& job);
/// A copy of the job whose pointers lead to these arrays.
core::SpinJob with_pointers(core::SpinJob job, const JobArrays& arrays);
/// Gives each observable its offsets in a replica's words and tallies.
Layout lay_out_job(core::SpinJob& job);
void start_job(const core::SpinJob& job, Replica& replica);
/// Adds the rough time for a replica's start and its samples to `seconds`.
double with_sampling(const core::SpinJob& job, double samples, double seconds);
/// The rough time that a replica takes for the measurements of Role::separate.
double separate_tally_seconds(const core::SpinJob& job);
/// Replaces the samples by samples at these times. `schedule` is the setup's own.
void resample(core::SpinJob& job, std::vector<double>& schedule, std::vector<double> times);

// Rings of superdomains.
JobSummary summary_of(const core::SuperdomainJob& job);
core::SuperdomainJob with_pointers(core::SuperdomainJob job, const JobArrays& arrays);
Layout lay_out_job(core::SuperdomainJob& job);
void start_job(const core::SuperdomainJob& job, Replica& replica);
double with_sampling(const core::SuperdomainJob& job, double samples, double seconds);
double separate_tally_seconds(const core::SuperdomainJob& job);
void resample(core::SuperdomainJob& job, std::vector<double>& schedule, std::vector<double> times);

inline JobSummary summary_of(const Setup& setup) {
  return std::visit([](const auto& job) { return summary_of(job); }, setup.job);
}

/// Calls use(job), with the job's pointers filled in.
template <class Use>
auto with_job(const Setup& setup, Use use) {
  return std::visit([&](const auto& job) { return use(with_pointers(job, arrays_of(setup))); },
                    setup.job);
}

}  // namespace eastsim
