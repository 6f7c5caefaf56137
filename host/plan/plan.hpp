// Everything that decides the numbers of a run, validated and with every default spelt out.
#pragma once

#include <cstdint>
#include <map>
#include <string>

#include "base/as_given.hpp"
#include "eastsim/settings.hpp"
#include "model/setup/setup.hpp"

namespace eastsim {

/// A key of Plan::methods that stands for all points, in a plan that has just been read.
inline constexpr const char* kEveryPoint = "";

/// Lists that follow from a plan. The manifest shows them for readers of the raw tallies.
using DerivedLists = std::map<std::string, std::vector<std::int64_t>>;

struct Plan {
  std::string experiment;
  /// The settings for each combination of the swept flags' values, in rising order of those values.
  /// Without --sweep there is one.
  std::vector<Settings> combinations;
  /// The number of replicas of each point, by seed. Only a merged run has more than one seed.
  std::map<std::uint64_t, std::uint64_t> replicas;
  std::string engine;          ///< The engine as the user asked for it, which may be auto.
  EngineOptions options = {};  ///< The engine's options that the user gave.
  std::map<std::string, Method> methods = {};  ///< The method of each point, by the point's name.
  /// The points that have fewer replicas of a seed than `replicas` says, after a merge of sweeps.
  std::map<std::uint64_t, std::map<std::string, std::uint64_t>> fewer = {};
  GivenValues given = {};
  std::vector<std::string> swept = {};  ///< The flags that --sweep names.

  /// The first combination's settings. All combinations have the same flags.
  [[nodiscard]] const Settings& settings() const { return combinations.front(); }

  [[nodiscard]] std::uint64_t replicas_of(std::uint64_t seed, const std::string& point) const {
    const auto points = fewer.find(seed);
    return points != fewer.end() && points->second.contains(point) ? points->second.at(point)
                                                                   : replicas.at(seed);
  }

  /// The engine that all points have, or "mixed" if they differ.
  [[nodiscard]] std::string common_engine() const {
    const std::string& first = methods.begin()->second.engine;
    for (const auto& entry : methods) {
      if (entry.second.engine != first) return "mixed";
    }
    return first;
  }
};

}  // namespace eastsim
