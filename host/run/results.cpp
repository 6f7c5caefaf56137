#include "run/results.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "base/interruption.hpp"
#include "experiments/run_figures.hpp"
#include "figures/publication.hpp"
#include "store/files/batch.hpp"
#include "store/files/seal.hpp"
#include "store/lock.hpp"
#include "theory/activity/command/command.hpp"

namespace eastsim {
namespace {

/// The rows that figures are made from. For a large sweep these are evenly spaced values that
/// include both ends. There are fewer if the table is long at the first value.
class PlottedRows {
 public:
  explicit PlottedRows(const Plan& plan) {
    for (const Settings& combination : plan.combinations)
      sweep_sizes_.push_back(sweep_of(plan, combination).size());
  }

  void add(const Table& piece, bool is_drawn, std::optional<SweepPlace> place) {
    is_drawn = is_drawn && (!place || plot::is_selected(place->combination, sweep_sizes_.size(),
                                                        kMostDrawnCombinations));
    if (is_drawn && place) {
      std::size_t& rows = first_rows_[{piece.name, place->combination}];
      if (place->sweep_index == 0) rows += piece.rows.size();
      is_drawn = is_chosen(*place, rows);
    }
    append_piece(tables, is_drawn ? piece : Table{piece.name, piece.columns});
  }

  /// Sentences that say which points the figures leave out.
  [[nodiscard]] std::vector<std::string> notes() const {
    std::vector<std::string> all;
    std::optional<std::pair<std::size_t, std::size_t>> fewest;
    for (const auto& [key, rows] : first_rows_) {
      const std::pair kept{values_kept(rows), sweep_sizes_[key.second]};
      if (kept.first < kept.second) fewest = std::min(fewest.value_or(kept), kept);
    }
    if (fewest) {
      all.push_back(
          fmt::format("Plots with a curve for each value of the sweep show as few as {} of the {}.",
                      fewest->first, fewest->second));
    }
    if (sweep_sizes_.size() > kMostDrawnCombinations) {
      all.push_back(fmt::format("Only {} of the {} combinations have plots of their own.",
                                kMostDrawnCombinations, sweep_sizes_.size()));
    }
    return all;
  }

  std::vector<Table> tables;

 private:
  static std::size_t values_kept(std::size_t rows) {
    constexpr std::size_t kMostValues = 24;
    constexpr std::size_t kMostRows = 300'000;
    return std::clamp<std::size_t>(kMostRows / (rows + 1), 2, kMostValues);
  }

  [[nodiscard]] bool is_chosen(SweepPlace place, std::size_t rows) const {
    return place.sweep_index == 0 ||
           plot::is_selected(place.sweep_index - 1, sweep_sizes_[place.combination] - 1,
                             values_kept(rows) - 1);
  }

  std::vector<std::size_t> sweep_sizes_;  ///< The number of values in each combination.
  /// The rows at the first value, by table and combination.
  std::map<std::pair<std::string, std::size_t>, std::size_t> first_rows_;
};

bool has_every_batch(const store::Folder& folder, const Plan& plan) {
  for (const auto& entry : plan.replicas) {
    const std::uint64_t seed = entry.first;
    for (const Point& point : points_of(plan, seed)) {
      const std::uint64_t replicas = plan.replicas_of(seed, point.name);
      if (!store::gaps({0, replicas}, folder.batches(point.name, seed).ranges()).empty())
        return false;
    }
  }
  return true;
}

Result publish(const store::Folder& folder, const Plan& plan, const RunOptions& options) {
  Publication publication(folder.path());
  Result result;
  PlottedRows plotted(plan);
  FolderAnalysis findings = analyse_folder(
      folder, plan, [&](Table piece, bool is_drawn, std::optional<SweepPlace> place) {
        publication.add(piece);
        const Table heading{piece.name, piece.columns};
        plotted.add(piece, options.plots && is_drawn, place);
        append_piece(result.tables, options.keep_tables ? std::move(piece) : Table(heading));
      });
  for (const std::string& warning : findings.analysis.warnings) tell(options.on_warning, warning);
  for (const std::string& note : publication.commit()) tell(options.on_warning, note);
  result.notes = std::move(findings.analysis.notes);
  if (options.plots) std::ranges::move(plotted.notes(), std::back_inserter(result.notes));
  draw_figures([&] { return figures_of(plan, std::move(plotted.tables)); }, options, result);
  result.complete = findings.replicas_read == findings.replicas;
  result.summary = std::move(findings.analysis.summary);
  return result;
}

}  // namespace

void read_replicas(const store::FileSeries& series, const Setup& setup, std::uint64_t replicas,
                   const std::function<void(Tallies)>& visit, std::vector<std::string>& warnings) {
  const std::size_t width = setup.tally_size();
  store::Range unread{0, replicas};
  for (const store::Range& range : series.ranges()) {
    const store::Range news = overlap(range, unread);
    if (news.empty()) continue;
    Interruption::poll();
    try {
      const auto tallies = store::read_batch(series.path(range), setup, range);
      for (std::uint64_t index = news.first; index < news.end; ++index) {
        visit({std::span(tallies).subspan((index - range.first) * width, width), series.seed(),
               index});
      }
      unread.first = news.end;
    } catch (const store::InvalidFile& error) {
      warnings.push_back(std::string(error.what()) +
                         "; it is left out, and the run's command will compute it again");
    }
  }
}

FolderAnalysis analyse_folder(const store::Folder& folder, const Plan& plan,
                              const TableSink& sink) {
  FolderAnalysis findings;
  std::vector<std::string>& invalid = findings.faults;
  std::map<std::uint64_t, std::vector<Point>> points;
  for (const auto& entry : plan.replicas) points[entry.first] = points_of(plan, entry.first);
  const std::vector<Point>& first = points.begin()->second;
  const Reader read = [&](const Point& point, const std::function<void(Tallies)>& visit) {
    const auto count_and_visit = [&](Tallies tallies) {
      ++findings.replicas_read;
      visit(tallies);
    };
    for (const auto& entry : plan.replicas) {
      const std::uint64_t seed = entry.first;
      const std::uint64_t replicas = plan.replicas_of(seed, point.name);
      findings.replicas += replicas;
      const Setup& of_seed = points[seed][static_cast<std::size_t>(&point - first.data())].setup;
      read_replicas(folder.batches(point.name, seed), of_seed, replicas, count_and_visit, invalid);
    }
  };
  findings.analysis = analyse(plan, first, read, sink);
  std::vector<std::string>& warnings = findings.analysis.warnings;
  warnings.insert(warnings.begin(), invalid.begin(), invalid.end());
  if (findings.replicas_read < findings.replicas) {
    warnings.push_back(fmt::format("the tables of {} hold {} of its {} replicas so far",
                                   folder.name(), findings.replicas_read, findings.replicas));
    findings.faults.push_back(warnings.back());
  }
  return findings;
}

Result publish_run(const RunOptions& options) {
  const store::Folder folder(options.out);
  store::Lock lock(folder.lock_file());
  lock.wait_for_tables();
  // The plan is read after the wait, during which the run may have grown.
  const Plan plan = read_plan(folder);
  // Where locks do not reach, these tables may have replaced the whole ones of a shard that ended
  // meanwhile.
  Result result = publish(folder, plan, options);
  return !result.complete && has_every_batch(folder, plan) ? publish(folder, plan, options)
                                                           : result;
}

Result report(const RunOptions& options) {
  if (activity::AnswerFolder(options.out).exists()) return activity::report_activity(options);
  for (const std::string& advice : advice_on(read_plan(store::Folder(options.out))))
    tell(options.on_warning, advice);
  return publish_run(options);
}

}  // namespace eastsim
