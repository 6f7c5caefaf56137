#include "paper/recipe.hpp"

#include <algorithm>
#include <cmath>

namespace eastsim::paper {

std::vector<Step> recipe(bool full_scale) {
  const auto either = [full_scale](const char* quick, const char* full) {
    return std::string(full_scale ? full : quick);
  };
  const std::string samples = either(" --replicas 400", " --replicas 1200");
  const std::string near = "1..6,8,10,12,16,20,24,32";
  std::vector<Step> steps{
      {"paths", "Figure 1", "theory barrier --distances 1..4 --path"},
      {"barriers", "Claims on barriers",
       "theory passage --eps 1e-4,1e-5 --distances 4,5 --flip down"},
      {"coarsening", "Figure 2", "theory coarsening --stages 8"},
      {"scaling", "Figure 2, inset", "theory scaling --x 1:4:81"},
      {"means", "Claims on the scaling limit", "theory coarsening --stages 20 --means"},
      {"means-1.5", "Claims on the scaling limit", "theory coarsening --stages 34 --a 1.5 --means"},
      {"domains", "Figures 2 and 10",
       "quench --eps 1e-4,1e-3 --sites 2^15 --nu-max 2.5 --waiting-times 0,100,1e6 --replicas " +
           either("32", "256")},
      {"staircase", "Figure 9",
       "quench --eps 1e-2,1e-3,1e-4 --sites 2^15 --per-decade 4 --replicas 2 " +
           either("--t-max 1e7,3.16228e10,1e12", "--nu-max 3.5")},
      {"passage-1", "Figures 3 and 4",
       "passage --eps 0.3,0.2,0.1 --distances " + near + either(",50,100", ",50,100,200") +
           samples},
      {"passage-2", "Figures 3 and 4",
       "passage --eps 0.05 --distances " + near + either(",50", ",50,70,100") + samples},
      {"passage-3", "Figures 3, 4 and 8",
       "passage --eps 0.02 --distances " + near + either("", ",40,50,64,80,100") + samples},
      {"tenth-1", "Figure 4, right", "passage --eps 0.1 --distances 1 --replicas 4000"},
      {"tenth-2", "Figure 4, right", "passage --eps 0.05 --distances 2 --replicas 4000"},
      {"tenth-3", "Figure 4, right", "passage --eps 0.02 --distances 5 --replicas 4000"},
      {"tenth-4", "Figure 4, right", "passage --eps 0.01 --distances 10 --replicas 4000"},
      {"tenth-5", "Figure 4, right", "passage --eps 0.005 --distances 20" + samples},
      {"superdomain", "Figures 5, 7 and 8",
       "superdomain --ratio 0.95,1,1.05 --size 1e5 --dr-max 4 --steps 20 --replicas " +
           either("100", "1e4")},
      {"no-regeneration", "Claims on superdomains",
       "superdomain --no-regeneration --dr 1 --replicas 100"},
      {"paste-all", "Claims on superdomains",
       "superdomain --ratio 1e4 --size 1e6 --dr 0.01 --replicas 16"},
      {"history", "Figure 6",
       "history --window 180 --intervals 7 --replicas 2 " +
           either("--eps 0.05 --sites 1024 --t-min 6.26e5 --t-max 1e7",
                  "--eps 0.02 --sites 512 --t-min 6.26e8 --t-max 1e10")},
      {"mobility", "Claims on P(m; t)",
       "history --eps 0.2 --sites 4096 --t-min 10 --t-max 1000 --intervals 2 --replicas 64"},
      {"equilibrium", "Figure 8",
       "equilibrium --eps 0.02 --t-min 1 --per-decade 4 " +
           either("--sites 2^15 --t-max 3e8 --replicas 4",
                  "--sites 2^17 --t-max 1e10 --replicas 3")},
      {"comparison", "Figure 8",
       "compare --equilibrium runs/equilibrium --passage runs/passage-3 --superdomain "
       "runs/superdomain"}};
  for (Step& step : steps) {
    if (!step.command.starts_with("theory")) step.command += " --out runs/" + step.name;
  }
  return steps;
}

Table joined(const Data& data, const std::string& prefix) {
  Table all;
  for (const auto& [name, tables] : data) {
    if (!name.starts_with(prefix)) continue;
    all.columns = tables.front().columns;
    all.rows.insert(all.rows.end(), tables.front().rows.begin(), tables.front().rows.end());
  }
  return all;
}

Table nearest_row(const Table& table, const std::string& column, double value) {
  const std::vector<double> values = table.numbers(column);
  const auto best =
      std::ranges::min_element(values, {}, [value](double x) { return std::abs(x - value); });
  return {
      table.name, table.columns, {table.rows.at(static_cast<std::size_t>(best - values.begin()))}};
}

}  // namespace eastsim::paper
