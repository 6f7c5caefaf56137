#include "model/blocking.hpp"

#include <vector>

#include "eastsim/core/model/axis.hpp"

namespace eastsim {

Blocked blocked_in(const core::Lattice& lattice, const core::Rule& rule, const std::uint64_t* up) {
  if (rule.softness > 0) return {};
  std::vector<core::Axis> axes;
  lattice.for_each_axis(
      [&](const core::AxisBlocks& blocks) { axes.push_back(core::Axis::of(blocks)); });
  std::vector<std::uint8_t> contributors(lattice.sites);
  std::vector<std::uint32_t> turned_up;
  const auto contribute = [&](std::uint32_t site, std::uint32_t count) {
    if (count != 0 && ++contributors[site] == rule.threshold && core::bit_at(up, site) == 0)
      turned_up.push_back(site);
  };
  // A site is turned up once, and then tells each neighbour once.
  core::for_each_set(up, lattice.words(), [&](std::uint32_t up_spin) {
    for (turned_up.push_back(up_spin); !turned_up.empty();) {
      const std::uint32_t site = turned_up.back();
      turned_up.pop_back();
      for (const core::Axis& axis : axes) {
        contribute(axis.ahead(site), rule.contributors(1, 0));
        contribute(axis.behind(site), rule.contributors(0, 1));
      }
    }
  });
  Blocked blocked;
  for (std::uint32_t site = 0; site < lattice.sites; ++site) {
    if (contributors[site] < rule.threshold)
      ++(core::bit_at(up, site) != 0 ? blocked.up : blocked.down);
  }
  return blocked;
}

}  // namespace eastsim
