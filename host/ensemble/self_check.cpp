#include "ensemble/self_check.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <stdexcept>

#include "cpu/cpu.hpp"
#include "experiment/planning.hpp"
#include "theory/open_chain.hpp"
#include "theory/ring.hpp"

namespace eastsim {
namespace {

using Requests = std::vector<Request>;

Requests tiny_requests(bool chains) {
  if (!chains) return {{"superdomain", {{{"size", {1100}}, {"dr", {0.05, 0.2}}}}}};
  return {
      {"quench", {{{"eps", {0.2}}, {"sites", {150}}, {"times", {1, 6}}, {"waiting-times", {1}}}}},
      {"history", {{{"eps", {0.4}}, {"sites", {40}}, {"t-max", {8}}, {"intervals", {1}}}}},
      {"passage", {{{"eps", {0.3}}, {"distances", {2, 4}}}, {{"flip", "up"}}}}};
}

std::vector<Replica> simulated(Driver& driver, const Model& model, std::uint64_t count) {
  std::vector<Replica> replicas;
  for (std::uint64_t index = 0; index < count; ++index)
    replicas.push_back(start_replica(model, index));
  finish(driver, replicas);
  return replicas;
}

std::vector<std::int64_t> tiny_tallies(Driver& driver, bool chains, std::uint64_t replicas) {
  std::vector<std::int64_t> tallies;
  for (const Request& request : tiny_requests(chains)) {
    const Point point = points_of(make_plan(request), request.seed).front();
    for (const Replica& replica : simulated(driver, point.model, replicas)) {
      tallies.insert(tallies.end(), replica.tallies.begin(), replica.tallies.end());
    }
  }
  return tallies;
}

/// Whether a column of an experiment's first table starts within 4.5 standard errors of `exact`.
bool agrees(Driver& driver, const Request& request, std::uint64_t replicas,
            const std::string& column, double exact) {
  const Plan plan = make_plan(request);
  const Reader read = [&](const Point& point, const std::function<void(Tallies)>& visit) {
    for (const Replica& replica : simulated(driver, point.model, replicas)) visit(replica.tallies);
  };
  const Table table = experiment_named(plan.experiment)
                          .analyse(plan.settings, points_of(plan, request.seed), read)
                          .tables.front();
  return std::abs(table.number(0, column) - exact) < 4.5 * table.number(0, column + "_err");
}

struct Expected {
  std::vector<std::int64_t> tree, lanes, superdomains;
};

constexpr std::uint64_t kComparedReplicas = 5;

void test_back_end(const std::string& name,
                   const std::function<std::unique_ptr<Driver>(Algorithm)>& make,
                   std::uint64_t replicas, const Expected& expected,
                   const std::function<void(const CheckResult&)>& on_result) {
  const std::vector<double> times{5};
  const double persistence = theory::relax_ring(0.3, 0.3, 8, times)[0].persistent_up;
  const Request ring{"equilibrium", {{{"eps", {0.3}}, {"sites", {8}}, {"times", times}}}};
  const Request passage{"passage", {{{"eps", {0.3}}, {"distances", {3}}}, {{"flip", "up"}}}};
  for (const Algorithm algorithm : {Algorithm::tree, Algorithm::lanes}) {
    const std::unique_ptr<Driver> driver = make(algorithm);
    const bool tree = algorithm == Algorithm::tree;
    const std::string engine = tree ? "tree: " : "lanes: ";
    on_result({name, engine + "ring against the master equation",
               agrees(*driver, ring, replicas, "P1", persistence)});
    on_result(
        {name, engine + "passage time against the master equation",
         agrees(*driver, passage, replicas, "mean", theory::mean_passage_time(0.3, 3, true))});
    on_result({name, engine + "same bits as the portable CPU code",
               tiny_tallies(*driver, true, kComparedReplicas) ==
                   (tree ? expected.tree : expected.lanes)});
    if (!tree) continue;
    on_result({name, "superdomains: mean length 1 + d_r",
               agrees(*driver,
                      {"superdomain",
                       {{{"size", {static_cast<double>(replicas) / 10 + 300}}, {"dr", {1}}}}},
                      32, "mean_length", 2)});
    on_result({name, "superdomains: same bits as the portable CPU code",
               tiny_tallies(*driver, false, kComparedReplicas) == expected.superdomains});
  }
}

}  // namespace

void check_first_launch(Driver& driver, const gpu::Device& device, Algorithm algorithm,
                        bool chains) {
  if (tiny_tallies(driver, chains, 2) == tiny_tallies(*cpu::make_driver(algorithm), chains, 2))
    return;
  throw std::runtime_error(fmt::format(
      "GPU {} ({}) failed the first-launch check: its results differ from the CPU's; use --backend "
      "cpu, and please report this with the output of 'eastsim selftest'",
      device.index, device.name));
}

void self_test(const std::function<void(const CheckResult&)>& on_result) {
  const std::string in_use = cpu::vector_target();
  const std::vector<std::string> targets = cpu::vector_targets();
  cpu::use_vector_target(targets.back());
  const Expected expected{
      tiny_tallies(*cpu::make_driver(Algorithm::tree), true, kComparedReplicas),
      tiny_tallies(*cpu::make_driver(Algorithm::lanes), true, kComparedReplicas),
      tiny_tallies(*cpu::make_driver(Algorithm::tree), false, kComparedReplicas)};
  constexpr std::uint64_t kReplicas = 60'000;
  for (const std::string& target : targets) {
    cpu::use_vector_target(target);
    test_back_end("cpu " + target, cpu::make_driver, kReplicas, expected, on_result);
  }
  cpu::use_vector_target(in_use);
  for (const gpu::Device& device : gpu::survey().devices) {
    test_back_end(
        fmt::format("cuda {} ({})", device.index, device.name),
        [&](Algorithm algorithm) { return gpu::make_driver(device.index, algorithm); },
        device.emulated ? 200 : kReplicas, expected, on_result);
  }
}

}  // namespace eastsim
