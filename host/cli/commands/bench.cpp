#include <fmt/format.h>

#include <algorithm>
#include <chrono>
#include <map>

#include "base/row.hpp"
#include "bench/workloads.hpp"
#include "cli/commands/bench_report.hpp"
#include "cli/commands/runs.hpp"
#include "cli/console.hpp"
#include "engines/driver.hpp"
#include "figures/terminal.hpp"

namespace eastsim::cli {
namespace {

struct Timing {
  double seconds = HUGE_VAL;
  bench::Work work = {};
  std::string failure = {};
};

/// Methods take turns, and each keeps its best, so that a busy machine hurts all alike.
std::vector<Timing> time_all(const std::vector<bench::Workload>& workloads,
                             const Settings& settings) {
  std::vector<Timing> timings(workloads.size());
  const std::uint32_t rounds = count(settings, "rounds");
  for (std::uint32_t round = 1; round <= rounds; ++round) {
    if (!has(settings, "quiet")) say(fmt::format("round {} of {}", round, rounds));
    for (std::size_t i = 0; i < workloads.size(); ++i) {
      workloads[i].prepare();
      const Clock::time_point start = Clock::now();
      try {
        timings[i].work = workloads[i].run();
      } catch (const std::runtime_error& error) {
        timings[i].failure =
            fmt::format("{}, {}: {}", workloads[i].task, workloads[i].method, error.what());
        continue;
      }
      timings[i].seconds =
          std::min(timings[i].seconds, std::chrono::duration<double>(Clock::now() - start).count());
    }
  }
  return timings;
}

/// Says for each task which engine each GPU ran faster.
std::string advice(const Table& table) {
  std::string text;
  for (std::size_t row = 0; row + 1 < table.rows.size(); ++row) {
    const auto& method = std::get<std::string>(table.cell(row, "method"));
    if (!method.starts_with("cuda") || !method.ends_with(" tree")) continue;
    if (table.cell(row + 1, "task") != table.cell(row, "task")) continue;
    const double gain = table.number(row + 1, "speedup") / table.number(row, "speedup");
    if (!std::isfinite(gain)) continue;
    const auto& other = std::get<std::string>(table.cell(row + 1, "method"));
    text += fmt::format(
        "On {}, for {}, --engine {} is {:.2g} times faster.\n", method.substr(0, method.size() - 5),
        std::get<std::string>(table.cell(row, "task")),
        gain > 1 ? other.substr(other.rfind(' ') + 1) : "tree", std::max(gain, 1 / gain));
  }
  return text;
}

Parameters parameters() {
  return {
      {"json", Kind::toggle, "Print JSON, with all that a bug report needs"},
      {"rounds", Kind::count, "How often to repeat each measurement, of which the best counts", 1,
       100, 3},
      {.name = "only",
       .kind = Kind::text,
       .help = "Run only the tasks whose name contains this text",
       .words = {"TEXT", "part of a task's name"}},
      {"threads", Kind::count,
       "The number of threads that run each CPU method at once. Times are for all of them together",
       1, 1024, 1},
      input::output_parameters().front()};
}

Outcome run_bench(const Arguments& arguments) {
  const Settings settings = validated(parameters(), arguments.settings);
  std::vector<bench::Workload> workloads = bench::workloads(count(settings, "threads"));
  if (has(settings, "only")) {
    const std::string& part = settings.words.at("only");
    std::vector<std::string> tasks;
    for (const bench::Workload& workload : workloads) {
      if (tasks.empty() || tasks.back() != in_quotes(workload.task))
        tasks.push_back(in_quotes(workload.task));
    }
    std::erase_if(workloads,
                  [&](const bench::Workload& w) { return w.task.find(part) == std::string::npos; });
    if (workloads.empty())
      throw parameters()[2].refusal(in_quotes(part) + ", and the tasks are " +
                                    series_text(tasks, "and"));
  }
  const std::vector<Timing> timings = time_all(workloads, settings);
  Table table{"bench", {"task", "method", "ns_per_flip", "ns_per_event", "speedup", "seconds"}};
  std::map<std::string, double> baselines;
  std::vector<std::string> failures;
  for (std::size_t i = 0; i < workloads.size(); ++i) {
    if (!timings[i].failure.empty()) {
      say("warning: " + failures.emplace_back(timings[i].failure));
      continue;
    }
    const double nanoseconds = 1e9 * timings[i].seconds;
    const bench::Work& work = timings[i].work;
    if (workloads[i].is_baseline) baselines[workloads[i].task] = nanoseconds / work.amount;
    const double baseline = baselines.try_emplace(workloads[i].task, kNone).first->second;
    add_row(table, {{"task", workloads[i].task},
                    {"method", workloads[i].method},
                    {"ns_per_flip", rounded(nanoseconds / work.flips, 3)},
                    {"ns_per_event", rounded(nanoseconds / work.events, 3)},
                    {"speedup", rounded(baseline * work.amount / nanoseconds, 3)},
                    {"seconds", rounded(timings[i].seconds, 3)}});
  }
  const int code = failures.empty() ? kDone : kFailed;
  if (has(settings, "json")) return {bench_report(table, failures), code};
  return {
      readable(table, table.rows.size()) +
          "\nA flip is one of the model's, performed or hidden. An event is one that the method "
          "performs.\n"
          "The speedup is over the task's baseline. CPU methods use " +
          counted(count(settings, "threads"), "thread") + ".\n" + advice(table),
      code};
}

}  // namespace

Command bench_command() {
  return {"bench", "Measure the speed of every engine on this machine's CPU and GPUs", parameters(),
          run_bench};
}

}  // namespace eastsim::cli
