#include "store/manifest.hpp"

#include <fmt/format.h>

#include <nlohmann/json.hpp>

#include "base/text.hpp"
#include "base/version.hpp"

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
  return parameter.is_list() ? values : values[0];
}

Plan plan_of(const nlohmann::json& manifest) {
  Plan plan{manifest.at("experiment"),
            {},
            {},
            manifest.value("engine_flag", manifest.at("engine")),
            manifest.value("zone_states_flag", 0U)};
  const int version = manifest.at("engine_version");
  if (manifest.contains("points")) {
    for (const auto& [point, method] : manifest.at("points").items()) {
      plan.methods[point] = {method.at("engine"), method.value("engine_version", version),
                             method.value("zone_states", 0U)};
    }
  } else {
    plan.methods[kEveryPoint] = {manifest.at("engine"), version};
  }
  for (const nlohmann::json& entry : manifest.at("seeds"))
    plan.replicas[entry.at("seed")] = entry.at("replicas");
  for (const auto& [name, value] : manifest.at("parameters").items()) {
    if (value.is_string()) {
      plan.settings.words[name] = value;
    } else if (value.is_array()) {
      plan.settings.numbers[name] = value.get<std::vector<double>>();
    } else {
      plan.settings.numbers[name] = {value == true ? 1 : value.get<double>()};
    }
  }
  return plan;
}

}  // namespace

std::string manifest_text(const Plan& plan, const Parameters& parameters) {
  const int version = plan.methods.begin()->second.version;
  Json manifest{{"format_version", kFormatVersion},
                {"eastsim_version", kVersion},
                {"commit", kCommit},
                {"experiment", plan.experiment},
                {"engine", plan.common_engine()},
                {"engine_version", version},
                {"engine_flag", plan.engine}};
  if (plan.zone_states != 0) manifest["zone_states_flag"] = plan.zone_states;
  if (plan.replicas.size() == 1) manifest["seed"] = plan.replicas.begin()->first;
  for (const auto& [seed, replicas] : plan.replicas) {
    manifest["seeds"].push_back({{"seed", seed}, {"replicas", replicas}});
  }
  for (const Parameter& parameter : parameters) {
    if (!has(plan.settings, parameter.name)) continue;
    manifest["parameters"][parameter.name] = json_of(plan.settings, parameter);
  }
  // The names are distinct, and an ordered object would search for each.
  Json::object_t points;
  for (const auto& [point, method] : plan.methods) {
    Json entry{{"engine", method.engine}};
    if (method.version != version) entry["engine_version"] = method.version;
    if (method.zone_states != 0) entry["zone_states"] = method.zone_states;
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
