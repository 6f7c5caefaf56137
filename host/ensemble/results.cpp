#include "ensemble/results.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "base/interruption.hpp"
#include "report/gnuplot.hpp"
#include "report/publication.hpp"
#include "store/batch.hpp"
#include "store/lock.hpp"
#include "store/seal.hpp"

namespace eastsim {
namespace {

/// The values of a large sweep that figures show: an even selection, with both ends.
std::vector<bool> places_to_plot(const Plan& plan) {
  constexpr double kMostPlaces = 24;
  constexpr double kMostTallies = 1e6;
  const std::size_t places = sweep_of(plan).size();
  double tallies = 0;
  for (const Point& point : points_of(plan, 0))
    tallies += static_cast<double>(point.setup.counted_tallies());
  const double fitting =
      std::clamp(kMostTallies * static_cast<double>(places) / tallies, 2.0, kMostPlaces);
  const std::size_t count = std::min(places, static_cast<std::size_t>(fitting));
  std::vector<bool> chosen(places);
  chosen[0] = true;
  for (std::size_t i = 1; i < count; ++i) chosen[i * (places - 1) / (count - 1)] = true;
  return chosen;
}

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
  const std::vector<bool> chosen = places_to_plot(plan);
  Publication publication(folder.path());
  Result result;
  std::vector<Table> plotted;
  Findings findings = analyse_folder(
      folder, plan, [&](Table piece, bool is_drawn, std::optional<std::size_t> place) {
        publication.add(piece);
        const Table heading{piece.name, piece.columns};
        append_piece(plotted,
                     options.plots && is_drawn && (!place || chosen[*place]) ? piece : heading);
        append_piece(result.tables, options.keep_tables ? std::move(piece) : Table(heading));
      });
  for (const std::string& warning : findings.analysis.warnings) tell(options.on_warning, warning);
  for (const std::string& note : publication.commit()) tell(options.on_warning, note);
  result.plots =
      draw_figures([&] { return experiment_named(plan.experiment).figures(plotted); }, options);
  result.complete = findings.replicas_read == findings.replicas;
  result.summary = std::move(findings.analysis.summary);
  return result;
}

}  // namespace

void read_replicas(const store::FileSeries& series, const Setup& setup, std::uint64_t replicas,
                   const std::function<void(std::uint64_t, Tallies)>& visit,
                   std::vector<std::string>& warnings) {
  const std::size_t width = setup.tally_size();
  store::Range unread{0, replicas};
  for (const store::Range& range : series.ranges()) {
    const store::Range news = overlap(range, unread);
    if (news.empty()) continue;
    Interruption::poll();
    try {
      const auto tallies = store::read_batch(series.path(range), setup, range);
      for (std::uint64_t index = news.first; index < news.end; ++index) {
        visit(index, Tallies(tallies).subspan((index - range.first) * width, width));
      }
      unread.first = news.end;
    } catch (const store::Unfit& error) {
      warnings.push_back(std::string(error.what()) +
                         "; it is left out, and the run's command will compute it again");
    }
  }
}

Findings analyse_folder(const store::Folder& folder, const Plan& plan, const TableSink& sink) {
  Findings findings;
  std::vector<std::string> unfit;
  std::map<std::uint64_t, std::vector<Point>> points;
  for (const auto& entry : plan.replicas) points[entry.first] = points_of(plan, entry.first);
  const std::vector<Point>& first = points.begin()->second;
  const Reader read = [&](const Point& point, const std::function<void(Tallies)>& visit) {
    const auto count_and_visit = [&](std::uint64_t, Tallies tallies) {
      ++findings.replicas_read;
      visit(tallies);
    };
    for (const auto& entry : plan.replicas) {
      const std::uint64_t seed = entry.first;
      const std::uint64_t replicas = plan.replicas_of(seed, point.name);
      findings.replicas += replicas;
      const Setup& of_seed = points[seed][static_cast<std::size_t>(&point - first.data())].setup;
      read_replicas(folder.batches(point.name, seed), of_seed, replicas, count_and_visit, unfit);
    }
  };
  findings.analysis = analyse(plan, first, read, sink);
  std::vector<std::string>& warnings = findings.analysis.warnings;
  warnings.insert(warnings.begin(), unfit.begin(), unfit.end());
  if (findings.replicas_read < findings.replicas) {
    warnings.push_back(fmt::format("the tables of {} hold {} of its {} replicas so far",
                                   folder.name(), findings.replicas_read, findings.replicas));
  }
  return findings;
}

std::vector<std::string> draw_figures(const std::function<plot::Figures()>& figures,
                                      const RunOptions& options) {
  if (!options.plots) return {};
  const plot::Drawing drawing = plot::draw(figures(), options.out);
  for (const std::string& problem : drawing.problems) tell(options.on_warning, problem);
  return drawing.drawn;
}

Result publish_run(const RunOptions& options) {
  const store::Folder folder(options.out);
  store::Lock lock(folder.lock_file());
  lock.wait_for_tables();
  // Read after the wait, in which the run may have grown.
  const Plan plan = read_plan(folder);
  // Where locks do not reach, these tables may have replaced the whole ones of a shard that ended
  // meanwhile.
  Result result = publish(folder, plan, options);
  return !result.complete && has_every_batch(folder, plan) ? publish(folder, plan, options)
                                                           : result;
}

Result report(const RunOptions& options) {
  for (const std::string& advice : advice_on(read_plan(store::Folder(options.out))))
    tell(options.on_warning, advice);
  return publish_run(options);
}

}  // namespace eastsim
