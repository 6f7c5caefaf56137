#include "run/verify/self_check.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <stdexcept>

#include "cpu/vector_targets.hpp"
#include "engines/registry.hpp"
#include "experiments/sweep_analysis.hpp"
#include "theory/open_chain.hpp"
#include "theory/ring.hpp"

namespace eastsim {
namespace {

using Requests = std::vector<Request>;

Requests tiny_requests(bool chains) {
  if (!chains) return {{"superdomain", {{{"size", {1100}}, {"dr", {0.05, 0.2}}}}}};
  return {
      {"quench", {{{"eps", {0.2}}, {"sites", {150}}, {"times", {1, 6}}, {"waiting-times", {1}}}}},
      {"quench",
       {{{"eps", {0.2}},
         {"sites", {5}},
         {"dimension", {2}},
         {"right-weight", {0.5}},
         {"softness", {0.1}},
         {"times", {2}}}}},
      {"quench", {{{"eps", {0.2}}, {"sites", {40}}, {"softness", {0.1}}, {"times", {6}}}}},
      {"quench", {{{"eps", {0.5}}, {"sites", {5}}, {"times", {3}}}, {{"model", "spiral"}}}},
      {"quench", {{{"eps", {0.3}}, {"sites", {30}}, {"times", {3}}}, {{"graph", "regular:3"}}}},
      {"history", {{{"eps", {0.4}}, {"sites", {40}}, {"t-max", {8}}, {"intervals", {1}}}}},
      {"passage", {{{"eps", {0.3}}, {"distances", {2, 4}}}, {{"flip", "up"}}}}};
}

std::vector<Replica> simulated(Driver& driver, const Setup& setup, std::uint64_t count) {
  std::vector<Replica> replicas = start_replicas(setup, count);
  finish(driver, replicas);
  return replicas;
}

Request on_engine(Request request, const std::string& engine) {
  request.settings.words["engine"] = engine;
  return request;
}

bool can_run(const Engine& engine, const Request& request) {
  return !engine.own_self_test && engine.why_unsupported(first_setup(request)).empty();
}

std::vector<std::int64_t> tiny_tallies(Driver& driver, const std::string& engine, bool chains,
                                       std::uint64_t replicas) {
  std::vector<std::int64_t> tallies;
  const Engine& entry = engine_named(engine);
  if (entry.own_self_test) replicas = 1;
  for (const Request& request :
       entry.own_self_test ? entry.own_self_test->repeated : tiny_requests(chains)) {
    if (!entry.own_self_test && !can_run(entry, request)) continue;
    const Point point = points_of(make_plan(on_engine(request, engine)), request.seed).front();
    for (const Replica& replica : simulated(driver, point.setup, replicas)) {
      tallies.insert(tallies.end(), replica.tallies.begin(), replica.tallies.end());
    }
  }
  return tallies;
}

/// A table of passages says how many it has timed. Otherwise each replica is one sample.
double samples_in(const Table& table, std::uint64_t replicas) {
  return table.name == "passage" ? table.number(0, "samples") : static_cast<double>(replicas);
}

/// Whether the first value in a column of an experiment's first table is within 4.5 standard errors
/// of `exact`. It fails too if the error is over twice that of so many exponential variates, since
/// a wide error would agree with anything.
bool agrees(Driver& driver, const Request& request, std::uint64_t replicas,
            const std::string& column, double exact) {
  const Plan plan = make_plan(request);
  const Reader read = [&](const Point& point, const std::function<void(Tallies)>& visit) {
    for (const Replica& replica : simulated(driver, point.setup, replicas)) visit(replica.tallies);
  };
  const Table table = analyse(plan, points_of(plan, request.seed), read).tables.front();
  const double error = table.number(0, column + "_err");
  return std::abs(table.number(0, column) - exact) < 4.5 * error &&
         error < 2 * exact / std::sqrt(samples_in(table, replicas));
}

/// The replicas of a statistical check. The emulator gets fewer.
constexpr std::uint64_t kReplicas = 60'000;
constexpr std::uint64_t kComparedReplicas = 5;

/// The tiny tallies of each engine, and of superdomains.
using Expected = std::map<std::string, std::vector<std::int64_t>>;

std::vector<Engine> engines_on(bool gpu) {
  std::vector<Engine> all = engines();
  std::erase_if(all, [gpu](const Engine& engine) { return gpu && !engine.has_kernels(); });
  return all;
}

Expected tallies_of_every_engine(Driver& driver, bool gpu) {
  Expected all{{"superdomains", tiny_tallies(driver, "tree", false, kComparedReplicas)}};
  for (const Engine& engine : engines_on(gpu)) {
    all[engine.name] = tiny_tallies(driver, engine.name, true, kComparedReplicas);
  }
  return all;
}

/// A small system in equilibrium, with its P1 from the master equation.
struct SmallCase {
  SmallCase(std::string its_name, Settings settings)
      : name(std::move(its_name)), request{"equilibrium", std::move(settings)} {
    request.settings.numbers.insert({{"eps", {0.3}}, {"times", {5}}});
    const Setup setup = first_setup(request);
    const core::SpinJob job = setup.spin_job();
    exact =
        theory::relax_ring(0.3, 0.3, {job.lattice, job.rule, job.graph.shared}, std::vector{5.0})[0]
            .persistent_up;
  }

  std::string name;
  Request request;
  double exact;
};

const std::vector<SmallCase>& small_cases() {
  static const std::vector<SmallCase> all{
      {"ring", {{{"sites", {8}}}}},
      {"soft ring", {{{"sites", {8}}, {"softness", {0.1}}}}},
      {"threshold", {{{"sites", {3}}, {"dimension", {2}}, {"threshold", {2}}}, {{"model", "fa"}}}},
      {"rule", {{{"sites", {8}}}, {{"rule", "W and not E or [-2]"}}}},
      {"graph", {{}, {{"graph", "5 sites: 0-1 0-2 0-3 1-2 3-4"}}}}};
  return all;
}

void test_back_end(const std::string& name, std::optional<int> device, std::uint64_t replicas,
                   const Expected& expected,
                   const std::function<void(const CheckResult&)>& on_result) {
  const Request passage{"passage", {{{"eps", {0.3}}, {"distances", {3}}}, {{"flip", "up"}}}};
  const std::unique_ptr<Driver> owner = any_engine_driver(device);
  Driver& driver = *owner;
  for (const Engine& engine : engines_on(device.has_value())) {
    for (const SmallCase& small : small_cases()) {
      if (!can_run(engine, small.request)) continue;
      on_result(
          {name, engine.name + ": " + small.name + " against the master equation",
           agrees(driver, on_engine(small.request, engine.name), replicas, "P1", small.exact)});
    }
    if (can_run(engine, passage)) {
      on_result({name, engine.name + ": passage time against the master equation",
                 agrees(driver, on_engine(passage, engine.name), replicas, "mean",
                        theory::mean_passage_time(0.3, 3, true))});
    }
    // So many libraries would take the emulator minutes.
    if (engine.own_self_test && replicas == kReplicas) {
      const Request& own = engine.own_self_test->passage;
      const double exact = theory::mean_passage_time(number(own.settings, "eps"),
                                                     count(own.settings, "distances"), true);
      on_result({name, engine.name + ": passage time against the master equation",
                 agrees(driver, on_engine(own, engine.name), 64, "mean", exact)});
    }
  }
  const double size = static_cast<double>(replicas) / 10 + 300;
  on_result(
      {name, "superdomains: mean length 1 + d_r",
       agrees(driver, {"superdomain", {{{"size", {size}}, {"dr", {1}}}}}, 32, "mean_length", 2)});
  for (const auto& [what, tallies] : tallies_of_every_engine(driver, device.has_value())) {
    on_result({name, what + ": same bits as the portable CPU code", tallies == expected.at(what)});
  }
}

}  // namespace

void check_every_kernel(int device, const KernelVerdict& verdict) {
  const Checking checking{.verdict = verdict, .fills_device = true};
  const std::unique_ptr<Driver> driver = checked_driver(device, checking);
  for (const Engine& engine : engines_on(true)) {
    for (const Request& request : engine.kernel_requests) {
      const Setup setup = first_setup(request);
      driver->prepare(setup, {});
      if (const auto later = engine.gpu_backend().fallback_driver)
        checked(engine, later(device), checking)->prepare(setup, {});
    }
  }
}

void self_test(const std::function<void(const CheckResult&)>& on_result) {
  const std::string in_use = cpu::vector_target();
  const std::vector<std::string> targets = cpu::vector_targets();
  cpu::use_vector_target(targets.back());
  const Expected expected = tallies_of_every_engine(*any_engine_driver(), false);
  for (const std::string& target : targets) {
    cpu::use_vector_target(target);
    test_back_end("cpu " + target, std::nullopt, kReplicas, expected, on_result);
  }
  cpu::use_vector_target(in_use);
  for (const gpu::Device& device : gpu::survey().devices) {
    const std::string name = fmt::format("cuda {} ({})", device.index, device.name);
    try {
      check_every_kernel(device.index, [&](const std::string& kernel, bool passed) {
        on_result({name, kernel + ": first-launch check", passed});
      });
      test_back_end(name, device.index, device.emulated ? 200 : kReplicas, expected, on_result);
    } catch (const std::runtime_error& error) {
      on_result({name, error.what(), false});
    }
  }
}

}  // namespace eastsim
