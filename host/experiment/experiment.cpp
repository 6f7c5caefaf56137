#include "experiment/experiment.hpp"

#include <algorithm>

#include "engine/engines.hpp"
#include "zones/tables.hpp"

namespace eastsim {

Parameters ensemble_parameters(double default_replicas) {
  std::vector<std::string> names{"auto"};
  for (const Engine& engine : engines()) names.push_back(engine.name);
  return {{"replicas", Kind::count, "Replicas for each point", 1, 1e9, default_replicas},
          {.name = "engine",
           .kind = Kind::choice,
           .help = "The algorithm; auto takes the fastest for each point",
           .words = names},
          zone_states_parameter(),
          {"no-fold", Kind::toggle, "Perform every flicker instead of folding them"}};
}

Parameter zone_states_parameter() {
  return {"zone-states", Kind::count, "States of a zone's basin, by default as suits each point",
          zones::kFewestStates, zones::kMostStates};
}

stats::Jackknife sum_tallies(const Point& point, const Reader& read) {
  std::vector<double> values(point.setup.tallies_of(Role::summed));
  stats::Jackknife sums(values.size());
  read(point, [&](Tallies tallies) {
    std::ranges::copy(tallies.first(values.size()), values.begin());
    sums.add(values);
  });
  return sums;
}

}  // namespace eastsim
