#include "experiments/start.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "engines/traits.hpp"
#include "model/rule_flags.hpp"
#include "model/scales.hpp"

namespace eastsim {

Parameter initial_parameter() {
  return {.name = "initial",
          .kind = Kind::spins,
          .help = "Start every replica from the spins in this file, which holds 0s and 1s",
          .excludes = {"eps0"}};
}

void complete_initial(Settings& settings) {
  if (!has(settings, "initial")) return;
  const std::string& spins = settings.words.at("initial");
  const auto sites = static_cast<double>(spins.size());
  if (spins.find_first_not_of("01") != std::string::npos || sites < 2 ||
      sites > kMostSitesInPlanes) {
    throw BadInput(
        fmt::format("--initial takes from 2 to {} spins, each 0 or 1", kMostSitesInPlanes));
  }
  complete_rule(settings);
  if (spins.find('1') == std::string::npos && rule_of(settings).freezes_all_down()) {
    throw BadInput("--initial has no up-spin, so without --softness nothing could ever flip");
  }
  const Geometry geometry = geometry_of(settings);
  settings.numbers.try_emplace("sites", 1, std::round(geometry.side_for(sites)));
  for (const double side : settings.numbers["sites"]) {
    if (geometry.sites_with_side(side) == sites) continue;
    if (geometry.is_graph())
      throw BadInput(
          fmt::format("the graph has {} sites, but --initial has {} spins", side, sites));
    throw BadInput(fmt::format("--sites {} with {} is {} sites, but --initial has {} spins", side,
                               geometry.dimension_flag(), geometry.sites_with_side(side), sites));
  }
}

Start::Start(const Settings& settings) {
  if (has(settings, "eps0")) eps0 = number(settings, "eps0");
  if (has(settings, "initial")) spins = settings.words.at("initial");
}

void Start::apply_to(Setup& setup) const {
  if (spins.empty()) {
    setup.start_density = up_density(eps0.value_or(setup.eps));
    return;
  }
  setup.start_spins.resize(core::words_for(static_cast<std::uint32_t>(spins.size())));
  for (std::uint32_t site = 0; site < spins.size(); ++site) {
    if (spins[site] == '1') core::set_bit(setup.start_spins.data(), site);
  }
  setup.start_density = static_cast<double>(std::ranges::count(spins, '1')) / setup.sites();
}

}  // namespace eastsim
