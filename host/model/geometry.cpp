#include "model/geometry.hpp"

#include <fmt/format.h>

#include <cmath>

#include "eastsim/error.hpp"

namespace eastsim {

std::string Geometry::dimension_flag() const { return fmt::format("--dimension {}", dimension_); }

double Geometry::sites_with_side(double side) const {
  return std::round(std::pow(side, dimension_));
}

void Geometry::check_side(double side, double most) const {
  const double sites = sites_with_side(side);
  if (sites <= most) return;
  throw BadInput(fmt::format("--sites {} with {} is {} sites, and the limit is {}", side,
                             dimension_flag(), sites, most));
}

double Geometry::side_for(double sites) const { return std::pow(sites, 1.0 / dimension_); }

double Geometry::binary_side_within(double sites) const {
  return std::exp2(std::floor(std::log2(sites) / dimension_ + 1e-9));
}

core::Lattice Geometry::lattice_with_side(double side, double most) const {
  check_side(side, most);
  return {static_cast<std::uint32_t>(sites_with_side(side)), periodic_,
          static_cast<std::uint32_t>(side), dimension_};
}

const char* shape_name(const core::Lattice& lattice) {
  if (lattice.is_chain()) return lattice.periodic ? "ring" : "chain";
  return lattice.periodic ? "torus" : "lattice";
}

core::Neighbours up_neighbours(const core::Lattice& lattice, std::uint32_t spins,
                               std::uint32_t site) {
  core::Neighbours up{0, 0};
  for (std::uint32_t axis = 0, stride = 1; axis < lattice.dimension;
       ++axis, stride *= lattice.side) {
    const std::uint32_t place = site / stride % lattice.side;
    const core::Neighbours others = lattice.neighbours(site, place, stride);
    up.behind += lattice.periodic || place > 0 ? spins >> others.behind & 1 : 1;
    up.ahead += lattice.periodic || place + 1 < lattice.side ? spins >> others.ahead & 1 : 0;
  }
  return up;
}

double flip_rate(double eps, const core::Lattice& lattice, const core::Rule& rule,
                 std::uint32_t spins, std::uint32_t site) {
  const core::Neighbours up = up_neighbours(lattice, spins, site);
  return rule.flip_rate((spins >> site & 1) != 0, eps, up.behind, up.ahead);
}

Translation::Translation(std::uint32_t sites, const core::AxisBlocks& axis)
    : stride_(axis.stride), back_(axis.length - axis.stride) {
  for (std::uint32_t site = 0; site < sites; ++site) {
    if (site % axis.length >= back_) wrapping_ |= 1U << site;
  }
}

std::vector<Translation> translations_of(const core::Lattice& lattice) {
  std::vector<Translation> all;
  if (!lattice.periodic) return all;
  lattice.for_each_axis(
      [&](const core::AxisBlocks& axis) { all.emplace_back(lattice.sites, axis); });
  return all;
}

}  // namespace eastsim
