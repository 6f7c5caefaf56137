#include "model/graphs/graph.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <charconv>
#include <iterator>
#include <numeric>

#include "base/interruption.hpp"
#include "base/text.hpp"
#include "eastsim/core/model/dependents.hpp"
#include "eastsim/error.hpp"
#include "model/graphs/random_regular.hpp"

namespace eastsim {
namespace {

constexpr std::string_view kAfterSites = " sites:";

/// Takes `before` and a whole number off the front of a text.
std::uint32_t take_number(std::string_view& text, std::string_view before) {
  std::uint32_t value = 0;
  if (text.starts_with(before)) {
    const auto [end, error] =
        std::from_chars(text.data() + before.size(), text.data() + text.size(), value);
    if (error == std::errc()) {
      text.remove_prefix(static_cast<std::size_t>(end - text.data()));
      return value;
    }
  }
  throw BadInput("--graph takes regular:K, or edges such as '3 sites: 0-1 1-2'; got " +
                 in_quotes(text));
}

}  // namespace

Graph::Graph(std::string_view text) {
  const std::uint32_t sites = take_number(text, "");
  if (text.starts_with(kAfterSites)) text.remove_prefix(kAfterSites.size());
  std::vector<Edge> edges;
  while (!text.empty()) {
    const std::uint32_t first = take_number(text, " ");
    const std::uint32_t second = take_number(text, "-");
    if (first == second || std::max(first, second) >= sites) {
      throw BadInput(fmt::format(
          "--graph has the edge {}-{}, but an edge must join two different sites below {}", first,
          second, sites));
    }
    edges.emplace_back(first, second);
  }
  tabulate(sites, std::move(edges));
}

Graph::Graph(std::uint32_t sites, std::vector<Edge> edges) { tabulate(sites, std::move(edges)); }

void Graph::tabulate(std::uint32_t sites, std::vector<Edge> edges) {
  Interruption::poll();
  for (auto& [first, second] : edges) {
    if (first > second) std::swap(first, second);
  }
  if (!std::ranges::is_sorted(edges)) std::ranges::sort(edges);
  edges.erase(std::unique(edges.begin(), edges.end()), edges.end());
  if (edges.empty() || edges.size() > kMostGivenEdges || sites > kMostGivenSites) {
    throw BadInput(
        fmt::format("--graph takes from 1 to {} edges among at most {} sites; got {} among {}",
                    kMostGivenEdges, kMostGivenSites, edges.size(), sites));
  }
  std::vector<std::uint32_t> degrees(sites);
  for (const auto& [first, second] : edges) {
    ++degrees[first];
    ++degrees[second];
  }
  lattice = core::Lattice::graph(sites, static_cast<std::uint32_t>(2 * edges.size()),
                                 std::ranges::max(degrees));
  if (lattice.greatest_degree > core::kGreatestDegree) {
    throw BadInput(fmt::format("--graph has a site with {} neighbours, and the limit is {}",
                               lattice.greatest_degree, core::kGreatestDegree));
  }
  const std::uint32_t heading = lattice.is_regular() ? 0 : sites + 1;
  std::vector<std::uint32_t> next(sites + 1, heading);
  std::inclusive_scan(degrees.begin(), degrees.end(), next.begin() + 1, std::plus(), heading);
  table.resize(next.back());
  std::copy_n(next.begin(), heading, table.begin());
  for (const auto& [first, second] : edges) {
    table[next[first]++] = second;
    table[next[second]++] = first;
  }
}

std::string Graph::text() const {
  std::string text = fmt::format("{}{}", lattice.sites, kAfterSites);
  for (const auto& [first, second] : edges_of(lattice, table.data()))
    fmt::format_to(std::back_inserter(text), " {}-{}", first, second);
  return text;
}

std::shared_ptr<const Graph> graph_of(const std::string& text) {
  thread_local std::pair<std::string, std::shared_ptr<const Graph>> last;
  if (last.second == nullptr || last.first != text) last = {text, std::make_shared<Graph>(text)};
  return last.second;
}

std::vector<Edge> edges_of(const core::Lattice& graph, const std::uint32_t* table) {
  std::vector<Edge> edges;
  edges.reserve(graph.degree_sum / 2);
  const core::GraphNeighbours neighbours(graph, table);
  for (std::uint32_t site = 0; site < graph.sites; ++site) {
    const std::ptrdiff_t first = std::ssize(edges);
    neighbours.for_each(site, [&](std::uint32_t other, std::uint32_t) {
      if (site < other) edges.emplace_back(site, other);
    });
    std::sort(edges.begin() + first, edges.end());
  }
  return edges;
}

bool names_regular_graph(std::string_view value) {
  const std::string start = lower_case(trimmed(value.substr(0, 32)));
  return start == "regular" || start.starts_with("regular:");
}

std::uint32_t regular_degree(std::string_view value) {
  const std::string_view digits = trimmed(value.substr(value.find(':') + 1));
  std::uint32_t degree = 0;
  const char* end = std::from_chars(digits.begin(), digits.end(), degree).ptr;
  if (end == digits.end() && degree >= 2 && degree <= kGreatestRegularDegree) return degree;
  throw BadInput(fmt::format("--graph regular:K takes a whole number K from 2 to {}; got {}",
                             kGreatestRegularDegree, in_quotes(value)));
}

std::pair<std::uint32_t, std::uint32_t> size_in_graph_text(std::string_view text) {
  const std::uint32_t sites = take_number(text, "");
  return {sites, static_cast<std::uint32_t>(std::ranges::count(text, '-'))};
}

}  // namespace eastsim
