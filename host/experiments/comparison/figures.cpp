#include "experiments/comparison/figures.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "figures/panels.hpp"

namespace eastsim::plot {

Figures comparison_figures(const std::vector<Table>& tables) {
  Figures all;
  add_each(all, table_named(tables, "comparison"), "eps", [&](const Group& group) {
    return comparison_figure({}, group.table,
                             table_named(tables, "predictions").where("eps", group.value));
  });
  return all;
}

Figure comparison_figure(std::string name, const Table& comparison, const Table& predictions) {
  Panel inset{{kTime, true},  {"*P*_1", false, 0, 1},   {},
              KeyPlace::none, {{0.3, 0.56, 0.7, 0.94}}, true};
  inset.y.step = 0.5;
  inset.curves.push_back(
      {data_of(comparison, "t", "C"), Mark::bold_line, "#999999", "*C*, simulated"});
  inset.curves.push_back(
      {data_of(comparison, "t", "P1"), Mark::bold_line, "#000000", "*P*_1, simulated"});
  for (const std::string flip : {"down", "up"}) {
    if (predictions.where("flip", flip).rows.empty()) continue;
    for (const std::string average : {"mean", "log"}) {
      inset.curves.push_back(
          {data_of(predictions.where("flip", flip).where("average", average), "t", "P1"),
           flip == "up" ? Mark::dashes : Mark::line, colour(average == "log" ? 1 : 0, 2),
           flip + "-flips, mean " + (average == "log" ? "log time" : "time")});
    }
  }
  const std::vector<double> times = comparison.numbers("t");
  // A very cold curve is sampled only from where it begins to fall.
  inset.x.low = times.front() > 1e12 ? times.front() : std::min(1.0, times.back() / 10);
  Panel main{inset.x, {"−ln *P*_1", true}, inset.curves};
  main.place = {0.18, 0.96, 0.15, 0.98};
  main.curves.push_back({data_of(comparison, "t", "P1"), Mark::points});
  for (Curve& curve : main.curves) {
    // The correlation's noise would fill the plot once it has decayed.
    std::erase_if(curve.data, [](const Datum& d) { return d.y < 3 * d.error; });
    for (Datum& d : curve.data) d = {d.x, -std::log(d.y), d.error / d.y};
  }
  // Exponents of three digits leave room for fewer numbers.
  const double numbers = times.back() < 1e100 ? 4 : 2.5;
  inset.x.step =
      std::pow(10, std::max(3.0, std::ceil(std::log10(times.back() / inset.x.low) / numbers)));
  return {std::move(name), {main, inset}, kColumnWidth, 2.9};
}

}  // namespace eastsim::plot
