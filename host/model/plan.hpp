// Everything that decides the numbers of a run, validated and with every default spelt out.
#pragma once

#include <cstdint>
#include <map>
#include <string>

#include "eastsim/settings.hpp"
#include "model/driver.hpp"

namespace eastsim {

struct Plan {
  std::string experiment;
  Settings settings;
  /// Replicas of each point, by seed. Only a merge has more than one seed.
  std::map<std::uint64_t, std::uint64_t> replicas;
  std::string engine;  ///< tree or lanes; auto until the back end is known
  int engine_version = kEngineVersion;

  [[nodiscard]] Algorithm algorithm() const {
    return engine == "lanes" ? Algorithm::lanes : Algorithm::tree;
  }
};

}  // namespace eastsim
