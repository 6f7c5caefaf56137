// The shape of a lattice.
#pragma once

#include <cstdint>
#include <string>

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

}  // namespace eastsim
