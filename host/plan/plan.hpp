// Everything that decides the numbers of a run, validated and with every default spelt out.
#pragma once

#include <cstdint>
#include <map>
#include <string>

#include "base/as_given.hpp"
#include "eastsim/settings.hpp"
#include "model/setup/setup.hpp"

namespace eastsim {

/// Stands for the names of all points, in a plan that has just been read.
inline constexpr const char* kEveryPoint = "";

struct Plan {
  std::string experiment;
  Settings settings;
  /// Replicas of each point, by seed. Only a merge has more than one seed.
  std::map<std::uint64_t, std::uint64_t> replicas;
  std::string engine;                          ///< as it was asked for, which may be auto
  EngineOptions options = {};                  ///< likewise, without those that were left open
  std::map<std::string, Method> methods = {};  ///< by the name of the point
  /// The points that have fewer replicas of a seed than `replicas` says, after a merge of sweeps.
  std::map<std::uint64_t, std::map<std::string, std::uint64_t>> fewer = {};
  GivenValues given = {};

  [[nodiscard]] std::uint64_t replicas_of(std::uint64_t seed, const std::string& point) const {
    const auto points = fewer.find(seed);
    return points != fewer.end() && points->second.contains(point) ? points->second.at(point)
                                                                   : replicas.at(seed);
  }

  /// The one that all points have, or "mixed".
  [[nodiscard]] std::string common_engine() const {
    const std::string& first = methods.begin()->second.engine;
    for (const auto& entry : methods) {
      if (entry.second.engine != first) return "mixed";
    }
    return first;
  }
};

}  // namespace eastsim
