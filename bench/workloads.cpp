#include "bench/workloads.hpp"

#include <fmt/format.h>

#include <oneapi/tbb/task_arena.h>

#include <cmath>
#include <future>
#include <memory>

#include "bench/baselines.hpp"
#include "cpu/vector_targets.hpp"
#include "engines/registry.hpp"
#include "model/graphs/bethe.hpp"
#include "model/graphs/random_regular.hpp"
#include "model/rule_flags.hpp"
#include "model/rules/parser.hpp"
#include "model/scales.hpp"
#include "plan/planning.hpp"
#include "platform/gpus.hpp"
#include "zone_tables/tables.hpp"

namespace eastsim::bench {
namespace {

constexpr std::uint32_t kSites = 32768;

/// The work of one point of a request, as the engines see it.
struct Job {
  Request request;
  unsigned replicas;
  /// Returns the work that one finished replica has done.
  std::function<Work(const Replica&)> measure;
  /// Changes the setup in a way that no request can.
  std::function<void(Setup&)> adjust = [](Setup&) {};
};

Work run_job(Driver& driver, const Job& job) {
  Setup setup = first_setup(job.request);
  job.adjust(setup);
  std::vector<Replica> replicas = start_replicas(setup, job.replicas);
  finish(driver, replicas);
  Work total{0, 0, 0};
  for (const Replica& replica : replicas) {
    const Work work = job.measure(replica);
    total = {total.flips + work.flips, total.events + static_cast<double>(replica.progress.events),
             total.amount + work.amount};
  }
  return total;
}

double flip_rate(double eps, double sites) { return 2 * sites * up_density(eps) * up_density(eps); }

/// An equilibrium job with about `events` events in each replica.
Job equilibrium(double eps, double sites, unsigned replicas, double events, bool fold = true,
                double samples = 1) {
  const double end = rounded(events * (fold ? 0.7 + 0.34 / eps : 1) / flip_rate(eps, sites), 3);
  Settings settings{{{"eps", {eps}}, {"sites", {sites}}, {"no-fold", {fold ? 0.0 : 1.0}}}};
  for (int k = 1; k <= samples; ++k) settings.numbers["times"].push_back(end * k / samples);
  const double flips = flip_rate(eps, sites) * end;
  return {{"equilibrium", settings}, replicas, [flips](const Replica&) {
            return Work{flips, 0, flips};
          }};
}

Job passage(unsigned replicas) {
  return {{"passage", {{{"eps", {0.02}}, {"distances", {24}}}, {{"flip", "up"}}}},
          replicas,
          [](const Replica& replica) {
            return Work{kNone, 0,
                        replica.setup->spin_job().get<core::PassageTimes>().time_in(
                            replica.tallies.data(), 0)};
          }};
}

Job superdomains(unsigned replicas) {
  return {{"superdomain", {{{"dr", {4}}}}}, replicas, [](const Replica&) {
            return Work{kNone, 0, 1};
          }};
}

/// Has each of several threads do the same work at once, and adds it up.
Work on_each_thread(unsigned threads, const std::function<Work()>& run) {
  std::vector<std::future<Work>> others;
  for (unsigned thread = 1; thread < threads; ++thread)
    others.push_back(std::async(std::launch::async, run));
  Work total = run();
  for (std::future<Work>& other : others) {
    const Work work = other.get();
    total = {total.flips + work.flips, total.events + work.events, total.amount + work.amount};
  }
  return total;
}

class List {
 public:
  explicit List(unsigned threads) : threads_(threads) {}

  void begin(std::string task) { task_ = std::move(task); }

  void baseline(std::string method, std::function<Work()> run, bool first = true) {
    all.push_back(
        {task_, std::move(method),
         [threads = threads_, run = std::move(run)] { return on_each_thread(threads, run); },
         first});
  }

  void on_cpu(const std::string& method, const std::string& engine, const Job& job,
              const std::string& target = cpu::vector_target()) {
    all.push_back({task_, method, [=, usual = cpu::vector_target(), threads = threads_] {
                     cpu::use_vector_target(target);
                     const Work work = on_each_thread(
                         threads, [&] { return run_job(*engine_named(engine).on_cpu(), job); });
                     cpu::use_vector_target(usual);
                     return work;
                   }});
  }

  void in_lanes(const Job& job) {
    for (const std::string& target : cpu::vector_targets()) {
      if (target == "portable" && cpu::vector_target() != target) continue;
      on_cpu("lanes " + target, "lanes", job, target);
    }
  }

  /// Adds a workload on the zone engine. Its tables are built beforehand, and are not timed.
  void in_zones(const std::string& method, const Job& job, const std::string& engine = "zones") {
    on_cpu(method, engine, job);
    all.back().prepare = [job, held = std::make_shared<std::shared_ptr<const zones::Tables>>()] {
      *held = zones::Tables::shared(zones::TableParameters::of(first_setup(job.request)),
                                    [](double) {});
    };
  }

  /// Adds workloads on the GPUs. Each multiprocessor gets as many replicas as the job has.
  /// With `fills` off, the whole GPU gets that many.
  void on_gpus(const Job& job, const std::vector<std::string>& names = {"tree", "lanes"},
               bool fills = true) {
    for (const gpu::Device& device : gpu::survey().devices) {
      if (device.emulated) continue;
      Job filling = job;
      if (fills) filling.replicas *= static_cast<unsigned>(device.multiprocessors);
      for (const std::string& engine : names) {
        all.push_back({task_, fmt::format("cuda {} {}", device.index, engine), [=] {
                         return run_job(*engine_named(engine).on_gpu(device.index), filling);
                       }});
      }
    }
  }

  std::vector<Workload> all;

 private:
  unsigned threads_;
  std::string task_;
};

/// Makes a workload that runs for about the given number of flips.
template <class Simulate>
std::function<Work()> by_flips(Simulate simulate, double eps, std::uint32_t sites, double flips) {
  return [=] {
    const auto done = static_cast<double>(simulate(eps, sites, flips / flip_rate(eps, sites), 1));
    return Work{done, done, done};
  };
}

void add_cold(List& list, double eps, double end) {
  constexpr std::uint32_t kColdSites = 8192;
  constexpr std::uint32_t kStates = 512;
  const auto job = [&](double sites, unsigned replicas, double time) {
    const double flips = flip_rate(eps, sites) * time;
    return Job{
        {"equilibrium",
         {{{"eps", {eps}}, {"sites", {sites}}, {"times", {time}}, {"zone-states", {kStates}}},
          {{"engine", "zones"}}}},
        replicas,
        [flips](const Replica&) {
          return Work{flips, 0, flips};
        }};
  };
  list.begin(fmt::format("cold eps={}", eps));
  list.baseline("class lists", by_flips(baseline::class_lists_equilibrium, eps, kColdSites, 4e6));
  list.in_zones("zones", job(kColdSites, 4, end));
  list.on_gpus(job(kColdSites, 16, end / 16), {"zones"});
  if (eps != 0.01) return;
  list.in_zones("zones, 2^20 sites", job(1 << 20, 1, end / 32));
  list.baseline(
      "tables of 512 states",
      [eps] {
        tbb::task_arena(1).execute([eps] {
          zones::Tables({eps, kStates, core::kWidestZone}, [](double) {});
        });
        return Work{};
      },
      false);
}

/// Replay has no baseline but itself, and the unit of its work is a draw.
void add_replay(List& list, const std::string& task, Request request) {
  request.settings.numbers["eps"] = {0.003};
  request.settings.words["engine"] = "replay";
  const Job job{request, 1, [](const Replica& replica) {
                  return Work{kNone, 0, static_cast<double>(replica.progress.events)};
                }};
  list.begin("replay eps=0.003, " + task);
  list.in_zones("replay", job, "replay");
  list.all.back().is_baseline = true;
}

/// The baseline is one library on one core. A GPU gets the eight of a default run.
void add_doubling(List& list, const std::string& task, Request request) {
  request.settings.numbers["eps"] = {1e-3};
  request.settings.words["engine"] = "doubling";
  Job job{request, 1, [](const Replica&) { return Work{kNone, 0, 1}; }};
  list.begin("doubling eps=0.001, " + task);
  list.on_cpu("doubling", "doubling", job);
  list.all.back().is_baseline = true;
  job.replicas = 8;
  list.on_gpus(job, {"doubling"}, false);
}

/// One lattice to time, with the flips that its equilibrium has for each site and unit of time.
struct LatticeTask {
  std::string name;
  Settings rule;
  double flip_rate;
  std::uint32_t side, large_side;
  std::function<std::uint64_t(double time)> class_lists;
};

double time_for(const LatticeTask& task, double flips, double side) {
  return flips / task.flip_rate / geometry_of(task.rule).sites_with_side(side);
}

Job lattice_job(const LatticeTask& task, double side, double flips, unsigned replicas = 1) {
  Settings settings = task.rule;
  settings.numbers["sites"] = {side};
  settings.numbers["times"] = {time_for(task, flips, side)};
  settings.words.try_emplace("model", "fa");
  return {{"equilibrium", settings}, replicas, [flips](const Replica&) {
            return Work{flips, 0, flips};
          }};
}

void add_lattice(List& list, const LatticeTask& task) {
  const auto job = [&](double side, double flips, unsigned replicas = 1) {
    return lattice_job(task, side, flips, replicas);
  };
  list.begin(task.name);
  list.baseline("class lists", [run = task.class_lists, time = time_for(task, 3e6, task.side)] {
    const auto done = static_cast<double>(run(time));
    return Work{done, done, done};
  });
  list.on_cpu("lists", "lists", job(task.side, 3e6));
  // The tree runs only the East and FA family, and only that is timed at a large size too.
  if (task.large_side == 0) return list.on_gpus(job(task.side, 2e5, 16), {"lists"});
  list.on_cpu("tree", "tree", job(task.side, 1e6));
  list.on_cpu("lists, 2^24 sites", "lists", job(task.large_side, 1e7));
  // Under a threshold this workload would take ten times as long, so it is left out.
  if (!has(task.rule, "threshold"))
    list.on_cpu("tree, 2^24 sites", "tree", job(task.large_side, 1e7));
  list.on_gpus(job(task.side, 2e5, 16), {"tree", "lists"});
}

void add_lattices(List& list) {
  constexpr double kEps = 0.1;
  for (const auto& [dimension, side, large_side] :
       {std::array{1U, 1U << 15, 1U << 24}, {2, 181, 1 << 12}, {3, 32, 1 << 8}}) {
    add_lattice(list, {fmt::format("fa eps={} dimension={}", kEps, dimension),
                       {{{"eps", {kEps}}, {"dimension", {1.0 * dimension}}}},
                       flip_rate(kEps, 2 * dimension),
                       side,
                       large_side,
                       [d = dimension, edge = side](double time) {
                         return baseline::class_lists_lattice(kEps, edge, d, time, 1);
                       }});
  }
  const double eps = eps_at_temperature(0.5);
  const double c = up_density(eps);
  const LatticeTask two_of_four{
      "fa-2f T=0.5",
      {{{"eps", {eps}}, {"dimension", {2}}, {"threshold", {2}}}, {{"facilitation", "any"}}},
      2 * c * binomial_tail(4, 2, c),
      128,
      1 << 12,
      [eps](double time) { return baseline::class_lists_cooperative(eps, 128, time, 1); }};
  add_lattice(list, two_of_four);
  // A request for this rule would be recognised, and get the lists of its family.
  Job tabulated = lattice_job(two_of_four, 128, 3e6);
  tabulated.adjust = [](Setup& setup) {
    std::get<core::SpinJob>(setup.job).rule =
        core::Rule::with(parse_rule("2 of (W, E, S, N)", 2), 0);
  };
  list.on_cpu("lists, from a table", "lists", tabulated);
}

void add_tabulated_models(List& list) {
  constexpr std::uint32_t kSide = 128;
  const double c = up_density(0.4);
  add_lattice(list,
              {"duarte eps=0.4",
               {{{"eps", {0.4}}}, {{"model", "duarte"}}},
               2 * c * binomial_tail(3, 2, c),
               kSide,
               0,
               [](double time) { return baseline::class_lists_duarte(0.4, kSide, time, 1); }});
  const double warm = up_density(0.6);
  add_lattice(list,
              {"spiral eps=0.6",
               {{{"eps", {0.6}}}, {{"model", "spiral"}}},
               2 * warm * std::pow(binomial_tail(2, 1, warm * warm), 2),
               kSide,
               0,
               [](double time) { return baseline::class_lists_spiral(0.6, kSide, time, 1); }});
  constexpr std::uint32_t kGraphSites = 100'000;
  const double eps = eps_at_temperature(0.6);
  add_lattice(list, {"bethe T=0.6",
                     {{{"eps", {eps}}, {"threshold", {2}}},
                      {{"graph", "regular:4"}, {"facilitation", "any"}}},
                     2 * up_density(eps) * binomial_tail(4, 2, up_density(eps)),
                     kGraphSites,
                     0,
                     [eps](double time) {
                       std::vector<std::uint32_t> graph(std::size_t{4} * kGraphSites);
                       draw_regular_graph({1}, 0, 4, graph);
                       return baseline::class_lists_bethe(eps, graph, time, 1);
                     }});
}

void add_equilibrium(List& list, double eps) {
  list.begin(fmt::format("equilibrium eps={}", eps));
  list.baseline("class lists", by_flips(baseline::class_lists_equilibrium, eps, kSites, 4e6));
  list.baseline("binary tree", by_flips(baseline::binary_tree_equilibrium, eps, kSites, 1e6),
                false);
  list.on_cpu("tree, no fold", "tree", equilibrium(eps, kSites, 1, 2e6, false));
  list.on_cpu("tree", "tree", equilibrium(eps, kSites, 1, 2e6));
  list.in_lanes(equilibrium(eps, kSites, 2, 2e7));
  list.on_cpu("lanes, 2^20 sites", "lanes", equilibrium(eps, 1 << 20, 1, 1e8));
  if (eps == 0.02) list.on_cpu("tree, 2^20 sites", "tree", equilibrium(eps, 1 << 20, 1, 2e6));
  list.on_gpus(equilibrium(eps, kSites, 16, 2e6));
}

}  // namespace

std::vector<Workload> workloads(unsigned threads) {
  List list(threads);
  for (const double eps : {0.3, 0.1, 0.02}) add_equilibrium(list, eps);
  for (const auto& [eps, end] : {std::pair{0.05, 3e7}, {0.02, 4e9}, {0.01, 2e11}, {0.005, 7e12}}) {
    add_cold(list, eps, end);
  }
  add_replay(list, "library", {"passage", {{{"distances", {257}}, {"samples", {1}}}}});
  add_replay(list, "chain", {"equilibrium", {{{"sites", {3000}}, {"records", {20}}}}});
  add_doubling(list, "equilibrium", {"equilibrium", {}});
  add_doubling(list, "passage", {"passage", {{{"distances", {100}}}}});
  add_lattices(list);
  add_tabulated_models(list);

  list.begin("passage eps=0.02 d=24");
  list.baseline("class lists", [] {
    Work work{0, 0, 0};
    for (std::uint64_t seed = 1; work.flips < 4e6; ++seed) {
      const baseline::Passage sample = baseline::class_lists_passage(0.02, 24, seed);
      work.flips = work.events += static_cast<double>(sample.flips);
      work.amount += sample.time;
    }
    return work;
  });
  list.on_cpu("tree", "tree", passage(8));
  list.on_cpu("lanes", "lanes", passage(500));
  list.on_gpus(passage(256));

  list.begin("superdomains 1e5 to d_r=4");
  list.baseline("priority queue", [] {
    baseline::priority_queue_superdomains(100'000, 4, 1);
    return Work{kNone, kNone, 1};
  });
  list.on_cpu("tree", "tree", superdomains(4));
  list.on_gpus(superdomains(8), {"tree"});

  list.begin("quench eps=1e-4 to nu=3");
  list.on_cpu("lanes", "lanes",
              {{"quench", {{{"eps", {1e-4}}, {"nu-max", {3}}, {"sites", {16384}}}}},
               1,
               [](const Replica&) { return Work{}; }});
  for (const double sites : {32, 64, 128}) {
    list.begin(fmt::format("rings of {} sites, eps=0.1", sites));
    list.on_cpu("lanes", "lanes", equilibrium(0.1, sites, 1000, 2e4));
  }
  list.begin("1000 sample times, eps=0.1");
  list.on_cpu("lanes", "lanes", equilibrium(0.1, kSites, 1, 2e7, true, 1000));
  return list.all;
}

}  // namespace eastsim::bench
