#include "plan/limits.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "base/text.hpp"
#include "eastsim/error.hpp"
#include "engines/registry.hpp"
#include "model/rule_flags.hpp"

namespace eastsim {
namespace {

constexpr std::size_t kLongestSweep = 1000;
constexpr std::size_t kMostTallies = 1 << 22;
constexpr std::size_t kMostSavedWords = 1 << 26;
constexpr double kMostSamplesInAll = 1e7;
constexpr double kMostTalliesInAll = 1e8;

/// Throws if a flag has a value that the named engine does not accept, and names one that does.
void check_flag(const std::string& experiment, const Settings& settings, const std::string& flag,
                bool (*accepts)(const EngineLimits&, double value)) {
  for (const double value : numbers_or_none(settings, flag)) {
    if (value == 0 || accepts(traits_of(settings).limits, value)) continue;
    const auto able = std::ranges::find_if(engines(), [&](const Engine& engine) {
      return engine.traits.runs(experiment) && accepts(engine.traits.limits, value);
    });
    throw BadInput(fmt::format("--{} {} is beyond what --engine {} takes{}", flag,
                               number_text(value), settings.words.at("engine"),
                               able != engines().end()
                                   ? "; take --engine " + able->name +
                                         (able->automatic ? "" : ", which runs only the East chain")
                                   : ""));
  }
}

/// This comes before the defaults are filled in, because an engine's fits hold only in its range.
void check_warm_end(const Settings& settings) {
  std::vector<double> all = numbers_or_none(settings, "eps");
  for (const double temperature : numbers_or_none(settings, "temperature"))
    all.push_back(eps_at_temperature(temperature));
  for (const double eps : all) {
    if (const std::string reason = traits_of(settings).limits.why_not_at(eps); !reason.empty())
      throw BadInput(fmt::format("--engine {} cannot run {}", settings.words.at("engine"), reason));
  }
}

bool is_east_chain(const Settings& settings) {
  const core::Rule rule = rule_of(settings);
  return dimension_of(settings) == 1 && rule.is_directed() && !rule.is_soft();
}

}  // namespace

void check_engine_limits(const std::string& experiment, const Settings& settings) {
  if (const EngineTraits& traits = traits_of(settings); !traits.runs(experiment)) {
    throw BadInput(fmt::format("--engine {} cannot run {}; it runs {}", settings.words.at("engine"),
                               experiment, series_text(traits.experiments, "and")));
  }
  for (const char* flag : {"eps", "eps0", "stage-eps"}) {
    check_flag(experiment, settings, flag,
               [](const EngineLimits& limits, double eps) { return eps >= limits.least_eps; });
  }
  for (const char* flag : {"temperature", "stage-temperatures"}) {
    check_flag(experiment, settings, flag, [](const EngineLimits& limits, double temperature) {
      return eps_at_temperature(temperature) >= limits.least_eps;
    });
  }
  check_warm_end(settings);
  check_flag(experiment, settings, "sites",
             [](const EngineLimits& limits, double sites) { return sites <= limits.most_sites; });
  check_flag(experiment, settings, "distances", [](const EngineLimits& limits, double distance) {
    return distance <= limits.longest_passage;
  });
  check_flag(experiment, settings, "max-distance", [](const EngineLimits& limits, double distance) {
    return distance <= limits.longest_pair;
  });
}

void check_sweep(const std::string& name, std::vector<double> values) {
  if (values.size() > kLongestSweep) {
    throw BadInput(
        fmt::format("--{} takes at most {} values; got {}", name, kLongestSweep, values.size()));
  }
  std::ranges::sort(values);
  check_distinct(name, values);
}

void check_distinct(const std::string& name, const std::vector<double>& values) {
  const auto twice = std::ranges::adjacent_find(values);
  if (twice != values.end()) {
    throw BadInput(fmt::format("--{} {} is given twice, and each value may come only once", name,
                               number_text(*twice)));
  }
}

std::string advice_on_size(const Settings& settings, const std::string& sweep) {
  std::vector<std::string> ways;
  for (const std::string& flag :
       {sweep, std::string("times"), std::string("waiting-times"), std::string("distances"),
        std::string("dr"), std::string("stage-durations")}) {
    if (numbers_or_none(settings, flag).size() > 1) ways.push_back("fewer values of --" + flag);
  }
  for (const std::string flag : {"per-decade", "steps", "intervals", "max-length", "max-distance",
                                 "window", "samples", "frames"}) {
    const bool is_idle = flag == "max-length" && !is_east_chain(settings);
    if (has(settings, flag) && number(settings, flag) > 1 && !is_idle)
      ways.push_back("a smaller --" + flag);
  }
  return ways.empty() ? "" : "; take " + series_text(ways, "or");
}

void check_replica_size(const Setup& setup, const Settings& settings) {
  if (setup.tallies_of(Role::spins) > kMostSavedWords) {
    throw BadInput(
        "--save-spins would keep more than 512 MB of each replica; take fewer sample times or a "
        "smaller "
        "--sites");
  }
  if (setup.counted_tallies() <= kMostTallies) return;
  throw BadInput(fmt::format("a replica would keep {} tallies, and the limit is {}{}",
                             setup.counted_tallies(), kMostTallies, advice_on_size(settings)));
}

void SizeOfRun::add(const PointSize& size) {
  samples_ += static_cast<double>(size.samples);
  tallies_ += static_cast<double>(size.tallies);
  if (samples_ <= kMostSamplesInAll && tallies_ <= kMostTalliesInAll) return;
  throw BadInput(fmt::format(
      "the tables would be too large: over all points, a run takes at most {:g} samples and {:g} "
      "tallies{}",
      kMostSamplesInAll, kMostTalliesInAll, advice_on_size(settings_, sweep_)));
}

}  // namespace eastsim
