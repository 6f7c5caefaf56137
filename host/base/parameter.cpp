#include "base/parameter.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "base/suggestion.hpp"
#include "base/text.hpp"

namespace eastsim {
namespace {

bool takes_words(const Parameter& parameter) {
  return parameter.kind == Kind::choice || parameter.kind == Kind::text ||
         parameter.kind == Kind::spins || parameter.kind == Kind::graph;
}

template <class Map>
void check_names(const Parameters& parameters, const Map& given, bool words) {
  std::vector<std::string> names;
  for (const Parameter& parameter : parameters) names.push_back(parameter.name);
  for (const auto& entry : given) {
    const auto found = std::ranges::find(parameters, entry.first, &Parameter::name);
    if (found == parameters.end()) {
      throw BadInput(fmt::format("there is no setting {}{}", in_quotes(entry.first),
                                 flag_suggestion(entry.first, names)));
    }
    if (takes_words(*found) != words) throw found->refusal(words ? "a word" : "a number");
  }
}

void validate_word(const Parameter& parameter, Settings& settings) {
  if (parameter.kind != Kind::choice || (parameter.may_stay_open && !has(settings, parameter.name)))
    return;
  std::string& word = settings.words.try_emplace(parameter.name, parameter.words[0]).first->second;
  if (std::ranges::count(parameter.words, lower_case(word)) == 0) {
    throw parameter.refusal(in_quotes(word));
  }
  word = lower_case(word);
}

void validate_numbers(const Parameter& parameter, Settings& settings) {
  if (parameter.fallback) settings.numbers.try_emplace(parameter.name, 1, *parameter.fallback);
  const auto found = settings.numbers.find(parameter.name);
  if (found == settings.numbers.end() || parameter.kind == Kind::distribution) return;
  if (parameter.kind == Kind::toggle) {
    if (found->second != std::vector{1.0}) settings.numbers.erase(found);
    return;
  }
  if (!parameter.is_whole()) {
    for (double& value : found->second) value = rounded(value, 12);
  }
  parameter.check(found->second);
}

}  // namespace

bool Parameter::shows_one_of(const std::vector<double>& values) const {
  return was_single && !values.empty() &&
         std::ranges::count(values, values[0]) == std::ssize(values);
}

std::string Parameter::accepts() const {
  switch (kind) {
    case Kind::toggle:
      return "true or false";
    case Kind::text:
      return words.at(1);
    case Kind::spins:
      return "a file of 0s and 1s";
    case Kind::distribution:
      return "a table of d and P";
    case Kind::graph:
      return "regular:K, or a file of edges";
    case Kind::choice:
      return series_text(words, "or");
    case Kind::sweep:
      return words.empty() ? "nothing here, because this command has no flag that can be swept"
                           : "NAME=LIST, where NAME is " + series_text(words, "or");
    default:
      return fmt::format("{}{}number{} from {} to {}{}", is_list() ? "a list of " : "a ",
                         is_whole() ? "whole " : "", is_list() ? "s" : "", number_text(low),
                         number_text(high), or_zero ? ", or 0" : "");
  }
}

std::string Parameter::description(bool with_range) const {
  std::vector<std::string> remarks;
  if (fallback) remarks.push_back("default " + number_text(*fallback));
  if (with_range && high > 0)
    remarks.push_back(
        fmt::format("{}{} to {}", or_zero ? "0, or " : "", number_text(low), number_text(high)));
  if (required) remarks.emplace_back("required");
  return remarks.empty() ? help : fmt::format("{} ({})", help, fmt::join(remarks, "; "));
}

BadInput Parameter::refusal(const std::string& given) const {
  return BadInput(fmt::format("--{} takes {}; got {}", name, accepts(), given));
}

void Parameter::check(const std::vector<double>& values) const {
  if (values.empty() || values.size() > (is_list() ? kLongestList : 1)) {
    throw refusal(fmt::format("{} values", values.size()));
  }
  for (const double value : values) {
    const bool in_range = (value >= low && value <= high) || (or_zero && value == 0);
    if (!in_range || (is_whole() && value != std::floor(value))) {
      throw refusal(fmt::format("{:.12g}", value));
    }
  }
}

Parameters operator+(Parameters first, const Parameters& second) {
  first.insert(first.end(), second.begin(), second.end());
  return first;
}

Settings validated(const Parameters& parameters, Settings settings) {
  check_names(parameters, settings.numbers, false);
  check_names(parameters, settings.words, true);
  for (const Parameter& parameter : parameters) {
    for (const std::string& other : parameter.excludes) {
      if (has(settings, parameter.name) && has(settings, other)) {
        throw BadInput(fmt::format("give --{} or --{}, not both", parameter.name, other));
      }
    }
  }
  for (const Parameter& parameter : parameters) {
    if (takes_words(parameter)) {
      validate_word(parameter, settings);
    } else {
      validate_numbers(parameter, settings);
    }
  }
  for (const Parameter& parameter : parameters) {
    if (parameter.required && !has(settings, parameter.name) &&
        !has(settings, parameter.supplied_by)) {
      throw BadInput(fmt::format("--{} is needed: {}", parameter.name, parameter.accepts()));
    }
  }
  return settings;
}

Settings with_absent_values(const Parameters& parameters, Settings settings) {
  for (const Parameter& parameter : parameters) {
    const auto excludes_it = [&](const Parameter& other) {
      return has(settings, other.name) && std::ranges::count(other.excludes, parameter.name) != 0;
    };
    if (!parameter.absent || std::ranges::any_of(parameters, excludes_it)) continue;
    if (parameter.kind == Kind::choice) {
      settings.words.try_emplace(parameter.name,
                                 parameter.words.at(static_cast<std::size_t>(*parameter.absent)));
    } else {
      settings.numbers.try_emplace(parameter.name, 1, *parameter.absent);
    }
  }
  return settings;
}

bool has(const Settings& settings, const std::string& name) {
  return settings.numbers.contains(name) || settings.words.contains(name);
}

double number(const Settings& settings, const std::string& name) {
  return settings.numbers.at(name).at(0);
}

std::uint32_t count(const Settings& settings, const std::string& name) {
  return static_cast<std::uint32_t>(number(settings, name));
}

std::vector<double> numbers_or_none(const Settings& settings, const std::string& name) {
  return settings.numbers.contains(name) ? settings.numbers.at(name) : std::vector<double>();
}

void sort_and_deduplicate(std::vector<double>& values) {
  std::ranges::sort(values);
  values.erase(std::unique(values.begin(), values.end()), values.end());
}

double eps_at_temperature(double temperature) { return rounded(std::exp(-1 / temperature), 12); }

Parameter sweep_parameter(const Parameters& others) {
  Parameter sweep{"sweep", Kind::sweep,
                  "Has no use here, because this command has no flag that can be swept"};
  for (const char* name : {"softness", "right-weight", "sites", "dimension", "threshold", "eps0"}) {
    if (std::ranges::count(others, name, &Parameter::name) != 0) sweep.words.emplace_back(name);
  }
  if (sweep.words.empty()) return sweep;
  sweep.help = fmt::format(
      "Run every value of another flag too, as in softness=1e-4,1e-3. The flag can be {}. With "
      "several, every combination is run",
      series_text(sweep.words, "or"));
  return sweep;
}

Parameter swept_parameter(const Parameters& others, const std::string& name) {
  const Parameter sweep = sweep_parameter(others);
  const auto found = std::ranges::find(others, name, &Parameter::name);
  if (std::ranges::count(sweep.words, name) == 0) {
    const bool takes_list = found != others.end() && found->is_list() && !found->per_point;
    throw sweep.refusal(in_quotes(name) +
                        (takes_list ? ", for which --" + name + " takes a list itself" : ""));
  }
  Parameter list = *found;
  list.name = "sweep " + name;
  list.kind = list.is_whole() ? Kind::counts : Kind::numbers;
  return list;
}

Parameter start_eps_parameter() {
  return {"eps0", Kind::number,
          "Start from equilibrium at this eps. The default is 1, which is infinite temperature",
          kLeastEps, kGreatestEps};
}

Parameter distances_parameter(double longest) {
  return {
      .name = "distances",
      .kind = Kind::counts,
      .help =
          "How far the timed spin is from the up-spin that is held fixed at the start of the chain",
      .low = 1,
      .high = longest,
      .required = true};
}

Parameter flip_parameter() {
  return {.name = "flip",
          .kind = Kind::choice,
          .help =
              "Whether the timed spin starts down and flips up, or starts up and flips down. The "
              "default is both",
          .words = {"both", "up", "down"}};
}

std::vector<std::string> flips_of(const Settings& settings) {
  const std::string& flip = settings.words.at("flip");
  return flip == "both" ? std::vector<std::string>{"down", "up"} : std::vector{flip};
}

}  // namespace eastsim
