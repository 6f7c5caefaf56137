#include "cli/help.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <map>
#include <utility>

#include "base/text.hpp"

namespace eastsim::cli {
namespace {

constexpr std::size_t kHelpWidth = 100;
constexpr std::size_t kHelpIndent = 28;

/// A heading, and the flags that stand under it in this order, wherever a command has them.
struct FlagGroup {
  const char* heading;
  const char* flags;
};

/// The group with no flags takes all that no other group names.
constexpr std::array kFlagGroups{
    FlagGroup{"The model",
              "model,rule,graph,dimension,sites,size,softness,right-weight,threshold,facilitation,"
              "boundary,no-regeneration"},
    FlagGroup{"The start", "eps0,initial"},
    FlagGroup{"What to compute", ""},
    FlagGroup{"Sweeps and replicas", "sweep,replicas,samples,seed,independent"},
    FlagGroup{"The algorithm", "engine,zone-states,records,no-fold,method,tolerance,max-bond"},
    FlagGroup{"Where to run", "backend,threads,devices"},
    FlagGroup{"Long runs", "dry-run,time-limit,checkpoint-every,shard"},
    FlagGroup{"Input and output",
              "config,out,save-spins,save-flips,unpack,csv,json,quiet,no-plot"}};

const std::map<std::string, std::string>& examples() {
  static const std::map<std::string, std::string> all{
      {"quench", "--eps 1e-4 --nu-max 2.5 --replicas 8 --out runs/quench"},
      {"equilibrium", "--eps 0.3,0.2,0.1 --sites 4096 --replicas 64 --out runs/first"},
      {"passage", "--eps 0.2,0.1 --distances 1:100:12 --out runs/passage"},
      {"history", "--eps 0.1 --sites 512 --out runs/history"},
      {"trajectory", "--temperature 0.6 --sites 400 --t-max 2e4 --save-flips --out runs/bubbles"},
      {"protocol", "--stage-eps 0.05,0.2 --stage-durations 1e4,1e3 --out runs/jump"},
      {"cooling", "--rates 1e-4,1e-5 --reheat --out runs/cooling"},
      {"superdomain", "--ratio 1,1.05 --replicas 16 --out runs/superdomain"},
      {"theory coarsening", "--stages 6 --means"},
      {"theory scaling", "--x 1..4:0.25"},
      {"theory barrier", "--distances 1..8"},
      {"theory reach", "--heights 1..5"},
      {"theory passage", "--eps 0.1,0.01 --distances 1..8"},
      {"theory gap", "--eps 0.1 --sites 2..10"},
      {"theory ring", "--eps 0.3 --sites 10 --times 0..20:5"},
      {"theory activity", "--eps 0.25 --sites 8,12 --bias -0.1..0.1:0.02 --out runs/activity"},
      {"status", "runs/first"},
      {"report", "runs/first"},
      {"merge", "runs/seed1 runs/seed2 --out runs/both"},
      {"export", "runs/first --out first.csv"},
      {"compare",
       "--equilibrium runs/first --passage runs/passage --superdomain runs/superdomain --out "
       "runs/compare"},
      {"paper", "--out runs/paper"},
      {"bench", "--only equilibrium --threads 2"}};
  return all;
}

std::string placeholder_of(const Parameter& parameter) {
  if (parameter.is_list()) return "LIST";
  switch (parameter.kind) {
    case Kind::toggle:
      return "";
    case Kind::text:
      return parameter.words[0];
    case Kind::choice:
      return fmt::format("{}", fmt::join(parameter.words, "|"));
    case Kind::count:
      return "N";
    case Kind::number:
      return "X";
    case Kind::graph:
      return "regular:K|FILE";
    case Kind::sweep:
      return "NAME=LIST";
    default:
      return "FILE";
  }
}

/// A flag and its description, which is wrapped in a column of its own.
std::string lines_of_flag(Parameter parameter) {
  std::string text = fmt::format("  --{} {}", parameter.name, placeholder_of(parameter));
  if (text.size() >= kHelpIndent) text += '\n';
  // The heading says that it is required.
  parameter.required = false;
  for (const std::string& word : split(parameter.description(), ' ')) {
    std::size_t column = text.size() - (text.rfind('\n') + 1);
    if (column + 1 + word.size() > kHelpWidth) {
      text += '\n';
      column = 0;
    }
    text += std::string(column < kHelpIndent ? kHelpIndent - column : 1, ' ') + word;
  }
  return text + '\n';
}

/// Whether the command needs this flag, or else one that stands in for it.
bool is_needed(const Command& command, const Parameter& parameter) {
  if (parameter.name == "out") return !command.name.starts_with("theory ");
  const std::vector<std::string> needed = split(
      "eps,temperature,stage-eps,stage-temperatures,bias,transition,equilibrium,passage,"
      "superdomain",
      ',');
  return parameter.required || std::ranges::count(needed, parameter.name) != 0;
}

/// The index of a flag's group, and its place in that group.
std::pair<std::size_t, std::ptrdiff_t> group_of(const Parameter& parameter) {
  std::size_t rest = 0;
  for (std::size_t group = 0; group < kFlagGroups.size(); ++group) {
    const std::vector<std::string> flags = split(kFlagGroups[group].flags, ',');
    if (const auto found = std::ranges::find(flags, parameter.name); found != flags.end())
      return {group, found - flags.begin()};
    if (*kFlagGroups[group].flags == '\0') rest = group;
  }
  return {rest, 0};
}

}  // namespace

std::string overview(const std::string& prefix) {
  std::string text =
      "eastsim simulates the East model and its relatives: lattices of spins that can flip only "
      "with the\n"
      "help of an up neighbour. A spin that has such help flips down at the rate 1, and up at the "
      "rate eps.\n\n"
      "Usage: eastsim COMMAND [FLAGS]\n\n";
  for (const Command& command : commands()) {
    if (command.name.starts_with(prefix))
      text += fmt::format("  {:<19}{}\n", command.name, command.description);
  }
  return text +
         "\n'eastsim COMMAND --help' lists a command's flags. For a start, try\n"
         "  eastsim equilibrium --eps 0.3,0.2,0.1 --out runs/first\n";
}

std::string help_of(const Command& command) {
  const char* folders = command.folders == Folders::none  ? ""
                        : command.folders == Folders::one ? " DIR"
                                                          : " DIR...";
  std::string text =
      fmt::format("{}.\n\nUsage: eastsim {}{}{}\n", command.description, command.name, folders,
                  command.parameters.empty() ? "" : " [FLAGS]");
  Parameters flags = command.parameters;
  const auto others = std::ranges::stable_partition(
      flags, [&](const Parameter& flag) { return is_needed(command, flag); });
  std::ranges::stable_sort(others, {}, group_of);
  std::string heading;
  for (const Parameter& flag : flags) {
    const std::string own =
        is_needed(command, flag) ? "Required" : kFlagGroups[group_of(flag).first].heading;
    if (own != std::exchange(heading, own)) text += '\n' + own + ":\n";
    text += lines_of_flag(flag);
  }
  if (std::ranges::any_of(flags, &Parameter::is_list)) {
    text +=
        "\nA LIST is 0.3,0.1,0.05, or A:B:N for N values that are evenly spaced in the logarithm, "
        "or A..B for\n"
        "every integer, or A..B:STEP for equal steps. A number can be typed 1000000, 1e6, "
        "1_000_000 or 2^20.\n";
  }
  const auto example = examples().find(command.name);
  return text + fmt::format("\nExample:\n  eastsim {}{}\n", command.name,
                            example != examples().end() ? ' ' + example->second : "");
}

}  // namespace eastsim::cli
