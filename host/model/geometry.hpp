// The shape of a lattice or a graph.
#pragma once

#include <cstdint>
#include <memory>
#include <string>

#include "model/graphs/graph.hpp"

namespace eastsim {

/// A lattice or a graph whose size has not been chosen yet. The "side" of a graph is its number of
/// sites.
class Geometry {
 public:
  Geometry(std::uint32_t dimension, bool periodic) : dimension_(dimension), periodic_(periodic) {}
  /// Random graphs whose sites all have this degree.
  static Geometry regular(std::uint32_t degree);
  static Geometry given(std::shared_ptr<const Graph> graph);

  [[nodiscard]] bool is_chain() const { return dimension_ == 1; }
  [[nodiscard]] bool is_periodic() const { return periodic_; }
  [[nodiscard]] bool is_graph() const { return dimension_ == 0; }
  [[nodiscard]] bool is_random_graph() const { return degree_ != 0; }
  /// The graph that the user gave, or null.
  [[nodiscard]] const std::shared_ptr<const Graph>& given_graph() const { return graph_; }
  /// The flag that gives this shape, such as "--dimension 2".
  [[nodiscard]] std::string dimension_flag() const;

  /// The number of sites if --sites is `side`.
  [[nodiscard]] double sites_with_side(double side) const;
  /// Throws BadInput if this side gives more than `most` sites, or if no graph has that many.
  void check_side(double side, double most) const;
  /// The side of a lattice with this many sites, which need not be a whole number.
  [[nodiscard]] double side_for(double sites) const;
  /// The largest side that is a power of two and gives at most this many sites.
  [[nodiscard]] double binary_side_within(double sites) const;
  /// Throws as check_side() does.
  [[nodiscard]] core::Lattice lattice_with_side(double side, double most) const;

 private:
  void check_graph(double sites) const;

  std::uint32_t dimension_;
  bool periodic_;
  std::uint32_t degree_ = 0;  ///< The degree of a random graph.
  std::shared_ptr<const Graph> graph_;
};

/// Returns "ring", "torus", "chain", "lattice" or "graph", for a message.
const char* shape_name(const core::Lattice& lattice);

/// The lengths of the axes of an array with one element for each site. A graph has one axis.
std::vector<std::uint32_t> array_shape(const core::Lattice& lattice);

}  // namespace eastsim
