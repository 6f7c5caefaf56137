#include "model/model_names.hpp"

#include <fmt/format.h>

#include <utility>

#include "base/files.hpp"
#include "model/rule_flags.hpp"
#include "model/rules/named_models.hpp"

namespace eastsim {
namespace {

/// A longer rule would not fit in the caption of a figure.
constexpr std::size_t kLongestShownRule = 44;

std::string condition_description(const Settings& settings, const core::Rule& rule) {
  const std::uint32_t dimension = dimension_of(settings);
  if (const NamedModel* named = model_with(rule.condition, dimension))
    return fmt::format("{} model, {}D", named->title, dimension);
  const std::string& text = settings.words.at("rule");
  return text.size() <= kLongestShownRule
             ? fmt::format("Rule {}, {}D", text, dimension)
             : fmt::format("Rule on {} neighbours, {}D", rule.condition.count, dimension);
}

std::string place_description(const Settings& settings) {
  if (!has(settings, "graph")) return fmt::format("{}D", dimension_of(settings));
  const std::string& value = settings.words.at("graph");
  return names_regular_graph(value)
             ? fmt::format("random {}-regular graph", regular_degree(value))
             : fmt::format("graph of {} edges", size_in_graph_text(value).second);
}

std::string family_description(const Settings& settings, const core::Rule& rule) {
  const std::uint32_t dimension = dimension_of(settings);
  const bool is_north_east = rule.is_directed() && dimension == 2 && rule.threshold == 2;
  std::string text = is_north_east            ? "North-East"
                     : rule.is_directed()     ? "East"
                     : rule.right_weight == 1 ? "FA"
                                              : "East–FA";
  text += " model, " + place_description(settings);
  if (rule.right_weight > 0 && rule.right_weight < 1)
    text += fmt::format(", right weight {:.4g}", rule.right_weight);
  if (rule.is_cooperative() && !is_north_east)
    text += fmt::format(", threshold {}", rule.threshold);
  if (rule.any && rule.contributors(dimension, dimension) != 1) text += ", facilitation any";
  return text;
}

}  // namespace

std::string model_name(const Settings& settings) {
  const core::Rule rule = rule_of(settings);
  if (rule.has_condition) {
    const NamedModel* named = model_with(rule.condition, dimension_of(settings));
    return std::string(named != nullptr ? named->word : "custom");
  }
  return rule.right_weight == 0 ? "east" : rule.right_weight == 1 ? "fa" : "crossover";
}

std::string model_description(const Settings& settings) {
  const core::Rule rule = rule_of(settings);
  return (rule.has_condition ? condition_description(settings, rule)
                             : family_description(settings, rule)) +
         (rule.is_soft() ? fmt::format(", softness {:.4g}", rule.softness) : "");
}

std::string graph_name(const std::string& value) {
  if (names_regular_graph(value)) return value;
  const auto [sites, edges] = size_in_graph_text(value);
  return fmt::format("{} sites and {} edges with digest {}", sites, edges, digest(value));
}

std::string with_advice_for_graph(std::string message, const Settings& settings) {
  if (!has(settings, "graph") || names_regular_graph(settings.words.at("graph"))) return message;
  using Change = std::pair<std::string_view, std::string_view>;
  for (const auto& [before, after] :
       {Change{"a larger --sites", "a larger graph"},
        Change{"a smaller --sites", "a smaller graph"},
        Change{"--replicas or --sites", "--replicas or a larger graph"}}) {
    if (const std::size_t place = message.find(before); place != std::string::npos)
      message.replace(place, before.size(), after);
  }
  return message;
}

std::string threshold_flag(const core::Rule& rule) {
  return fmt::format("--threshold {}", rule.threshold);
}

}  // namespace eastsim
