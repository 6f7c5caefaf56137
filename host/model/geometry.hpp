// The shape of a lattice, and its neighbours and symmetries for the exact solvers. In a word of
// `spins`, bit i is the spin of site i.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "eastsim/core/model/facilitation_rule.hpp"

namespace eastsim {

/// A lattice whose size has not been chosen yet.
class Geometry {
 public:
  Geometry(std::uint32_t dimension, bool periodic) : dimension_(dimension), periodic_(periodic) {}

  [[nodiscard]] bool is_chain() const { return dimension_ == 1; }
  [[nodiscard]] bool is_periodic() const { return periodic_; }
  /// The flag that gives this dimension, such as "--dimension 2".
  [[nodiscard]] std::string dimension_flag() const;

  /// The number of sites if --sites is `side`.
  [[nodiscard]] double sites_with_side(double side) const;
  /// Throws BadInput if this side gives more than `most` sites.
  void check_side(double side, double most) const;
  /// The side of a lattice with this many sites, which need not be a whole number.
  [[nodiscard]] double side_for(double sites) const;
  /// The largest side that is a power of two and gives at most this many sites.
  [[nodiscard]] double binary_side_within(double sites) const;
  /// Throws as check_side() does.
  [[nodiscard]] core::Lattice lattice_with_side(double side, double most) const;

 private:
  std::uint32_t dimension_;
  bool periodic_;
};

/// Returns "ring", "torus", "chain" or "lattice", for a message.
const char* shape_name(const core::Lattice& lattice);

/// Counts the up neighbours on each side of a site. An open lattice has clamped up-spins behind the
/// first site of each axis, and nothing beyond the last.
core::Neighbours up_neighbours(const core::Lattice& lattice, std::uint32_t spins,
                               std::uint32_t site);

double flip_rate(double eps, const core::Lattice& lattice, const core::Rule& rule,
                 std::uint32_t spins, std::uint32_t site);

/// Moves all the spins of a torus one step along an axis.
class Translation {
 public:
  Translation(std::uint32_t sites, const core::AxisBlocks& axis);

  std::uint32_t operator()(std::uint32_t spins) const {
    return (spins & ~wrapping_) << stride_ | (spins & wrapping_) >> back_;
  }

 private:
  std::uint32_t stride_, back_;
  std::uint32_t wrapping_ = 0;  ///< The sites that the step takes round the boundary.
};

/// One translation for each axis of a torus. An open lattice has none.
std::vector<Translation> translations_of(const core::Lattice& lattice);

}  // namespace eastsim
