#include "model/small_system.hpp"

namespace eastsim {

Translation::Translation(std::uint32_t sites, const core::AxisBlocks& axis)
    : stride_(axis.stride), back_(axis.length - axis.stride) {
  for (std::uint32_t site = 0; site < sites; ++site) {
    if (site % axis.length >= back_) wrapping_ |= 1U << site;
  }
}

SmallSystem::SmallSystem(const core::Lattice& lattice, const core::Rule& rule)
    : lattice_(lattice), rule_(rule), sites_(lattice.sites) {
  link_along_axes();
}

void SmallSystem::link_along_axes() {
  constexpr std::uint32_t kOneBehind = 1;
  constexpr std::uint32_t kOneAhead = 4;
  for (std::uint32_t code = 0; code < kOneAhead * kOneAhead; ++code)
    mobilities_.push_back(rule_.flip_rate(true, 1, code % kOneAhead, code / kOneAhead));
  for (std::uint32_t site = 0; site < lattice_.sites; ++site) {
    for (std::uint32_t axis = 0, stride = 1; axis < lattice_.dimension;
         ++axis, stride *= lattice_.side) {
      const std::uint32_t place = site / stride % lattice_.side;
      const core::Neighbours others = lattice_.neighbours(site, place, stride);
      if (lattice_.periodic || place > 0) {
        sites_[site].influences.push_back({others.behind, kOneBehind});
      } else {
        sites_[site].from_walls += kOneBehind;
      }
      if (lattice_.periodic || place + 1 < lattice_.side)
        sites_[site].influences.push_back({others.ahead, kOneAhead});
    }
  }
}

std::uint32_t SmallSystem::code(std::uint32_t spins, std::uint32_t site) const {
  std::uint32_t sum = sites_[site].from_walls;
  for (const auto [neighbour, part] : sites_[site].influences)
    sum += (spins >> neighbour & 1) * part;
  return sum;
}

std::vector<Translation> SmallSystem::translations() const {
  std::vector<Translation> all;
  if (!lattice_.periodic) return all;
  lattice_.for_each_axis(
      [&](const core::AxisBlocks& axis) { all.emplace_back(lattice_.sites, axis); });
  return all;
}

}  // namespace eastsim
