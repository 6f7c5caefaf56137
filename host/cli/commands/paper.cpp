// paper: runs the recipe's ordinary commands, then draws the figures and tests the claims.
#include <fmt/format.h>

#include <algorithm>
#include <chrono>

#include "base/files.hpp"
#include "cli/commands/runs.hpp"
#include "cli/console.hpp"
#include "cli/parser.hpp"
#include "engines/driver.hpp"
#include "figures/publication.hpp"
#include "paper/claims.hpp"
#include "paper/figures.hpp"
#include "run/results.hpp"
#include "run/schedule/hardware.hpp"

namespace eastsim::cli {
namespace {

Parameters paper_parameters() {
  const Parameters own{
      input::folder_parameter(
          "out", "The folder for figures, tables and runs; the same command continues"),
      {.name = "scale",
       .kind = Kind::choice,
       .help = "quick, the default, takes about a minute. full takes the parameters of Sollich and "
               "Evans (2003)",
       .words = {"quick", "full"}},
      input::seed_parameter(),
      {"dry-run", Kind::toggle, "Print the commands that it would run"}};
  return own + input::machine_parameters() + input::output_parameters();
}

/// The step's command, with its folders inside `out` and the user's flags passed on.
std::vector<std::string> words_of(const paper::Step& step, const Settings& settings,
                                  const fs::path& out, double seconds_left) {
  std::vector<std::string> words = split(step.command, ' ');
  for (std::string& word : words) {
    if (word.starts_with("runs/")) word = fs::absolute(out / word).string();
  }
  if (words[0] == "theory") return words;
  for (const std::string flag : {"quiet", "no-plot"}) {
    if (has(settings, flag)) words.push_back("--" + flag);
  }
  if (words[0] == "compare") return words;
  for (const std::string flag : {"seed", "backend", "threads", "devices"}) {
    if (!has(settings, flag)) continue;
    words.push_back("--" + flag);
    words.push_back(settings.words.contains(flag) ? settings.words.at(flag)
                                                  : list_text(settings.numbers.at(flag)));
  }
  if (has(settings, "time-limit"))
    words.insert(words.end(), {"--time-limit", number_text(std::max(1e-3, seconds_left))});
  return words;
}

Outcome run_paper(const Arguments& arguments) {
  const Clock::time_point start = Clock::now();
  const auto elapsed = [start] {
    return std::chrono::duration<double>(Clock::now() - start).count();
  };
  const Settings settings = validated(paper_parameters(), arguments.settings);
  const RunOptions options = console_options(settings);
  const std::string& scale = settings.words.at("scale");
  const std::vector<paper::Step> steps = paper::recipe(scale == "full");
  std::string listing;
  for (const paper::Step& step : steps) {
    listing +=
        fmt::format("# {}\neastsim {}{}\n", step.purpose, step.command,
                    step.command.starts_with("theory") ? " > tables/" + step.name + ".csv" : "");
  }
  if (has(settings, "dry-run")) return {listing};
  choose_hardware(options, {}, HUGE_VAL, true);
  store::Folder(options.out)
      .reserve_for(fmt::format("paper --scale {} --seed {}", scale, input::seed_of(settings)));
  write_file(options.out / "commands.txt", listing);
  make_folder(options.out / "tables");

  paper::Data data;
  for (const paper::Step& step : steps) {
    tell(options.on_note,
         fmt::format("[{}/{}] eastsim {}", data.size() + 1, steps.size(), step.command));
    Outcome outcome =
        parse(words_of(step, settings, options.out, options.time_limit - elapsed()), nullptr)();
    if (outcome.code != kDone) return outcome;
    if (step.command.starts_with("theory"))
      write_file(options.out / "tables" / (step.name + ".csv"), outcome.text);
    data[step.name] = std::move(outcome.tables);
  }
  const Table checks = paper::check_claims(data, options.out / "runs");
  Publication publication(options.out);
  publication.add(checks);
  for (const std::string& note : publication.commit()) tell(options.on_warning, note);
  Result drawn;
  draw_figures([&] { return paper::figures(data); }, options, drawn);
  std::string text;
  for (std::size_t row = 0; row < checks.rows.size(); ++row) {
    text += fmt::format("{:<7}{}\n", checks.cell(row, "holds") == Cell("yes") ? "holds" : "FAILS",
                        std::get<std::string>(checks.cell(row, "claim")));
  }
  return {text + fmt::format("\nFigures and checks.csv are in {}, after {}.\n",
                             in_quotes(options.out.string()), duration_text(elapsed()))};
}

}  // namespace

Command paper_command() {
  return {"paper", "Redraw the figures of Sollich and Evans (2003), and test their claims",
          paper_parameters(), run_paper};
}

}  // namespace eastsim::cli
