#include "run/status.hpp"

#include <fmt/format.h>

#include <numeric>

#include "base/row.hpp"
#include "plan/terms.hpp"
#include "store/activity_folder.hpp"
#include "store/files/seal.hpp"
#include "store/inventory.hpp"
#include "store/lock.hpp"
#include "store/timing.hpp"

namespace eastsim {
namespace {

using store::Range;

constexpr std::uintmax_t kMostBytesRead = 256 << 20;
constexpr std::size_t kMostRangesShown = 4;

std::uint64_t replicas_in(const std::vector<Range>& ranges) {
  std::uint64_t replicas = 0;
  for (const Range& range : ranges) replicas += range.size();
  return replicas;
}

std::string ranges_text(const std::vector<Range>& ranges) {
  std::string text;
  for (std::size_t i = 0; i < std::min(ranges.size(), kMostRangesShown); ++i) {
    text += fmt::format("{}{}..{}", i == 0 ? "" : " ", ranges[i].first, ranges[i].end - 1);
  }
  return text + (ranges.size() > kMostRangesShown ? " and more" : "");
}

class Inspector {
 public:
  explicit Inspector(Status& status) : status_(status) {}

  std::vector<Range> sound_ranges(const store::FileSeries& series, const Setup& setup) {
    std::vector<Range> ranges = series.ranges();
    std::erase_if(ranges, [&](const Range& range) { return !is_sound(series, range, setup); });
    return ranges;
  }

 private:
  bool is_sound(const store::FileSeries& series, const Range& range, const Setup& setup) {
    const fs::path path = series.path(range);
    try {
      bytes_ += fs::file_size(path);
      status_.checksums_read = bytes_ <= kMostBytesRead;
      if (status_.checksums_read) {
        series.check(range, setup);
      } else {
        store::check_seal(path, setup.fingerprint);
      }
      return true;
    } catch (const store::InvalidFile& damage) {
      status_.damage.emplace_back(damage.what());
    } catch (const std::system_error&) {
      // A run that is going removes checkpoints.
      if (fs::exists(path)) throw;
    }
    return false;
  }

  Status& status_;
  std::uintmax_t bytes_ = 0;
};

double total_of(const Table& table, const char* column) {
  const std::vector<double> counts = table.numbers(column);
  return std::accumulate(counts.begin(), counts.end(), 0.0);
}

Status activity_status(const activity::AnswerFolder& folder) {
  const activity::ActivityRequest request = folder.last_request();
  activity::KeptAnswers kept = folder.read(request);
  std::map<activity::ActivityPoint, std::string> states;
  for (const activity::ActivityPoint& point : request.points) states[point] = "missing";
  for (const auto& entry : kept.outdated) states[entry.first] = "outdated";
  for (const auto& [point, answer] : kept.current)
    states[point] = answer.is_whole() ? "done" : "unresolved";
  std::map<std::pair<double, unsigned>, std::map<std::string, unsigned>> counts;
  for (const auto& [point, state] : states) {
    for (const std::string& column : {state, std::string("points")})
      ++counts[{point.eps, point.size}][column];
  }
  Status status{
      activity::kActivityCommand,
      {"status", {"eps", "sites", "points", "done", "missing", "unresolved", "outdated"}}};
  for (const auto& [flag, value] : request.model)
    status.heading += fmt::format(" --{} {}", flag, value);
  Table& table = status.points;
  for (auto& [system, count] : counts) {
    Row row{{"eps", system.first}, {"sites", system.second}};
    for (const std::string& column : std::span(table.columns).subspan(2))
      row.emplace_back(column, count[column]);
    add_row(table, row);
  }
  EpsTerms(request.given, table.numbers("eps")).add_column(table, "T");
  status.shown = table;
  status.damage = std::move(kept.warnings);
  status.verdict = fmt::format("{} of {} points are done", total_of(table, "done"), states.size());
  for (const auto& [column, remark] :
       {std::pair{"missing", "the folder's last command computes the missing ones"},
        {"unresolved", "the unresolved ones have empty values, and 'eastsim report' says why"},
        {"outdated",
         "'eastsim report' computes the outdated ones again, with a corrected solver"}}) {
    if (total_of(table, column) != 0) status.verdict += fmt::format("; {}", remark);
  }
  return status;
}

Status simulation_status(const store::Folder& folder) {
  const Plan plan = read_plan(folder);
  Status status{
      fmt::format("{}, {} engine", plan.experiment, plan.common_engine()),
      {"status",
       {"point", "seed", "replicas", "done", "missing", "checkpointed", "missing_ranges"}}};
  const bool is_running = store::Lock::is_claimed(folder.lock_file());
  Inspector inspector(status);
  for (const auto& entry : plan.replicas) {
    const std::uint64_t seed = entry.first;
    for (const Point& point : points_of(plan, seed)) {
      const std::uint64_t replicas = plan.replicas_of(seed, point.name);
      if (replicas == 0) continue;
      const std::vector<Range> missing = gaps(
          {0, replicas}, inspector.sound_ranges(folder.batches(point.name, seed), point.setup));
      const std::vector<Range> saved =
          inspector.sound_ranges(folder.checkpoints(point.name, seed), point.setup);
      std::uint64_t checkpointed = 0;
      for (const Range& gap : missing) checkpointed += gap.size() - replicas_in(gaps(gap, saved));
      add_row(status.points, {{"point", point.name},
                              {"seed", std::to_string(seed)},
                              {"replicas", replicas},
                              {"done", replicas - replicas_in(missing)},
                              {"missing", replicas_in(missing)},
                              {"checkpointed", checkpointed},
                              {"missing_ranges", ranges_text(missing)}});
    }
  }
  status.shown = in_users_terms(status.points, plan);
  store::Timing timing = store::total_timing(folder);
  // The flips of replicas that are under way have not been counted yet.
  if (total_of(status.points, "checkpointed") != 0) timing.flips = kNone;
  status.timing = store::timing_text(timing);
  status.verdict = fmt::format(
      "{} of {} replicas are done; {}", number_text(total_of(status.points, "done")),
      number_text(total_of(status.points, "replicas")),
      is_running                                ? "it is running now"
      : total_of(status.points, "missing") == 0 ? "the run is complete"
                                                : "the run's command computes the missing ones");
  return status;
}

}  // namespace

Status status_of(const fs::path& run) {
  const activity::AnswerFolder answers(run);
  return answers.exists() ? activity_status(answers) : simulation_status(store::Folder(run));
}

}  // namespace eastsim
