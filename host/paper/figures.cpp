#include "paper/figures.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "experiments/comparison/figures.hpp"
#include "experiments/history/figures.hpp"
#include "experiments/passage/figures.hpp"
#include "experiments/quench/figures.hpp"
#include "experiments/superdomain/figures.hpp"
#include "figures/captions.hpp"
#include "figures/pictures.hpp"
#include "model/scales.hpp"

namespace eastsim::paper {
namespace {

using namespace plot;

/// The paper's f is only a sketch: it starts as its argument, and tends to 1.
double sketched_scaling(double distance) { return distance / (1 + distance); }

/// Draws the table of `theory barrier --path`.
Figure paths_figure(std::string name, const Table& paths) {
  Panel panel{{"site", false, -1}, {"flips", false, kNone, 1}, {}, KeyPlace::below};
  Curve down = boxes(Mark::box, "#999999", "down");
  Curve up = boxes(Mark::filled_box, colour(0, 2), "up");
  Curve highest = boxes(Mark::filled_box, colour(1, 2), "barrier");
  Curve clamped = boxes(Mark::filled_box, "#000000", "clamped");
  double left = 0;
  for (const Group& path : groups(paths, "d", "*d*")) {
    const double height = path.table.number(0, "height");
    panel.labels.push_back(
        {left + path.value / 2, 1.2, fmt::format("*h*({}) = {}", path.value, height)});
    for (std::size_t step = 0; step < path.table.rows.size(); ++step) {
      const auto& spins = std::get<std::string>(path.table.cell(step, "configuration"));
      Curve& excited = path.table.number(step, "excited") == height ? highest : up;
      const double y = -static_cast<double>(step);
      for (std::size_t site = 0; site < spins.size(); ++site) {
        const double x = left + static_cast<double>(site);
        (site == 0            ? clamped
         : spins[site] == '1' ? excited
                              : down)
            .data.push_back({x, y + 0.4, y - 0.4, 0.8});
        if (step == 0) panel.x.ticks.push_back({x, std::to_string(site)});
      }
    }
    left += path.value + 2.5;
  }
  const double flips = std::ranges::max(paths.numbers("step"));
  panel.x.high = left - 1.5;
  panel.y = {"flips", false, -flips - 0.8, 1.9};
  add_boxes(panel, {clamped, up, highest, down});
  for (int step = 0; step <= flips; ++step)
    panel.y.ticks.push_back({-1.0 * step, std::to_string(step)});
  panel.frame = Frame::none;
  return {std::move(name), {panel}, kColumnWidth, 2.6};
}

Figure domain_lengths(const Data& data) {
  Panel main{{"domain length *d*", false, 0.5, 16.5},
             {"*P_n*(*d*)", false, 0, 0.55},
             {},
             KeyPlace::below,
             {{0.16, 0.97, 0.16, 0.97}}};
  Panel inset{{"*x*", false, 0.8, 4}, {"2^{*n*−1}*P_n*", false, 0, 1.05}, {},
              KeyPlace::none,         {{0.58, 0.93, 0.58, 0.93}},         true};
  inset.x.step = 1;
  inset.y.step = 0.5;
  for (const Group& stage : groups(data.at("coarsening")[0], "n", "*n*")) {
    if (stage.value <= 3) {
      const std::string shade = colour(static_cast<std::size_t>(stage.symbol), 4);
      main.curves.push_back({data_of(stage.table, "d", "P"), Mark::line, shade});
      main.curves.push_back(
          {data_of(stage.table, "d", "P"), Mark::open_points, shade, stage.title, stage.symbol});
    }
    if (stage.value == 0) continue;
    Curve& scaled = inset.curves.emplace_back(stage.curve("d", "P", Mark::line));
    std::erase_if(scaled.data, [](const Datum& d) { return d.y == 0; });
    const double unit = std::exp2(stage.value - 1);
    for (Datum& d : scaled.data) d = {d.x / unit, d.y * unit};
  }
  for (const Plateau& plateau : kPlateaus) {
    const Table simulated = table_named(data.at("domains"), "domains")
                                .where("eps", plateau.eps)
                                .where("t", plateau.time);
    const auto stage = static_cast<int>(plateau.stage);
    main.curves.push_back({data_of(simulated, "d", "P"), Mark::points,
                           colour(static_cast<std::size_t>(stage), 4), "", stage});
  }
  main.explain(Mark::open_points, "theory");
  main.explain(Mark::points, "simulation");
  Curve limit{data_of(data.at("scaling")[0], "x", "P"), Mark::bold_line};
  limit.data.insert(limit.data.begin(), {1, 0});
  inset.curves.push_back(limit);
  return {"fig2-domain-lengths", {main, inset}, kColumnWidth, 2.7};
}

Figure raw_passage(const Table& passage) {
  Panel panel = passage_panel(passage);
  for (const Group& group : groups(passage.where("flip", "down"), "eps", "ε")) {
    const Datum last = data_of(group.table, "d", "mean").back();
    if (last.x * group.value < 2) continue;
    panel.curves.push_back({{{last.x / 3, last.y / 3}, {last.x * 2, last.y * 2}},
                            Mark::dots,
                            "#000000",
                            group.symbol == 0 ? "slope 1" : ""});
  }
  return {"fig3-passage-times", {panel}};
}

Figure scaled_passage(const Table& passage, const Table& tenth) {
  Panel left{{"scaled distance ε*d*", true, 0.015, 12},
             {"ln (scaled time)"},
             {},
             KeyPlace::bottom_right,
             {{0.08, 0.49, 0.14, 0.96}}};
  for (const Group& group : groups(passage.where("flip", "down"), "eps", "ε")) {
    if (group.value > 0.2) continue;
    Curve curve = group.titled("d_scaled", "tau_scaled", Mark::points);
    for (Datum& d : curve.data) d.y = std::log(d.y);
    left.curves.push_back(curve);
    left.curves.push_back({curve.data, Mark::line, curve.colour});
  }
  Curve& sketch = left.curves.emplace_back(Curve{{}, Mark::dots, "#000000", "sketch of *f*"});
  for (int k = -18; k <= 11; ++k)
    sketch.data.push_back(
        {std::pow(10, k / 10.0), std::log(sketched_scaling(std::pow(10, k / 10.0)))});

  Panel right{{"ε, at ε*d* = 0.1", true, 0.004, 0.125},
              {"ln (scaled time)"},
              {},
              KeyPlace::bottom_left,
              {{0.58, 0.98, 0.14, 0.96}}};
  right.x.numbers = {0.005, 0.01, 0.02, 0.05, 0.1};
  right.y = {"ln (scaled time)", false, -3.3, -1.3};
  for (const std::string flip : {"down", "up"}) {
    const Table series = tenth.where("flip", flip);
    const std::string shade = colour(flip == "up" ? 1 : 0, 2);
    Curve of_logs{{}, Mark::points, shade, flip + ": mean log ± sd/2"};
    Curve of_means{{}, Mark::bold_line, shade, flip + ": log of mean"};
    for (std::size_t row = 0; row < series.rows.size(); ++row) {
      const double eps = series.number(row, "eps");
      const double power = time_power(eps);
      of_logs.data.push_back({eps, std::log(eps) + power * series.number(row, "mean_log"),
                              power * series.number(row, "sd_log") / 2});
      of_means.data.push_back({eps, std::log(series.number(row, "tau_scaled"))});
    }
    right.curves.insert(
        right.curves.end(),
        {of_logs, {of_logs.data, flip == "up" ? Mark::dashes : Mark::line, shade}, of_means});
  }
  return {"fig4-scaled-passage-times", {left, right}, kPageWidth, 3};
}

Figure persistence(const Table& superdomain) {
  const Table equilibrium = superdomain.where("ratio", 1.0);
  Panel main{{"*d*_r", false, 0, 4},
             {"persistence and response", false, 0, 1},
             {},
             KeyPlace::below,
             {{0.16, 0.97, 0.16, 0.97}}};
  main.curves.push_back({data_of(equilibrium, "dr", "P0"), Mark::bold_line, "#AAAAAA", "*P*_0"});
  main.curves.push_back({data_of(equilibrium, "dr", "P1"), Mark::line, "#000000", "*P*_1"});
  for (const double ratio : {0.95, 1.05}) {
    const std::vector<Datum> response =
        data_of(superdomain.where("ratio", ratio), "dr", "response");
    const std::string shade = colour(ratio > 1 ? 1 : 0, 2);
    main.curves.push_back(
        {response, Mark::dashes, shade, fmt::format("response, ε_0/ε = {}", ratio)});
    if (ratio > 1) main.curves.push_back({response, Mark::points, shade});
  }
  Panel inset{{"scaled time", false, 0, 1.05},
              {"*g* (sketch)", false, 0, 1},
              {},
              KeyPlace::none,
              {{0.6, 0.92, 0.62, 0.92}},
              true};
  inset.x.step = inset.y.step = 0.5;
  Curve& sketch = inset.curves.emplace_back(Curve{data_of(equilibrium, "dr", "P1"), Mark::line});
  for (Datum& d : sketch.data) d.x = sketched_scaling(d.x);
  return {"fig7-superdomain-persistence", {main, inset}, kColumnWidth, 2.7};
}

}  // namespace

std::vector<Figure> figures(const Data& data) {
  const Table passage = joined(data, "passage");
  const std::vector<Table>& superdomain = data.at("superdomain");
  std::vector<Figure> all{
      paths_figure("fig1-barrier-paths", data.at("paths")[0]),
      domain_lengths(data),
      raw_passage(passage),
      scaled_passage(passage, joined(data, "tenth")),
      cascade_figure("fig5-cascade", table_named(superdomain, "cascade").where("ratio", 1.0)),
      history_figure("fig6-history", data.at("history")[0]),
      persistence(superdomain[0]),
      comparison_figure("fig8-comparison", data.at("comparison")[0], data.at("comparison")[1]),
      {"fig9-staircase", {staircase_panel(data.at("staircase")[0])}},
      {"fig10-ageing",
       {two_time_panel(table_named(data.at("domains"), "twotime").where("eps", 1e-4))}}};
  const auto ring_of = [&](const char* step, const char* rest) {
    const Table& summary = table_named(data.at(step), "summary");
    return "East model, 1D, " + size_text(summary.numbers("sites"), 1) + rest;
  };
  const auto at_its_eps = [&](const char* step) {
    return ring_of(step, ", ε = ") + short_number(data.at(step)[0].number(0, "eps"));
  };
  const std::string chain = "East model, 1D, open chain";
  const std::array<std::string, 10> captions{chain,
                                             ring_of("domains", ", from *T* = ∞"),
                                             chain,
                                             chain,
                                             "Superdomain model",
                                             at_its_eps("history"),
                                             "Superdomain model, 10^5 superdomains",
                                             at_its_eps("equilibrium"),
                                             ring_of("staircase", ", from *T* = ∞"),
                                             ring_of("domains", ", from *T* = ∞, ε = 10^{-4}")};
  for (std::size_t i = 0; i < all.size(); ++i) all[i].caption = captions.at(i);
  return all;
}

}  // namespace eastsim::paper
