#include "experiments/persistence_map.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <bit>
#include <cmath>
#include <set>

#include "experiments/spin_sweep.hpp"
#include "figures/panels.hpp"
#include "figures/pictures.hpp"

namespace eastsim {

void ask_for_map(Point& point) {
  constexpr std::uint32_t kLongestEdge = 128;
  const core::Lattice lattice = point.setup.spin_job().lattice;
  if (lattice.is_square())
    measure<core::FlippedCorner>(point).edge = std::min(lattice.circumference(), kLongestEdge);
}

void PersistenceMap::add(Tallies tallies) {
  const Tallies counted = tallies.first(point_.setup.counted_tallies());
  if (first_.empty()) first_.assign(counted.begin(), counted.end());
}

void PersistenceMap::report(Output& out) const {
  const core::SpinJob job = point_.setup.spin_job();
  const auto& corner = job.get<core::FlippedCorner>();
  if (corner.edge == 0) return;
  Rows& table = out.open("map", {"eps", "t", "x", "y", "persistent"});
  if (first_.empty()) return;
  const auto* words = reinterpret_cast<const std::uint64_t*>(first_.data());
  std::vector<double> flipped(job.schedule.samples);
  for (std::uint32_t sample = 0; sample < flipped.size(); ++sample) {
    for (std::size_t i = corner.row(sample, 0); i < corner.row(sample + 1, 0); ++i)
      flipped[sample] += std::popcount(words[i]);
  }
  // Either nothing has flipped yet, or this is another shard's replica, which keeps no picture.
  if (flipped.back() == 0) return;
  std::set<std::uint32_t> samples;
  for (const double share : {0.25, 0.5, 0.75}) {
    const auto nearest = std::ranges::min_element(flipped, {}, [&](double count) {
      return std::abs(count - share * corner.edge * corner.edge);
    });
    samples.insert(static_cast<std::uint32_t>(nearest - flipped.begin()));
  }
  for (const std::uint32_t sample : samples) {
    for (std::uint32_t y = 0; y < corner.edge; ++y) {
      for (std::uint32_t x = 0; x < corner.edge; ++x) {
        table.add({{"eps", point_.value},
                   {"t", job.schedule.times[sample]},
                   {"x", x},
                   {"y", y},
                   {"persistent", 1 - core::bit_at(words + corner.row(sample, y), x)}});
      }
    }
  }
}

void add_map_figures(const std::vector<Table>& tables, plot::Figures& all) {
  using namespace plot;
  const Table* map = table_if(tables, "map");
  if (map == nullptr) return;
  add_each(all, *map, "eps", [](const Group& point) {
    const auto edge = static_cast<std::size_t>(std::ranges::max(point.table.numbers("x"))) + 1;
    std::vector<Panel> panels;
    for (const Group& time : groups(point.table, "t", "*t*")) {
      Image image(edge, edge);
      for (const Datum& site : data_of(time.table.where("persistent", 1.0), "x", "y"))
        image.set(static_cast<std::size_t>(site.x), static_cast<std::size_t>(site.y), Ink::dark);
      panels.push_back(square_panel(std::move(image), time.title));
      panels.back().curves = {ink_in_key(Ink::dark, "not yet flipped")};
    }
    return row_of_squares(std::move(panels));
  });
}

}  // namespace eastsim
