// All that defines a point's replicas, as two checksums. Every batch and checkpoint bears them, so
// the text that they are taken of can never change.
#pragma once

#include <map>
#include <set>
#include <string>

#include "plan/experiment.hpp"

namespace eastsim {

/// As fingerprints and messages spell it.
std::string setting_text(const Settings& settings, const Parameter& parameter);

/// A setting at its value when absent is left out, so that a release with more flags finds the
/// same.
class Fingerprints {
 public:
  /// The settings must outlive it.
  Fingerprints(const Experiment& experiment, const Settings& settings, std::uint64_t seed);

  [[nodiscard]] std::string of(const Point& point) const;

 private:
  const Settings& settings_;
  std::map<std::string, std::string> common_;  ///< digests, by flag
  std::set<std::string> per_point_, once_common_;
};

}  // namespace eastsim
