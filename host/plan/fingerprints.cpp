#include "plan/fingerprints.hpp"

#include <fmt/format.h>

#include "base/files.hpp"
#include "base/text.hpp"
#include "model/model_names.hpp"

namespace eastsim {

std::string setting_text(const Settings& settings, const Parameter& parameter) {
  if (parameter.kind == Kind::toggle) return has(settings, parameter.name) ? "true" : "false";
  if (!has(settings, parameter.name)) return "none";
  if (parameter.kind == Kind::spins) {
    const std::string& spins = settings.words.at(parameter.name);
    return fmt::format("{} spins with CRC {:08x}", spins.size(), checksum(spins));
  }
  if (parameter.kind == Kind::graph) return graph_name(settings.words.at(parameter.name));
  if (parameter.kind == Kind::choice || parameter.kind == Kind::text)
    return settings.words.at(parameter.name);
  const std::vector<double>& values = settings.numbers.at(parameter.name);
  return parameter.shows_one_of(values) ? number_text(values[0]) : list_text(values);
}

Fingerprints::Fingerprints(const Experiment& experiment, const Settings& settings,
                           std::uint64_t seed)
    : settings_(settings) {
  const Settings absent = with_absent_values(experiment.parameters, {});
  common_[""] = digest(experiment.name + ' ' + std::to_string(seed));
  for (const Parameter& parameter : experiment.parameters) {
    if (!has(settings, parameter.name) || parameter.name == experiment.sweep) continue;
    if (parameter.absent && setting_text(settings, parameter) == setting_text(absent, parameter))
      continue;
    if (parameter.per_point) {
      (parameter.was_single ? once_common_ : per_point_).insert(parameter.name);
    } else {
      common_[parameter.name] = digest(setting_text(settings, parameter));
    }
  }
}

std::string Fingerprints::of(const Point& point) const {
  const auto own = [&](const std::string& name) {
    return number_text(settings_.numbers.at(name)[point.sweep_index]);
  };
  std::map<std::string, std::string> digests = common_;
  for (const std::string& name : once_common_) digests[name] = digest(own(name));
  std::string text;
  for (const auto& [name, value] : digests) text += fmt::format("{}={} ", name, value);
  text += point.name;
  for (const Method& method : point.setup.methods()) {
    text +=
        fmt::format(" {} {}{}", method.engine, method.version, method.options.empty() ? " 0" : "");
    for (const auto& [flag, value] : method.options) text += fmt::format(" {}", value);
  }
  for (const std::string& name : per_point_) text += ' ' + own(name);
  return digest(text);
}

}  // namespace eastsim
