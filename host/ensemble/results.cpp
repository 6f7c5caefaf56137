#include "ensemble/results.hpp"

#include <fmt/core.h>

#include "experiment/analysis.hpp"
#include "report/gnuplot.hpp"
#include "store/batch.hpp"
#include "store/lock.hpp"
#include "store/seal.hpp"

namespace eastsim {

Findings analyse_folder(const store::Folder& folder, const Plan& plan) {
  Findings findings;
  std::vector<std::string> damage;
  const Reader read = [&](const Point& point, const std::function<void(Tallies)>& visit) {
    const std::size_t width = point.setup.tally_size();
    for (const auto& [seed, replicas] : plan.replicas) {
      const store::FileSeries series = folder.batches(point.name, seed);
      store::Range unread{0, replicas};
      findings.replicas += replicas;
      for (const store::Range& range : series.ranges()) {
        const store::Range news = overlap(range, unread);
        if (news.empty()) continue;
        try {
          const auto tallies = store::read_batch(series.path(range), point.setup, range.size());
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
  findings.analysis = analyse(plan, points_of(plan, plan.replicas.begin()->first), read);
  std::vector<std::string>& warnings = findings.analysis.warnings;
  warnings.insert(warnings.begin(), damage.begin(), damage.end());
  if (findings.replicas_read < findings.replicas) {
    warnings.push_back(fmt::format("the tables of {} hold {} of its {} replicas so far",
                                   folder.name(), findings.replicas_read, findings.replicas));
  }
  return findings;
}

void publish(const std::vector<Table>& tables, const plot::Figures& figures,
             const RunOptions& options) {
  for (const Table& table : tables) write_file(options.out / (table.name + ".csv"), table.csv());
  if (!options.plots) return;
  for (const std::string& problem : plot::draw(figures, options.out)) {
    tell(options.on_warning, problem);
  }
}

Result report(const RunOptions& options) {
  const store::Folder folder(options.out);
  read_plan(folder);
  store::Lock lock(folder.lock_file());
  lock.wait_for_tables();
  // Read again, since the run may have grown during the wait.
  const Plan plan = read_plan(folder);
  Findings findings = analyse_folder(folder, plan);
  for (const std::string& warning : findings.analysis.warnings) tell(options.on_warning, warning);
  publish(findings.analysis.tables,
          experiment_named(plan.experiment).figures(findings.analysis.tables), options);
  return {findings.replicas_read == findings.replicas, std::move(findings.analysis.tables),
          std::move(findings.analysis.summary)};
}

}  // namespace eastsim
