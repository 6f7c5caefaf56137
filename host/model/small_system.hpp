// A rule on so few sites that a configuration fits in one word, as the exact solvers need it. In a
// word of `spins`, bit i is the spin of site i.
#pragma once

#include <cstdint>
#include <vector>

#include "eastsim/core/model/facilitation_rule.hpp"

namespace eastsim {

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

/// On an open lattice, every spin before the first site of an axis is clamped up. Any other spin
/// beyond the boundary is down.
class SmallSystem {
 public:
  /// A graph needs its table.
  SmallSystem(const core::Lattice& lattice, const core::Rule& rule,
              const std::uint32_t* graph = nullptr);

  [[nodiscard]] const core::Lattice& lattice() const { return lattice_; }
  [[nodiscard]] const core::Rule& rule() const { return rule_; }

  /// A number that says all that the rule needs to know about the neighbours of a site. Each
  /// up-spin adds its own part to it.
  [[nodiscard]] std::uint32_t code(std::uint32_t spins, std::uint32_t site) const;
  /// The f of a site, by its code.
  [[nodiscard]] const std::vector<double>& mobilities() const { return mobilities_; }
  [[nodiscard]] double flip_rate(double eps, std::uint32_t spins, std::uint32_t site) const {
    return ((spins >> site & 1) != 0 ? 1 : eps) * mobilities_[code(spins, site)];
  }

  /// One translation for each axis of a torus. An open lattice and a graph have none.
  [[nodiscard]] std::vector<Translation> translations() const;

 private:
  struct Influence {
    std::uint32_t neighbour, part;
  };
  struct Site {
    std::uint32_t from_walls = 0;  ///< The part of its code that the clamped spins give.
    std::vector<Influence> influences = {};
  };

  void link(std::uint32_t site, const core::Offset& offset, std::uint32_t part);
  void link_along_axes();
  void link_by_condition();
  void link_by_edges(const std::uint32_t* graph);

  core::Lattice lattice_;
  core::Rule rule_;
  std::vector<Site> sites_;
  std::vector<double> mobilities_;
};

}  // namespace eastsim
