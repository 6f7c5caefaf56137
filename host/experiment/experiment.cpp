#include "experiment/experiment.hpp"

#include <algorithm>

#include "engine/engines.hpp"

namespace eastsim {

Parameters ensemble_parameters(double default_replicas) {
  std::vector<std::string> names{"auto"};
  for (const Engine& engine : engines()) names.push_back(engine.name);
  return {{"replicas", Kind::count, "Replicas for each point", 1, 1e9, default_replicas},
          {.name = "engine",
           .kind = Kind::choice,
           .help = "The algorithm; auto is tree on a GPU and the faster one on a CPU",
           .words = names},
          {"no-fold", Kind::toggle, "Perform every flicker instead of folding them"}};
}

stats::Jackknife sum_tallies(const Point& point, const Reader& read) {
  std::vector<double> values(point.model.tally_size());
  stats::Jackknife sums(values.size());
  read(point, [&](Tallies tallies) {
    std::ranges::copy(tallies, values.begin());
    sums.add(values);
  });
  return sums;
}

}  // namespace eastsim
