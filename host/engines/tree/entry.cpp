// The tree engine, which runs every rule of the East and FA family, and superdomains too.
#include <cmath>

#include "engines/engine.hpp"
#include "engines/tree/driver.hpp"
#include "model/setup/kinds.hpp"

namespace eastsim {
namespace {

double tree_event_seconds(const core::SpinJob& /*job*/) { return 60e-9; }
double tree_event_seconds(const core::SuperdomainJob& /*job*/) { return 90e-9; }

/// Under a threshold, the tree makes all the attempts that it would make without one.
double tree_events(const Setup& setup) {
  const auto* job = std::get_if<core::SpinJob>(&setup.job);
  if (job == nullptr || !job->rule.is_cooperative()) return setup.workload.events;
  const core::Neighbours all = job->lattice.coordination();
  return setup.workload.events + setup.workload.up_spin_time * 2 * setup.eps / (1 + setup.eps) *
                                     job->rule.summed(all.behind, all.ahead);
}

/// The time that it takes to find and count the pairs of a lattice once.
double pairs_seconds(const Setup& setup) {
  const auto* job = std::get_if<core::SpinJob>(&setup.job);
  return job == nullptr || job->is_east_chain() ? 0
                                                : 1e-9 * job->sites() * job->lattice.axis_count();
}

Cost tree_cost(const Setup& setup) {
  const double each = with_job(setup, [](const auto& job) { return tree_event_seconds(job); });
  const double events = tree_events(setup);
  const double seconds = overhead_seconds(setup) + pairs_seconds(setup) + events * each;
  return {events, seconds, seconds};
}

/// Between them, these runs also put each part of a tree in global memory.
std::vector<Request> tree_kernel_requests() {
  std::vector<Request> all;
  for (const double sites : {150, 70'000, 300'000, 2'100'000})
    all.push_back(brief_run("tree", sites));
  for (const double sites : {150, 70'000, 2'100'000}) {
    for (const double dimension : {1, 2, 3})
      all.push_back(
          brief_run("tree", std::ceil(std::pow(sites / dimension, 1 / dimension)), dimension, 0.5));
  }
  for (const double size : {1000, 20'000, 300'000})
    all.push_back({"superdomain", {{{"size", {size}}, {"dr", {0.2}}}}});
  return all;
}

}  // namespace

Engine tree_engine() {
  return {.name = "tree",
          .version = 1,
          .automatic = true,
          .unsupported_part = why_not_in_family,
          .cost = tree_cost,
          .on_cpu = make_driver<cpu::TreeDriver>,
          .kernel_requests = tree_kernel_requests()};
}

}  // namespace eastsim
