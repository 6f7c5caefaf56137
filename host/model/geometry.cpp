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

}  // namespace eastsim
