#include "model/geometry.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include "eastsim/error.hpp"
#include "model/graphs/random_regular.hpp"

namespace eastsim {

Geometry Geometry::regular(std::uint32_t degree) {
  Geometry geometry(0, true);
  geometry.degree_ = degree;
  return geometry;
}

Geometry Geometry::given(std::shared_ptr<const Graph> graph) {
  Geometry geometry(0, true);
  geometry.graph_ = std::move(graph);
  return geometry;
}

std::string Geometry::dimension_flag() const {
  if (is_random_graph()) return fmt::format("--graph regular:{}", degree_);
  return is_graph() ? "--graph" : fmt::format("--dimension {}", dimension_);
}

double Geometry::sites_with_side(double side) const {
  return std::round(std::pow(side, std::max(dimension_, 1U)));
}

void Geometry::check_graph(double sites) const {
  if (graph_ != nullptr) {
    if (sites == graph_->lattice.sites) return;
    throw BadInput(fmt::format("--sites is {}, but the graph has {} sites; leave --sites out",
                               sites, graph_->lattice.sites));
  }
  const auto refusal = [&](const std::string& need) {
    return BadInput(fmt::format("{} needs {}; got --sites {}", dimension_flag(), need, sites));
  };
  if (sites <= degree_) throw refusal(fmt::format("at least {} sites", degree_ + 1));
  if (sites * degree_ > kMostRegularEntries)
    throw refusal(fmt::format("at most {} sites", std::floor(kMostRegularEntries / degree_)));
  if (std::fmod(sites * degree_, 2) != 0)
    throw refusal("an even number of sites, because every edge has two ends");
}

void Geometry::check_side(double side, double most) const {
  const double sites = sites_with_side(side);
  if (is_graph()) check_graph(sites);
  if (sites <= most) return;
  if (is_graph())
    throw BadInput(fmt::format("the graph has {} sites, and the limit is {}", sites, most));
  throw BadInput(fmt::format("--sites {} with {} is {} sites, and the limit is {}", side,
                             dimension_flag(), sites, most));
}

double Geometry::side_for(double sites) const {
  return std::pow(sites, 1.0 / std::max(dimension_, 1U));
}

double Geometry::binary_side_within(double sites) const {
  return std::exp2(std::floor(std::log2(sites) / std::max(dimension_, 1U) + 1e-9));
}

core::Lattice Geometry::lattice_with_side(double side, double most) const {
  check_side(side, most);
  if (graph_ != nullptr) return graph_->lattice;
  if (const auto sites = static_cast<std::uint32_t>(side); is_random_graph())
    return core::Lattice::graph(sites, sites * degree_, degree_);
  return {static_cast<std::uint32_t>(sites_with_side(side)), periodic_,
          static_cast<std::uint32_t>(side), dimension_};
}

const char* shape_name(const core::Lattice& lattice) {
  if (lattice.is_graph()) return "graph";
  if (lattice.is_chain()) return lattice.periodic ? "ring" : "chain";
  return lattice.periodic ? "torus" : "lattice";
}

std::vector<std::uint32_t> array_shape(const core::Lattice& lattice) {
  std::vector<std::uint32_t> shape(std::max(lattice.dimension, 1U), lattice.side);
  return shape;
}

}  // namespace eastsim
