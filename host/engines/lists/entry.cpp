// The list engine, which runs every rule but the East chain's, and the trajectories of all.
#include "engines/engine.hpp"
#include "engines/lists/driver.hpp"
#include "model/setup/kinds.hpp"

namespace eastsim {
namespace {

constexpr double kListEventSeconds = 30e-9;
/// The time of a soft attempt that finds its site already down.
constexpr double kIdleEventSeconds = 10e-9;

std::string why_lists_cannot_run(const Setup& setup) {
  const auto* chain = std::get_if<core::SpinJob>(&setup.job);
  if (chain == nullptr) return summary_of(setup).plural;
  return chain->is_east_chain() && !setup.records_flips()
             ? "the East chain, for which the other engines are faster"
             : "";
}

/// Each site needs a position or a cell, and about every other site needs an entry in a list.
double thread_bytes_for(const core::SpinJob& job) {
  if (job.lattice.is_graph() && !job.rule.takes_largest())
    return 8.0 * job.sites() + 2.0 * job.lattice.degree_sum;
  return job.sites() * (job.rule.is_tabulated_on(job.lattice) ? 4.0
                        : job.rule.is_additive()              ? 6.0
                                                              : 3.0);
}

Cost lists_cost(const Setup& setup) {
  const core::SpinJob job = setup.spin_job();
  const bool has_bonds = job.rule.is_additive() && !job.lattice.is_graph();
  const double idle =
      has_bonds ? 0 : job.rule.unaided_rate() * job.sites() * setup.workload.horizon;
  const double seconds = overhead_seconds(setup) + setup.workload.events * kListEventSeconds +
                         idle * kIdleEventSeconds;
  return {.events = setup.workload.events + idle,
          .seconds = seconds,
          .seconds_alone = seconds,
          .thread_bytes = thread_bytes_for(job)};
}

std::vector<Request> list_kernel_requests() {
  std::vector<Request> all;
  for (const char* facilitation : {"count", "any"}) {
    for (const auto& [side, dimension] : {std::pair{150, 1}, {12, 2}, {5, 3}}) {
      all.push_back(brief_run("lists", side, dimension, 0.5));
      all.back().settings.words["facilitation"] = facilitation;
    }
  }
  for (const Settings& tabulated :
       {Settings{{{"sites", {12}}}, {{"model", "duarte"}}},
        Settings{{{"sites", {150}}}, {{"graph", "regular:3"}, {"facilitation", "any"}}},
        Settings{{{"sites", {150}}}, {{"graph", "regular:3"}}}}) {
    Settings& settings = all.emplace_back(Request{"equilibrium", tabulated}).settings;
    settings.numbers.insert({{"eps", {0.5}}, {"times", {1, 9}}});
    settings.words["engine"] = "lists";
  }
  return all;
}

}  // namespace

Engine lists_engine() {
  return {.name = "lists",
          .version = 1,
          .automatic = true,
          .traits = {.folds = false},
          .unsupported_part = why_lists_cannot_run,
          .cost = lists_cost,
          .on_cpu = make_driver<cpu::ListDriver>,
          .kernel_requests = list_kernel_requests()};
}

}  // namespace eastsim
