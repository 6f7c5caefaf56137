#include "cli/commands/runs.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "base/text.hpp"
#include "cli/console.hpp"
#include "figures/terminal.hpp"

namespace eastsim::cli {

RunOptions console_options(const Settings& settings) {
  RunOptions options = input::run_options(settings);
  options.keep_tables = false;
  options.on_warning = [](const std::string& text) { say("warning: " + text); };
  if (!has(settings, "quiet")) {
    options.on_note = say;
    options.on_progress = show_progress;
  }
  return options;
}

std::string plots_line(const std::vector<std::string>& plots) {
  return fmt::format("Plots, as .png and .pdf: {}", fmt::join(plots, ", "));
}

Outcome outcome_of(Result result, const RunOptions& options) {
  if (result.tables.empty()) return {};
  std::string names;
  for (const Table& table : result.tables)
    names += (names.empty() ? "" : ", ") + table.name + ".csv";
  std::string plots = result.plots.empty() ? "" : plots_line(result.plots) + '\n';
  for (const std::string& note : result.notes) plots += note + '\n';
  return {fmt::format("{}Tables in {}: {}\n{}",
                      result.summary.rows.empty() ? "" : readable(result.summary) + '\n',
                      in_quotes(options.out.string()), names, plots),
          kDone, std::move(result.tables)};
}

}  // namespace eastsim::cli
