// What each kind of job has of its own. Setup reaches these through std::visit, so a kind that
// lacks one does not compile.
#pragma once

#include "setup/setup.hpp"

namespace eastsim {

/// Facts that hold on any engine. Times are rough, on one nominal core.
struct KindFacts {
  const char* plural;  ///< for messages
  std::size_t samples;
  std::uint32_t size;  ///< sites, or superdomains
  /// Tables have to pay for themselves in this many replicas.
  double usual_replicas;
};

// Chains and lattices of spins.
KindFacts facts_of(const core::ChainJob& job);
/// With its pointers at these copies of a setup's schedule and marks.
core::ChainJob bound(core::ChainJob job, const double* schedule, const std::uint32_t* marks);
/// Gives each observable its place.
Layout lay_out_job(core::ChainJob& job);
void start_job(const core::ChainJob& job, Replica& replica);
/// For a replica's start and its samples, beyond the `seconds` that it takes anyway.
double with_sampling(const core::ChainJob& job, double samples, double seconds);
/// For the measurements of Role::apart.
double apart_seconds(const core::ChainJob& job);
/// Leaves only the samples at these times. `schedule` is the setup's.
void resample(core::ChainJob& job, std::vector<double>& schedule, std::vector<double> times);

// Rings of superdomains.
KindFacts facts_of(const core::SuperdomainJob& job);
core::SuperdomainJob bound(core::SuperdomainJob job, const double* schedule,
                           const std::uint32_t* marks);
Layout lay_out_job(core::SuperdomainJob& job);
void start_job(const core::SuperdomainJob& job, Replica& replica);
double with_sampling(const core::SuperdomainJob& job, double samples, double seconds);
double apart_seconds(const core::SuperdomainJob& job);
void resample(core::SuperdomainJob& job, std::vector<double>& schedule, std::vector<double> times);

inline KindFacts facts_of(const Setup& setup) {
  return std::visit([](const auto& job) { return facts_of(job); }, setup.job);
}

/// Calls use(job), with the job's pointers filled in.
template <class Use>
auto with_job(const Setup& setup, Use use) {
  return std::visit(
      [&](const auto& job) { return use(bound(job, setup.schedule.data(), setup.marks.data())); },
      setup.job);
}

}  // namespace eastsim
