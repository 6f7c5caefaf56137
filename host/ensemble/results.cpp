#include "ensemble/results.hpp"

#include <fmt/core.h>

#include "report/figures.hpp"
#include "report/gnuplot.hpp"
#include "store/batch.hpp"
#include "store/lock.hpp"
#include "store/seal.hpp"

namespace eastsim {

Findings analyse_folder(const store::Folder& folder, const Plan& plan) {
  Findings findings;
  std::vector<std::string> damage;
  const Reader read = [&](const Point& point, const std::function<void(Tallies)>& visit) {
    const std::size_t width = point.model.tally_size();
    for (const auto& [seed, replicas] : plan.replicas) {
      const store::Shelf shelf = folder.batches(point.name, seed);
      store::Range unread{0, replicas};
      findings.replicas += replicas;
      for (const store::Range& range : shelf.ranges()) {
        const store::Range news = overlap(range, unread);
        if (news.empty()) continue;
        try {
          const auto tallies = store::read_batch(shelf.path(range), point.model, range.size());
          for (std::uint64_t index = news.first; index < news.end; ++index) {
            visit(Tallies(tallies).subspan((index - range.first) * width, width));
          }
          findings.replicas_read += news.size();
          unread.first = news.end;
        } catch (const store::Damaged& error) {
          damage.push_back(std::string(error.what()) + "; the run's command will compute it again");
        }
      }
    }
  };
  findings.analysis =
      experiment_named(plan.experiment)
          .analyse(plan.settings, points_of(plan, plan.replicas.begin()->first), read);
  std::vector<std::string>& warnings = findings.analysis.warnings;
  warnings.insert(warnings.begin(), damage.begin(), damage.end());
  if (findings.replicas_read < findings.replicas) {
    warnings.push_back(fmt::format("the tables of {} hold {} of its {} replicas so far",
                                   folder.name(), findings.replicas_read, findings.replicas));
  }
  return findings;
}

void publish(const std::vector<Table>& tables, const RunOptions& options) {
  for (const Table& table : tables) write_file(options.out / (table.name + ".csv"), table.csv());
  if (!options.plots) return;
  for (const std::string& problem : plot::draw(plot::figures_of(tables), options.out)) {
    tell(options.on_warning, problem);
  }
}

Result report(const RunOptions& options) {
  const store::Folder folder(options.out);
  read_plan(folder);
  store::Lock lock(folder.lock_file());
  lock.wait_for_tables();
  // Read again, since the run may have grown during the wait.
  Findings findings = analyse_folder(folder, read_plan(folder));
  for (const std::string& warning : findings.analysis.warnings) tell(options.on_warning, warning);
  publish(findings.analysis.tables, options);
  return {findings.replicas_read == findings.replicas, std::move(findings.analysis.tables),
          std::move(findings.analysis.summary)};
}

}  // namespace eastsim
