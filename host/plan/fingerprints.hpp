// A fingerprint is two checksums of everything that defines a point's replicas. Every batch and
// checkpoint bears one, so the text from which it is computed must never change.
#pragma once

#include <map>
#include <set>
#include <string>

#include "plan/experiment.hpp"

namespace eastsim {

/// The value of a setting, as fingerprints and messages spell it.
std::string setting_text(const Settings& settings, const Parameter& parameter);

/// A setting that has its Parameter::absent value is left out. A later release with more flags then
/// finds the same fingerprint.
class Fingerprints {
 public:
  /// The settings must outlive it.
  Fingerprints(const Experiment& experiment, const Settings& settings, std::uint64_t seed);

  [[nodiscard]] std::string of(const Point& point) const;

 private:
  const Settings& settings_;
  /// The digests of the settings that all points share, by flag.
  std::map<std::string, std::string> common_;
  std::set<std::string> per_point_, once_common_;
};

}  // namespace eastsim
