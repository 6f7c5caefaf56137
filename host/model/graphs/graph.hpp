// A graph that a user has given, and the text in which settings and manifests hold it.
#pragma once

#include <cstdint>
#include <memory>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "eastsim/core/model/lattice.hpp"

namespace eastsim {

/// The limits on a graph that is given by its edges. A manifest holds them all.
inline constexpr std::uint32_t kMostGivenSites = 5'000'000;
inline constexpr std::uint32_t kMostGivenEdges = 5'000'000;

/// Two sites, numbered from 0.
using Edge = std::pair<std::uint32_t, std::uint32_t>;

struct Graph {
  /// Reads a text such as "4 sites: 0-1 0-2 1-2". The edges may come in any order, either way round
  /// and more than once. Throws BadInput if the text is not such a list, or is past a limit.
  explicit Graph(std::string_view text);
  /// The edges must lie among the sites, and none may be a loop.
  Graph(std::uint32_t sites, std::vector<Edge> edges);

  /// The same text for every way to list the edges.
  [[nodiscard]] std::string text() const;

  core::Lattice lattice{};
  std::vector<std::uint32_t> table;  ///< It is laid out as core::GraphNeighbours describes.

 private:
  void tabulate(std::uint32_t sites, std::vector<Edge> edges);
};

/// The graph of a text. A command asks for its graph dozens of times, so each thread keeps the last
/// one that it has read.
std::shared_ptr<const Graph> graph_of(const std::string& text);

/// The table of a graph, or null if there is no graph.
inline const std::uint32_t* table_of(const std::shared_ptr<const Graph>& graph) {
  return graph != nullptr ? graph->table.data() : nullptr;
}

/// Each edge of a graph once, from its lower site to its higher, and sorted.
std::vector<Edge> edges_of(const core::Lattice& graph, const std::uint32_t* table);

/// Whether a value of --graph asks for random regular graphs, however its degree is written.
bool names_regular_graph(std::string_view value);
/// The K of regular:K. Throws BadInput if it is not an accepted degree.
std::uint32_t regular_degree(std::string_view value);

/// The numbers of sites and of edges in a result of Graph::text(), found without reading the edges.
std::pair<std::uint32_t, std::uint32_t> size_in_graph_text(std::string_view text);

}  // namespace eastsim
