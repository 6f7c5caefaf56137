#include "model/small_system.hpp"

#include "eastsim/core/model/dependents.hpp"

namespace eastsim {

Translation::Translation(std::uint32_t sites, const core::AxisBlocks& axis)
    : stride_(axis.stride), back_(axis.length - axis.stride) {
  for (std::uint32_t site = 0; site < sites; ++site) {
    if (site % axis.length >= back_) wrapping_ |= 1U << site;
  }
}

SmallSystem::SmallSystem(const core::Lattice& lattice, const core::Rule& rule,
                         const std::uint32_t* graph)
    : lattice_(lattice), rule_(rule), sites_(lattice.sites) {
  if (rule.has_condition) {
    link_by_condition();
  } else if (lattice.is_graph()) {
    link_by_edges(graph);
  } else {
    link_along_axes();
  }
}

void SmallSystem::link(std::uint32_t site, const core::Offset& offset, std::uint32_t part) {
  const auto side = static_cast<int>(lattice_.side);
  std::uint32_t neighbour = 0;
  bool is_before = false;
  bool is_beyond = false;
  for (std::uint32_t axis = 0, stride = 1; axis < lattice_.dimension;
       ++axis, stride *= lattice_.side) {
    const int place = static_cast<int>(site / stride % lattice_.side) + offset.at(axis);
    is_before = is_before || place < 0;
    is_beyond = is_beyond || place >= side;
    neighbour += static_cast<std::uint32_t>((place % side + side) % side) * stride;
  }
  if (lattice_.periodic || (!is_before && !is_beyond)) {
    sites_[site].influences.push_back({neighbour, part});
  } else if (is_before) {
    sites_[site].from_walls += part;
  }
}

void SmallSystem::link_along_axes() {
  constexpr std::uint32_t kOneBehind = 1;
  constexpr std::uint32_t kOneAhead = 4;
  for (std::uint32_t code = 0; code < kOneAhead * kOneAhead; ++code)
    mobilities_.push_back(rule_.flip_rate(true, 1, code % kOneAhead, code / kOneAhead));
  for (std::uint32_t site = 0; site < lattice_.sites; ++site) {
    for (std::uint32_t axis = 0; axis < lattice_.dimension; ++axis) {
      core::Offset step{};
      step.at(axis) = -1;
      link(site, step, kOneBehind);
      step.at(axis) = 1;
      link(site, step, kOneAhead);
    }
  }
}

void SmallSystem::link_by_condition() {
  const core::Condition& condition = rule_.condition;
  for (std::uint32_t pattern = 0; pattern < condition.patterns(); ++pattern)
    mobilities_.push_back(rule_.softness + (condition.holds(pattern) ? 1 : 0));
  for (std::uint32_t site = 0; site < lattice_.sites; ++site) {
    for (std::uint32_t k = 0; k < condition.count; ++k)
      link(site, condition.offsets.at(k), 1U << k);
  }
}

void SmallSystem::link_by_edges(const std::uint32_t* graph) {
  for (std::uint32_t up = 0; up <= lattice_.greatest_degree; ++up)
    mobilities_.push_back(rule_.flip_rate(true, 1, up, 0));
  for (std::uint32_t site = 0; site < lattice_.sites; ++site) {
    core::GraphNeighbours(lattice_, graph)
        .for_each(site, [&](std::uint32_t neighbour, std::uint32_t part) {
          sites_[site].influences.push_back({neighbour, part});
        });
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
  if (!lattice_.is_torus()) return all;
  lattice_.for_each_axis(
      [&](const core::AxisBlocks& axis) { all.emplace_back(lattice_.sites, axis); });
  return all;
}

}  // namespace eastsim
