#include "plan/experiment.hpp"

#include "engines/registry.hpp"

namespace eastsim {

std::string Study::why_no_rows(const std::string& table) const {
  return table == "libraries" ? "the run was too short to need a library" : "";
}

Parameters ensemble_parameters(double default_replicas) {
  std::vector<std::string> names{"auto"};
  for (const Engine& engine : engines()) names.push_back(engine.name);
  Parameters all{
      {"replicas", Kind::count,
       "The number of independent runs at each point, from which the error bars come", 1,
       kMostReplicas, default_replicas},
      {.name = "engine",
       .kind = Kind::choice,
       .help = "The default, auto, takes the fastest exact algorithm for each point. doubling and "
               "replay are approximate, and reach far lower eps on the East chain",
       .words = names}};
  all.push_back(
      {"independent", Kind::toggle,
       "Draw other random numbers for every rule, size and start. Without this, runs with "
       "one seed and one eps share their starting spins, and their results are correlated. "
       "--sweep implies it"});
  for (const EngineOption& option : engine_options()) all.push_back(option.parameter);
  all.push_back({"no-fold", Kind::toggle,
                 "Perform every flip. Otherwise the tree and lanes engines skip, exactly, flips "
                 "that are undone at once"});
  return all;
}

}  // namespace eastsim
