#include "store/manifest.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <nlohmann/json.hpp>

#include "base/text.hpp"
#include "base/version.hpp"
#include "engines/registry.hpp"

namespace eastsim::store {
namespace {

using Json = nlohmann::ordered_json;

Json json_of(const Settings& settings, const Parameter& parameter) {
  if (parameter.kind == Kind::toggle) return true;
  if (settings.words.contains(parameter.name)) return settings.words.at(parameter.name);
  Json values = Json::array();
  for (const double value : settings.numbers.at(parameter.name)) {
    values.push_back(parameter.is_whole() ? Json(static_cast<std::uint64_t>(value)) : Json(value));
  }
  return !parameter.is_list() || parameter.shows_one_of(settings.numbers.at(parameter.name))
             ? values[0]
             : values;
}

/// An engine's options have keys such as zone_states, and then the suffix.
EngineOptions options_in(const nlohmann::json& object, const std::string& suffix) {
  EngineOptions options;
  for (const EngineOption& option : engine_options()) {
    const std::string& flag = option.parameter.name;
    const std::uint32_t value = object.value(as_identifier(flag) + suffix, 0U);
    if (value != 0) options[flag] = value;
  }
  return options;
}

Settings with_values(Settings settings, const nlohmann::json& values) {
  for (const auto& [name, value] : values.items()) {
    if (value.is_string()) {
      settings.words[name] = value;
    } else if (value.is_array()) {
      settings.numbers[name] = value.get<std::vector<double>>();
    } else {
      settings.numbers[name] = {value == true ? 1 : value.get<double>()};
    }
  }
  return settings;
}

/// The flags that all combinations share go under "parameters", and the others under
/// "combinations".
void add_parameters(const Plan& plan, const Parameters& parameters, Json& manifest) {
  Json combinations(plan.combinations.size(), Json::object());
  for (const Parameter& parameter : parameters) {
    const std::string& name = parameter.name;
    if (!has(plan.settings(), name)) continue;
    const auto is_as_first = [&](const Settings& other) {
      return numbers_or_none(other, name) == numbers_or_none(plan.settings(), name);
    };
    if (std::ranges::count(plan.swept, name) == 0 &&
        std::ranges::all_of(plan.combinations, is_as_first)) {
      manifest["parameters"][name] = json_of(plan.settings(), parameter);
      continue;
    }
    for (std::size_t i = 0; i < plan.combinations.size(); ++i)
      combinations[i][name] = json_of(plan.combinations[i], parameter);
  }
  if (plan.swept.empty()) return;
  manifest["sweep"] = plan.swept;
  manifest["combinations"] = std::move(combinations);
}

Plan plan_of(const nlohmann::json& manifest) {
  Plan plan{manifest.at("experiment"),
            {},
            {},
            manifest.value("engine_flag", manifest.at("engine")),
            options_in(manifest, "_flag")};
  const int version = manifest.at("engine_version");
  if (manifest.contains("points")) {
    for (const auto& [point, method] : manifest.at("points").items()) {
      plan.methods[point] = {method.at("engine"), method.value("engine_version", version),
                             options_in(method, "")};
    }
  } else {
    plan.methods[kEveryPoint] = {manifest.at("engine"), version};
  }
  for (const nlohmann::json& entry : manifest.at("seeds")) {
    plan.replicas[entry.at("seed")] = entry.at("replicas");
    if (entry.contains("fewer")) entry.at("fewer").get_to(plan.fewer[entry.at("seed")]);
  }
  plan.given = manifest.value("as_given", GivenValues());
  const Settings common = with_values({}, manifest.at("parameters"));
  for (const nlohmann::json& own : manifest.value("combinations", nlohmann::json::array()))
    plan.combinations.push_back(with_values(common, own));
  if (plan.combinations.empty()) plan.combinations = {common};
  plan.swept = manifest.value("sweep", std::vector<std::string>());
  for (const Settings& combination : plan.combinations) {
    for (const std::string& flag : plan.swept) {
      if (numbers_or_none(combination, flag).empty())
        throw BadInput("a combination lacks " + in_quotes(flag));
    }
  }
  return plan;
}

}  // namespace

std::string manifest_text(const Plan& plan, const Parameters& parameters,
                          const DerivedLists& lists) {
  const int version = plan.methods.begin()->second.version;
  Json manifest{{"format_version", kFormatVersion},
                {"eastsim_version", kVersion},
                {"commit", kCommit},
                {"experiment", plan.experiment},
                {"engine", plan.common_engine()},
                {"engine_version", version},
                {"engine_flag", plan.engine}};
  if (const EngineTraits& traits = traits_of(plan.engine); !traits.is_exact())
    manifest["approximate"] = traits.approximation;
  for (const auto& [flag, value] : plan.options) manifest[as_identifier(flag) + "_flag"] = value;
  if (plan.replicas.size() == 1) manifest["seed"] = plan.replicas.begin()->first;
  for (const auto& [seed, replicas] : plan.replicas) {
    manifest["seeds"].push_back({{"seed", seed}, {"replicas", replicas}});
    if (plan.fewer.contains(seed)) manifest["seeds"].back()["fewer"] = plan.fewer.at(seed);
  }
  add_parameters(plan, parameters, manifest);
  if (!plan.given.empty()) manifest["as_given"] = plan.given;
  for (const auto& [name, values] : lists) manifest[name] = values;
  // The names are distinct, and an ordered object would search for each.
  Json::object_t points;
  for (const auto& [point, method] : plan.methods) {
    Json entry{{"engine", method.engine}};
    if (method.version != version) entry["engine_version"] = method.version;
    for (const auto& [flag, value] : method.options) entry[as_identifier(flag)] = value;
    points.emplace_back(point, std::move(entry));
  }
  manifest["points"] = std::move(points);
  return manifest.dump(2) + '\n';
}

Plan parse_manifest(const std::string& text) {
  try {
    const auto manifest = nlohmann::json::parse(text);
    const int version = manifest.at("format_version");
    if (version > kFormatVersion) {
      throw BadInput(fmt::format(
          "it has format version {}, and this eastsim reads up to version {}; use a newer eastsim",
          version, kFormatVersion));
    }
    return plan_of(manifest);
  } catch (const Json::exception& error) {
    throw BadInput("it is damaged, or is not eastsim's: " + in_quotes(error.what()));
  }
}

}  // namespace eastsim::store
