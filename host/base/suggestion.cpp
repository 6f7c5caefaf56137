#include "base/suggestion.hpp"

#include <algorithm>
#include <array>
#include <numeric>

#include "base/text.hpp"

namespace eastsim {
namespace {

std::size_t edit_distance(std::string_view a, std::string_view b) {
  std::vector<std::size_t> row(b.size() + 1);
  std::iota(row.begin(), row.end(), std::size_t{0});
  for (const char letter : a) {
    std::size_t diagonal = row[0]++;
    for (std::size_t j = 1; j < row.size(); ++j) {
      const std::size_t replaced = diagonal + (letter == b[j - 1] ? 0 : 1);
      diagonal = row[j];
      row[j] = std::min({replaced, row[j] + 1, row[j - 1] + 1});
    }
  }
  return row.back();
}

/// Other names that a user might try, each with the flag that it stands for. A command may have
/// only some of these flags.
constexpr std::array<std::array<std::string_view, 2>, 11> kOtherNames{
    {{"T temp Temp temps", "temperature stage-temperatures from-temperature eps"},
     {"epsilon ε", "eps stage-eps"},
     {"L N l n length size n_sites nsites num_sites system_size", "sites size distances"},
     {"n_jobs njobs jobs j workers n_workers max_workers processes cores ncores cpus", "threads"},
     {"random_state rng random_seed", "seed"},
     {"R runs n_runs samples n_samples trials repeats realizations realisations", "replicas"},
     {"t time ts", "times t-max"},
     {"tw t_w t_wait", "waiting-times"},
     {"d", "distances dimension"},
     {"D dim ndim", "dimension"},
     {"o output path folder dir outdir output_dir", "out"}}};

}  // namespace

std::string nearest(std::string_view word, const std::vector<std::string>& candidates) {
  return *std::ranges::min_element(
      candidates, {}, [word](const std::string& other) { return edit_distance(word, other); });
}

std::string flag_meant(std::string_view word, const std::vector<std::string>& flags) {
  for (const auto& [names, meanings] : kOtherNames) {
    if (std::ranges::count(split(names, ' '), as_identifier(std::string(word))) == 0) continue;
    for (const std::string& flag : split(meanings, ' ')) {
      if (std::ranges::count(flags, flag) != 0) return flag;
    }
    return {};
  }
  std::string typed = lower_case(word);
  std::ranges::replace(typed, '_', '-');
  if (flags.empty() || typed.size() < 2) return {};
  std::string best = nearest(typed, flags);
  if (edit_distance(typed, best) <= (std::max(typed.size(), best.size()) + 1) / 3) return best;
  const auto part = std::ranges::find_if(flags, [&](const std::string& flag) {
    return std::min(typed.size(), flag.size()) >= 3 &&
           (typed.find(flag) != std::string::npos || flag.find(typed) != std::string::npos);
  });
  return part != flags.end() ? *part : "";
}

std::string flag_suggestion(std::string_view word, const std::vector<std::string>& flags) {
  const std::string meant = flag_meant(word, flags);
  return meant.empty() ? "" : "; did you mean '" + meant + "'?";
}

}  // namespace eastsim
