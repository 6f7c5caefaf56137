#include "report/figures.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <map>

#include "report/panels.hpp"
#include "report/pictures.hpp"
#include "theory/scales.hpp"

namespace eastsim::plot {
namespace {

Figure relaxation_figure(const Table& relaxation) {
  if (is_large_sweep(relaxation, "eps")) {
    const auto part = [&](const char* column, const char* label) {
      return sweep_panel(relaxation, "t", column, {kTime, true}, {label, false, -0.03, 1.03});
    };
    return stacked("relaxation", {part("P1", "{/:Italic P}_1"), part("C", "{/:Italic C}"),
                                  part("P0", "{/:Italic P}_0")});
  }
  Panel panel = sweep_panel(relaxation, "t", "P1", {kTime, true},
                            {"relaxation function", false, -0.03, 1.03});
  for (const Group& group : groups(relaxation, "eps", "ε")) {
    panel.curves.push_back(group.curve("t", "C", Mark::line));
    panel.curves.push_back(group.curve("t", "P0", Mark::dashes));
  }
  panel.explain(Mark::points, "{/:Italic P}_1");
  panel.explain(Mark::line, "{/:Italic C}");
  panel.explain(Mark::dashes, "{/:Italic P}_0");
  return {"relaxation", {panel}};
}

Panel relaxation_time_panel(const Table& summary, const Table* fit) {
  Panel panel{{"1/{/:Italic T}"}, {"relaxation time τ", true}, {}, "top left"};
  std::vector<Datum> times = data_of(summary, "eps", "tau");
  for (Datum& d : times) d.x = -std::log(d.x);
  panel.curves.push_back({times, Mark::points, colour(0, 2), "measured"});
  if (fit == nullptr || fit->rows.empty()) return panel;
  Curve line{{},
             Mark::line,
             colour(1, 2),
             fmt::format("exp({{/:Italic a + b/T + c/T}}^2), {{/:Italic c}} = {:.2f} ± {:.2f}",
                         fit->number(0, "c"), fit->number(0, "c_err"))};
  Curve paper{{},
              Mark::dashes,
              "#000000",
              fmt::format("exp({:.2f}/{{/:Italic T}}^2), the paper", fit->number(0, "c_paper"))};
  Curve proved{{},
               Mark::dots,
               "#000000",
               fmt::format("exp({:.2f}/{{/:Italic T}}^2), proved for {{/:Italic T}} → 0",
                           fit->number(0, "c_proved"))};
  const auto [first, last] = std::ranges::minmax(times, {}, &Datum::x);
  for (int i = 0; i <= 50; ++i) {
    const double x = std::lerp(first.x, last.x, i / 50.0);
    line.data.push_back(
        {x, std::exp(fit->number(0, "a") + x * (fit->number(0, "b") + x * fit->number(0, "c")))});
    paper.data.push_back({x, std::exp(fit->number(0, "c_paper") * x * x)});
    proved.data.push_back({x, std::exp(fit->number(0, "c_proved") * x * x)});
  }
  panel.curves.insert(panel.curves.end(), {line, paper, proved});
  return panel;
}

Panel mobility_panel(const Table& mobility) {
  Panel panel{{"share of the time spent up, {/:Italic m}", true},
              {"{/:Italic m P}({/:Italic m}; {/:Italic t})", true}};
  for (const Group& group : groups(mobility, "t", "{/:Italic t}", 3)) {
    Curve& curve = panel.curves.emplace_back(group.titled("m", "P", Mark::points));
    for (std::size_t row = 0; row < curve.data.size(); ++row) {
      const double width =
          std::log(group.table.number(row, "m_high") / group.table.number(row, "m_low"));
      curve.data[row].y /= width;
      curve.data[row].error /= width;
    }
  }
  return panel;
}

/// Up to four times near the middle of a plateau, where the theory applies; or else any four.
std::vector<Group> plateau_times(const Table& domains, double eps) {
  std::map<double, std::pair<double, double>> nearest;
  for (const double time : domains.numbers("t")) {
    const double nu = theory::log_time(eps, time);
    if (!(nu > 0) || !std::isfinite(nu)) continue;
    const double offset = std::abs(nu - std::floor(nu) - 0.5);
    if (offset > 0.25) continue;
    std::pair<double, double>& best =
        nearest.try_emplace(std::floor(nu), offset, time).first->second;
    best = std::min(best, {offset, time});
  }
  while (nearest.size() > 4) nearest.erase(nearest.begin());
  Table chosen{domains.name, domains.columns};
  for (const auto& plateau : nearest) {
    std::ranges::copy(domains.where("t", plateau.second.second).rows,
                      std::back_inserter(chosen.rows));
  }
  if (!chosen.rows.empty()) return groups(chosen, "t", "{/:Italic t}");
  std::vector<Group> any = groups(domains, "t", "{/:Italic t}", 4);
  // At eps = 0 the theory holds at every time.
  for (Group& group : any) {
    if (eps != 0) std::ranges::replace(group.table.columns, std::string("P_theory"), std::string());
  }
  return any;
}

/// At a few fixed times, with the waiting time as the parameter.
Figure fluctuation_dissipation_figure(const Group& point) {
  Panel panel{
      {"{/:Italic C}({/:Italic t}, {/:Italic t}_w) / {/:Italic C}({/:Italic t}, {/:Italic t})",
       false, 0, 1.02},
      {"{/:Italic T}χ({/:Italic t}, {/:Italic t}_w) / {/:Italic C}({/:Italic t}, {/:Italic t})",
       false, 0}};
  for (const Group& time : plateau_times(point.table, point.value)) {
    Curve curve = time.titled("C_scaled", "chi_scaled", Mark::points);
    panel.curves.insert(panel.curves.end(), {{curve.data, Mark::line, curve.colour}, curve});
  }
  if (std::ranges::none_of(point.table.numbers("chi"),
                           [](double chi) { return std::isfinite(chi); }))
    return lone({});
  const Panel magnified = panel;
  panel.curves.push_back({{{0, 1}, {1, 0}}, Mark::dashes, "#000000", "equilibrium"});
  Figure figure = lone(panel);
  // After a deep quench the response is of order eps, and could not be told from the axis.
  if (std::ranges::none_of(point.table.numbers("chi_scaled"),
                           [](double chi) { return chi > 0.1; })) {
    figure.panels.push_back(magnified);
    figure.panels[0].place = {0.17, 0.75, 0.58, 0.95};
    figure.panels[1].place = {0.17, 0.75, 0.08, 0.45};
    figure.height *= 2;
  }
  return figure;
}

}  // namespace

Figures quench_figures(const std::vector<Table>& tables) {
  Figures all;
  const Table& density = table_named(tables, "density");
  Panel panel =
      sweep_panel(density, "t", "density", {kTime, true}, {"density of up-spins", false, 0});
  for (const Group& group : sweep_groups(panel, density)) {
    Curve& theory = panel.curves.emplace_back(group.curve("t", "mean_length_theory", Mark::line));
    for (Datum& d : theory.data) d.y = 1 / d.y;
  }
  if (std::ranges::any_of(density.numbers("mean_length_theory"), [](double d) { return d > 0; }))
    panel.explain(Mark::line, "theory");
  all.push_back({"density", {panel}});
  all.push_back({"staircase", {staircase_panel(density)}});
  add_each(all, table_named(tables, "domains"), "eps", [](const Group& group) {
    return lone(family_panel(plateau_times(group.table, group.value), "d", "P",
                             {"domain length {/:Italic d}", false, 0},
                             {"{/:Italic P}({/:Italic d})", false, 0}));
  });
  add_each(all, table_named(tables, "twotime"), "eps",
           [](const Group& group) { return lone(two_time_panel(group.table)); });
  add_each(all, table_named(tables, "twotime"), "eps", fluctuation_dissipation_figure, "response");
  return all;
}

Figures superdomain_figures(const std::vector<Table>& tables) {
  Figures all;
  const Table& superdomain = table_named(tables, "superdomain");
  all.push_back({"superdomain", {persistence_panel(superdomain)}});
  add_each(all, table_named(tables, "lengths"), "ratio", [](const Group& group) {
    return lone(family_panel(groups(group.table, "dr", "{/:Italic d}_r", 4), "length", "P",
                             {"superdomain length ε{/:Italic d}", false, 0},
                             {"probability density", true}));
  });
  add_each(all, table_named(tables, "cascade"), "ratio",
           [](const Group& group) { return cascade_figure({}, group.table); });
  return all;
}

Panel staircase_panel(const Table& density) {
  Panel panel = sweep_panel(density, "nu", "mean_length", {"ν = {/:Italic T} ln {/:Italic t}"},
                            {"mean domain length"});
  // All eps share one staircase, whose steps are at whole nu.
  Curve stairs{{}, Mark::line, "#000000", "theory"};
  std::vector<Datum> levels = data_of(density, "nu", "mean_length_theory");
  std::erase_if(levels, [](const Datum& d) { return !std::isfinite(d.x + d.y); });
  std::ranges::sort(levels, {}, &Datum::x);
  for (const Datum& level : levels) {
    if (!stairs.data.empty() && stairs.data.back().y != level.y) {
      const double step = std::ceil(level.x - 1e-9) - 1;
      stairs.data.push_back({step, stairs.data.back().y});
      stairs.data.push_back({step, level.y});
    }
    stairs.data.push_back(level);
  }
  panel.curves.push_back(stairs);
  return panel;
}

Panel two_time_panel(const Table& two_time) {
  return family_panel(groups(two_time, "tw", "{/:Italic t}_w"), "t", "C", {kTime, true},
                      {"{/:Italic C}({/:Italic t}, {/:Italic t}_w)", false, 0});
}

Panel passage_panel(const Table& passage) {
  Panel panel{{"distance {/:Italic d}", true}, {"mean first passage time", true}};
  for (const Group& group : sweep_groups(panel, passage)) {
    Group down = group;
    Group up = group;
    down.table = group.table.where("flip", "down");
    up.table = group.table.where("flip", "up");
    if (!down.table.rows.empty()) up.title.clear();
    for (const auto& [series, line] : {std::pair{&down, Mark::line}, {&up, Mark::dashes}}) {
      if (series->table.rows.empty()) continue;
      panel.curves.push_back(series->curve("d", "mean", line));
      panel.curves.push_back(series->titled("d", "mean", Mark::points));
    }
  }
  panel.explain(Mark::line, "down-flip");
  panel.explain(Mark::dashes, "up-flip");
  return panel;
}

Panel persistence_panel(const Table& superdomain) {
  Panel panel{{"{/:Italic d}_r", false, 0}, {"persistence and response", false, 0, 1.03}};
  for (const Group& group : sweep_groups(panel, superdomain, "ratio", "ε_0/ε")) {
    panel.curves.push_back(group.titled("dr", "P1", Mark::points));
    panel.curves.push_back(group.curve("dr", "P0", Mark::line));
    panel.curves.push_back(group.curve("dr", "response", Mark::dashes));
  }
  panel.explain(Mark::points, "{/:Italic P}_1");
  panel.explain(Mark::line, "{/:Italic P}_0");
  panel.explain(Mark::dashes, "response");
  return panel;
}

Figure comparison_figure(std::string name, const Table& comparison, const Table& predictions) {
  Panel inset{{kTime, true},     {"{/:Italic P}_1", false, 0, 1}, {},  "",
              {"set ytics 0.5"}, {{0.24, 0.52, 0.64, 0.88}},      true};
  inset.curves.push_back(
      {data_of(comparison, "t", "C"), Mark::bold_line, "#999999", "{/:Italic C}, simulated"});
  inset.curves.push_back(
      {data_of(comparison, "t", "P1"), Mark::bold_line, "#000000", "{/:Italic P}_1, simulated"});
  for (const std::string flip : {"down", "up"}) {
    for (const std::string average : {"mean", "log"}) {
      inset.curves.push_back(
          {data_of(predictions.where("flip", flip).where("average", average), "t", "P1"),
           flip == "up" ? Mark::dashes : Mark::line, colour(average == "log" ? 1 : 0, 2),
           flip + "-flips, mean " + (average == "log" ? "log time" : "time")});
    }
  }
  const std::vector<double> times = comparison.numbers("t");
  inset.x.low = std::min(1.0, times.back() / 10);
  Panel main{inset.x, {"−ln {/:Italic P}_1", true}, inset.curves, "bottom right"};
  main.place = {0.14, 0.96, 0.14, 0.92};
  main.curves.push_back({data_of(comparison, "t", "P1"), Mark::points});
  for (Curve& curve : main.curves) {
    // The correlation's noise would fill the plot once it has decayed.
    std::erase_if(curve.data, [](const Datum& d) { return d.y < 3 * d.error; });
    for (Datum& d : curve.data) d = {d.x, -std::log(d.y), d.error / d.y};
  }
  inset.commands.emplace_back("set xtics 1000; set format x '10^{%L}'; unset mxtics");
  return {std::move(name), {main, inset}, 6, 4.4};
}

Figures equilibrium_figures(const std::vector<Table>& tables) {
  const Table& relaxation = table_named(tables, "relaxation");
  const Table& summary = table_named(tables, "summary");
  Figures all;
  all.push_back(relaxation_figure(relaxation));
  all.push_back({"chi4", {sweep_panel(relaxation, "t", "chi4", {kTime, true}, {"χ_4", true})}});
  if (summary.rows.size() > 1)
    all.push_back({"tau", {relaxation_time_panel(summary, table_if(tables, "fit"))}});
  return all;
}

Figures passage_figures(const std::vector<Table>& tables) {
  return {{"passage", {passage_panel(table_named(tables, "passage"))}}};
}

Figures history_figures(const std::vector<Table>& tables) {
  Figures all;
  add_each(all, table_named(tables, "history"), "eps",
           [](const Group& group) { return history_figure({}, group.table); });
  add_each(all, table_named(tables, "mobility"), "eps",
           [](const Group& group) { return lone(mobility_panel(group.table)); });
  return all;
}

Figures comparison_figures(const std::vector<Table>& tables) {
  Figures all;
  add_each(all, table_named(tables, "comparison"), "eps", [&](const Group& group) {
    return comparison_figure({}, group.table,
                             table_named(tables, "predictions").where("eps", group.value));
  });
  return all;
}

}  // namespace eastsim::plot
