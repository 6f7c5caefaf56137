#include "experiments/trajectory/figures.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "figures/binning.hpp"
#include "figures/panels.hpp"
#include "figures/pictures.hpp"

namespace eastsim::plot {
namespace {

const std::string& digits_in(const Table& frames, std::size_t row, const char* column) {
  return std::get<std::string>(frames.cell(row, column));
}

/// Time runs to the right, and each frame is a column of the picture.
Figure space_time_figure(const Table& frames) {
  constexpr std::size_t kMostColumns = 4096;
  const std::size_t sites = digits_in(frames, 0, "spins").size();
  const std::size_t count = frames.rows.size();
  Image image(std::min(count, kMostColumns), sites);
  for (std::size_t column = 0; column < image.width; ++column) {
    const std::string& spins = digits_in(frames, column * count / image.width, "spins");
    for (std::size_t site = 0; site < sites; ++site)
      image.set(column, site, spins[site] == '1' ? Ink::dark : Ink::blank);
  }
  Panel panel{{kTime, false, 0, frames.number(count - 1, "t")},
              {"site", false, 0, static_cast<double>(sites)}};
  panel.image = std::move(image);
  panel.curves = {ink_in_key(Ink::dark, "up-spin")};
  Figure figure{{}, {panel}, kPageWidth, 3};
  figure.note_selection(kMostColumns, count, "frames");
  return figure;
}

Panel snapshot_panel(const Table& frames, std::size_t frame) {
  const std::size_t edge = digits_in(frames, 0, "spins").size();
  Image image(edge, edge);
  for (std::size_t y = 0; y < edge; ++y) {
    const std::string& spins = digits_in(frames, frame * edge + y, "spins");
    const std::string& flipped = digits_in(frames, frame * edge + y, "flipped");
    for (std::size_t x = 0; x < edge; ++x)
      image.set(x, y, spins[x] == '1' ? Ink::dark : flipped[x] == '1' ? Ink::light : Ink::blank);
  }
  Panel panel =
      square_panel(std::move(image), "*t* = " + short_number(frames.number(frame * edge, "t")));
  panel.curves = {ink_in_key(Ink::dark, "up-spin"), ink_in_key(Ink::light, "has flipped")};
  return panel;
}

/// The first frame, the last, and two between them. Those are where a third and two thirds of the
/// sites that flip at all have done so.
std::vector<Panel> snapshots_of(const Table& frames, std::size_t count) {
  std::vector<double> flipped(count);
  for (std::size_t row = 0; row < frames.rows.size(); ++row)
    flipped[row * count / frames.rows.size()] +=
        static_cast<double>(std::ranges::count(digits_in(frames, row, "flipped"), '1'));
  std::vector<std::size_t> chosen{0};
  for (const double share : {1 / 3.0, 2 / 3.0}) {
    const auto reached = static_cast<std::size_t>(
        std::ranges::lower_bound(flipped, share * flipped.back()) - flipped.begin());
    if (const std::size_t frame = std::max(reached, chosen.back() + 1); frame + 1 < count)
      chosen.push_back(frame);
  }
  chosen.push_back(count - 1);
  std::vector<Panel> panels;
  panels.reserve(chosen.size());
  for (const std::size_t frame : chosen) panels.push_back(snapshot_panel(frames, frame));
  return panels;
}

void add_pictures(const Table& frames, const Table& summary, Figures& all) {
  if (frames.rows.empty()) return;
  const double dimension = summary.number(0, "dimension");
  const bool is_graph = std::isnan(dimension);
  const std::size_t edge = digits_in(frames, 0, "spins").size();
  const auto add = [&](const char* name, const std::function<Figure(const Table&)>& make) {
    const auto make_and_note = [&](const Group& point) {
      Figure figure = make(point.table);
      if (is_graph)
        figure.omissions.emplace_back(
            "draws the sites in the order of their numbers, so it does not show which are "
            "neighbours");
      if (dimension == 3) figure.omissions.emplace_back("shows the plane z = 0");
      if (static_cast<double>(edge) < summary.number(0, "sites"))
        figure.omissions.push_back(fmt::format("shows only the first {} sites{}", edge,
                                               dimension > 1 ? " of each side" : ""));
      return figure;
    };
    add_each(all, frames, "eps", make_and_note, name);
  };
  if (dimension == 1 || is_graph) return add("spacetime", space_time_figure);
  add("snapshots", [&](const Table& point) {
    return row_of_squares(snapshots_of(point, point.rows.size() / edge));
  });
  add("animation", [&](const Table& point) {
    Figure figure = row_of_squares({snapshot_panel(point, 0)});
    for (std::size_t frame = 0; frame < point.rows.size() / edge; ++frame) {
      Panel panel = snapshot_panel(point, frame);
      figure.frames.push_back({panel.x.label, std::move(*panel.image)});
    }
    return figure;
  });
}

Figure distributions_figure(const std::vector<Table>& tables) {
  std::vector<std::string> omissions;
  const auto panel_of = [&](const char* table, const char* label) {
    return distribution_panel(table_named(tables, table), label, omissions);
  };
  Figure figure = stacked("distributions", {panel_of("persistence", "persistence, per ln *t*"),
                                            panel_of("exchange", "exchange, per ln *t*")});
  figure.omissions = omissions;
  return figure;
}

}  // namespace

Figures trajectory_figures(const std::vector<Table>& tables) {
  Figures all;
  add_pictures(table_named(tables, "frames"), table_named(tables, "summary"), all);
  if (!table_named(tables, "persistence").rows.empty()) all.push_back(distributions_figure(tables));
  return all;
}

}  // namespace eastsim::plot
