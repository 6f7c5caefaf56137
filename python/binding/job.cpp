#include "python/binding/job.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "base/interruption.hpp"
#include "experiments/run_figures.hpp"
#include "experiments/spin_sweep.hpp"
#include "figures/terminal.hpp"
#include "input/run_flags.hpp"
#include "input/signatures.hpp"
#include "input/values.hpp"
#include "model/geometry.hpp"
#include "model/setup/kinds.hpp"
#include "plan/terms.hpp"
#include "run/export.hpp"
#include "run/merge.hpp"
#include "run/preview.hpp"
#include "run/results.hpp"
#include "run/simulate.hpp"
#include "run/status.hpp"
#include "store/files/batch.hpp"
#include "store/files/flip_log.hpp"
#include "theory/activity/command/command.hpp"

namespace eastsim::python {
namespace {

Contents contents_of(const store::Folder& folder, const Plan& plan, Result result,
                     std::vector<std::string> warnings) {
  Contents contents{plan.experiment, {}, std::move(result), std::move(warnings)};
  for (const Point& point : points_of(plan, 0)) contents.points.push_back(point.name);
  contents.figures = [plan](std::vector<Table> tables) {
    return figures_of(plan, std::move(tables));
  };
  contents.timing = store::total_timing(folder);
  if (!contents.result.complete) contents.timing.flips = kNone;
  return contents;
}

Point point_named(const Plan& plan, std::uint64_t seed, const std::string& name) {
  for (Point& point : points_of(plan, seed)) {
    if (point.name == name) return std::move(point);
  }
  throw BadInput("the run no longer has the point " + in_quotes(name));
}

}  // namespace

std::vector<std::string> Job::take_warnings() {
  const std::lock_guard lock(mutex_);
  return {warnings_.begin() + std::exchange(warnings_taken_, std::ssize(warnings_)),
          warnings_.end()};
}

std::vector<std::string> Job::all_warnings() {
  const std::lock_guard lock(mutex_);
  return warnings_;
}

void Job::warn(const std::string& text) {
  const std::lock_guard lock(mutex_);
  warnings_.push_back(text);
}

std::optional<std::pair<std::string, std::string>> Job::progress(bool bar) {
  const std::lock_guard lock(mutex_);
  if (!progress_) return std::nullopt;
  return std::pair{heading_, progress_line(*progress_, bar)};
}

Settings Job::parse(const std::string& command,
                    const std::map<std::string, input::TypedValue>& typed,
                    const Settings& in_memory) {
  return input::settings_from(input::signature_named(command).parameters, typed, in_memory);
}

RunOptions Job::options_from(const Settings& settings) {
  RunOptions options = input::run_options(settings);
  options.join_ranks = false;
  options.stop = &stop_;
  options.on_warning = [this](const std::string& text) { warn(text); };
  if (has(settings, "quiet")) return options;
  options.on_note = [this](const std::string& text) {
    const std::lock_guard lock(mutex_);
    heading_ = text;
  };
  options.on_progress = [this](const RunProgress& progress) {
    const std::lock_guard lock(mutex_);
    progress_ = progress;
  };
  return options;
}

Contents Job::simulate(const std::string& experiment, const Settings& settings, const fs::path& out,
                       bool plots) {
  const Interruption interruption(stop_);
  RunOptions options = options_from(settings);
  options.out = out;
  options.plots = options.plots && plots;
  Result result = eastsim::simulate(input::request_of(experiment, settings), options);
  return contents_of(store::Folder(out), read_plan(store::Folder(out)), std::move(result),
                     all_warnings());
}

Contents Job::preview(const std::string& experiment, const Settings& settings) {
  const Interruption interruption(stop_);
  Cluster alone;
  Preview plan =
      eastsim::preview(input::request_of(experiment, settings), options_from(settings), alone);
  return {experiment, {}, {.tables = {plan.points}, .summary = plan.shown}, all_warnings()};
}

Table Job::exact(const std::string& name, const Settings& settings) {
  const Interruption interruption(stop_);
  return exact_result(name, input::without_run_flags(settings), options_from(settings)).tables[0];
}

Contents Job::load(const fs::path& run) {
  const Interruption interruption(stop_);
  if (const activity::AnswerFolder answers(run); answers.exists()) {
    activity::ActivityContents found = activity::load_activity(answers, options_from({}));
    return {activity::kActivityCommand,
            {},
            std::move(found.result),
            std::move(found.warnings),
            [all = std::move(found.figures)](const std::vector<Table>&) { return all; }};
  }
  const store::Folder folder(run);
  const Plan plan = read_plan(folder);
  FolderAnalysis found = analyse_folder(folder, plan);
  // The run has given its warnings already. Only those about the state of the folder are news.
  for (const std::string& warning : found.faults) warn(warning);
  Result result{found.replicas_read == found.replicas, std::move(found.analysis.tables),
                std::move(found.analysis.summary)};
  result.notes = std::move(found.analysis.notes);
  return contents_of(folder, plan, std::move(result), advice_on(plan) + found.analysis.warnings);
}

Contents Job::merge(const std::vector<fs::path>& runs, const fs::path& out, bool plots) {
  const Interruption interruption(stop_);
  RunOptions options = options_from({});
  options.out = out;
  options.plots = plots;
  Result result = eastsim::merge(runs, options);
  return contents_of(store::Folder(out), read_plan(store::Folder(out)), std::move(result),
                     all_warnings());
}

Table Job::status(const fs::path& run) {
  const Interruption interruption(stop_);
  Status status = status_of(run);
  for (const std::string& damage : status.damage) warn(damage);
  return std::move(status.points);
}

void Job::export_to(const fs::path& run, const fs::path& file, bool unpack) {
  const Interruption interruption(stop_);
  export_run(run, file, unpack, [this](const std::string& text) { warn(text); });
}

Replicas Job::replicas(const fs::path& run, const std::string& point, bool spins) {
  const Interruption interruption(stop_);
  const store::Folder folder(run);
  const Plan plan = read_plan(folder);
  const Setup setup = point_named(plan, 0, point).setup;
  const std::size_t first = spins ? setup.counted_tallies() : 0;
  Replicas all{{}, (spins ? setup.tally_size() : setup.counted_tallies()) - first};
  for (Field field : setup.fields()) {
    if ((field.role == Role::spins) != spins) continue;
    field.offset -= first;
    all.fields.push_back(field);
  }
  all.samples.assign(setup.schedule.data(), setup.schedule.data() + setup.samples());
  all.samples_in_stage = setup.stage_times;
  const AsGiven as_given(plan.given);
  for (double& sample : all.samples) sample = as_given("t", as_given("tw", as_given("dr", sample)));
  for (double& sample : all.samples_in_stage) sample = as_given("t_stage", sample);
  all.sites = summary_of(setup).size;
  if (spins && !all.fields.empty()) all.shape = array_shape(setup.spin_job().lattice);
  std::vector<std::string> invalid;
  for (const auto& entry : plan.replicas) {
    const Point seeded = point_named(plan, entry.first, point);
    const auto add = [&](Tallies tallies) {
      const Tallies wanted = tallies.subspan(first, all.width);
      all.tallies.insert(all.tallies.end(), wanted.begin(), wanted.end());
      all.seeds.push_back(entry.first);
      all.numbers.push_back(tallies.replica);
    };
    read_replicas(folder.batches(seeded.name, entry.first), seeded.setup,
                  plan.replicas_of(entry.first, point), add, invalid);
  }
  for (const std::string& warning : invalid) warn(warning);
  return all;
}

Edges Job::edges(const fs::path& run, const std::string& point, std::uint64_t replica,
                 std::optional<std::uint64_t> seed) {
  const Interruption interruption(stop_);
  const Plan plan = read_plan(store::Folder(run));
  if (!has(plan.settings(), "graph")) throw BadInput("only a run with --graph has edges");
  seed = seed.value_or(plan.replicas.begin()->first);
  if (!plan.replicas.contains(*seed) || replica >= plan.replicas_of(*seed, point))
    throw BadInput(
        fmt::format("the run has no replica {} of seed {} at {}", replica, *seed, point));
  const Setup setup = point_named(plan, *seed, point).setup;
  const core::SpinJob job = setup.spin_job();
  const Replica start = start_replica(setup, replica);
  Edges all;
  for (const auto& [first, second] : edges_of(job.lattice, job.graph.of(start.words.data())))
    all.ends.insert(all.ends.end(), {first, second});
  return all;
}

SavedFlips Job::flips(const fs::path& run, const std::string& point, std::uint64_t replica,
                      std::optional<std::uint64_t> seed) {
  const Interruption interruption(stop_);
  const store::Folder folder(run);
  const Plan plan = read_plan(folder);
  seed = seed.value_or(plan.replicas.begin()->first);
  const Setup setup = point_named(plan, *seed, point).setup;
  if (!setup.saves_flips())
    throw BadInput("the run has kept no flips; only a trajectory with --save-flips does");
  const store::FileSeries batches = folder.batches(point, *seed);
  for (const store::Range& range : batches.ranges()) {
    if (replica < range.first || replica >= range.end) continue;
    const std::vector<std::int64_t> tallies = store::read_batch(batches.path(range), setup, range);
    const auto own = std::span(tallies).subspan((replica - range.first) * setup.tally_size());
    const core::SpinJob job = setup.spin_job();
    SavedFlips saved{array_shape(job.lattice)};
    const Replica start = start_replica(setup, replica);
    for (std::uint32_t site = 0; site < job.sites(); ++site)
      saved.start.push_back(core::bit_at(start.words.data(), site));
    std::vector<std::uint8_t> spins = saved.start;
    store::read_flip_log(folder.flip_log(point, *seed, replica), setup, own,
                         [&](std::span<const Flip> flips) {
                           for (const Flip& flip : flips) {
                             saved.times.push_back(flip.time);
                             saved.sites.push_back(flip.site);
                             saved.is_up.push_back(spins.at(flip.site) ^= 1);
                           }
                         });
    return saved;
  }
  throw BadInput(
      fmt::format("the run has no finished replica {} of seed {} at {}", replica, *seed, point));
}

}  // namespace eastsim::python
