#include "plan/random_keys.hpp"

#include <fmt/format.h>

#include <map>
#include <set>

#include "base/text.hpp"
#include "plan/fingerprints.hpp"

namespace eastsim {
namespace {

/// Whether a flag says only what is measured or kept, or for how long.
bool only_observes(const std::string& flag) {
  static const std::set<std::string> all{
      "times",         "t-min",        "t-max",      "per-decade", "nu-max",
      "waiting-times", "max-distance", "max-length", "window",     "intervals",
      "distances",     "flip",         "samples",    "dr",         "dr-max",
      "frames",        "save-spins",   "save-flips", "no-fold",    "independent"};
  return all.contains(flag);
}

/// Derives a key from a text, eight bytes at a time.
core::Key key_of_text(core::Key key, std::string_view text) {
  for (std::size_t first = 0; first < text.size(); first += 8) {
    std::uint64_t word = 0;
    for (const char byte : text.substr(first, 8))
      word = word << 8 | static_cast<unsigned char>(byte);
    key = core::key_at(key, core::counter_of(core::Stream::independent_key, 0, word));
  }
  return key;
}

}  // namespace

RandomKeys::RandomKeys(const Experiment& experiment, const Settings& settings, std::uint64_t seed)
    : settings_(settings), seed_(seed) {
  if (!has(settings, "independent")) return;
  const Settings absent = with_absent_values(experiment.parameters, {});
  std::map<std::string, const Parameter*> by_name;
  for (const Parameter& parameter : experiment.parameters) by_name[parameter.name] = &parameter;
  common_ = experiment.name;
  for (const auto& [name, parameter] : by_name) {
    if (!has(settings, name) || name == experiment.sweep || only_observes(name)) continue;
    const std::string value = setting_text(settings, *parameter);
    if (parameter->per_point) {
      per_point_.push_back(name);
    } else if (!parameter->absent || value != setting_text(absent, *parameter)) {
      common_ += fmt::format(" {}={}", name, value);
    }
  }
}

core::Key RandomKeys::of(const Point& point) const {
  std::string text = common_;
  for (const std::string& name : per_point_)
    text += fmt::format(" {}={}", name, number_text(settings_.numbers.at(name)[point.sweep_index]));
  return key_of_text(core::point_key(seed_, point.value, point.label), text);
}

}  // namespace eastsim
