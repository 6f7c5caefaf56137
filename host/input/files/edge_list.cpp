#include "input/files/edge_list.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <unordered_map>
#include <utility>

#include "base/interruption.hpp"
#include "base/text.hpp"
#include "input/files/data_lines.hpp"
#include "input/files/edge_columns.hpp"
#include "model/graphs/graph.hpp"

namespace eastsim::input {
namespace {

/// A text that sorts like the label, but with its numbers in order of size, so that n9 is before
/// n10.
std::string sorting_key(std::string_view label) {
  constexpr std::string_view kDigits = "0123456789";
  std::string key;
  for (std::string_view rest = label; !rest.empty();) {
    const std::size_t digits = std::min(rest.find_first_not_of(kDigits), rest.size());
    if (digits != 0) {
      const std::size_t zeros = std::min(rest.find_first_not_of('0'), digits);
      key += '\1';
      key += static_cast<char>(std::min<std::size_t>(digits - zeros + 1, 127));
      key += rest.substr(zeros, digits - zeros);
    } else {
      key += rest[0];
    }
    rest.remove_prefix(std::max<std::size_t>(digits, 1));
  }
  return (key += '\0') += label;
}

/// Collects the edges between sites that are numbered in the order in which they first appear.
class EdgeCollector {
 public:
  EdgeCollector(const TextFile& file, EdgeColumns columns)
      : file_(file), columns_(std::move(columns)) {}

  void add(const EdgeRow& row) {
    Interruption::poll();
    // Only the rest of the file can show whether the first row gives its size.
    if (rows_++ == 0 && columns_.has_numbers && columns_.ends[0] == 0) {
      opening_ = row;
    } else {
      add_edge(row);
    }
  }

  std::string graph_text() {
    if (opening_ && !gives_size(*opening_)) add_edge(*opening_);
    if (edges_.empty()) throw file_.fault("the file has no edges");
    std::vector<std::uint32_t> degrees(sites_.size());
    drop_repeated_edges();
    for (std::size_t i = 0; i < edges_.size(); ++i) {
      const auto [edge, line] = edges_[i];
      if (i == kMostGivenEdges) throw file_.fault(line, too_many(kMostGivenEdges, "edges"));
      if (std::max(++degrees[edge.first], ++degrees[edge.second]) > core::kGreatestDegree)
        throw file_.fault(
            line, fmt::format("a site may have at most {} neighbours", core::kGreatestDegree));
    }
    for (const auto& [site, line] : lone_sites_) {
      if (degrees[site] != 0) throw file_.fault(line, "the second site of this edge is missing");
    }
    const std::vector<std::uint32_t> ranks = ranks_of_sites();
    std::vector<Edge> edges;
    edges.reserve(edges_.size());
    for (const auto& [edge, line] : edges_)
      edges.emplace_back(ranks[edge.first], ranks[edge.second]);
    return Graph(static_cast<std::uint32_t>(ranks.size()), std::move(edges)).text();
  }

 private:
  struct ListedEdge {
    Edge edge;
    std::uint32_t line;

    auto operator<=>(const ListedEdge&) const = default;
  };

  static std::string too_many(std::uint32_t most, const char* things) {
    return fmt::format("an edge list may have at most {} {}", most, things);
  }

  void add_edge(const EdgeRow& row) {
    const std::vector<std::string>& fields = row.fields;
    const auto [left, right] = columns_.ends;
    const auto line = static_cast<std::uint32_t>(row.line);
    if (fields.size() == left + 1 && left < right) {
      lone_sites_.emplace_back(site_in(row, left), line);
      return;
    }
    check_other_fields(row);
    const std::uint32_t first = site_in(row, left);
    const std::uint32_t second = site_in(row, right);
    if (first == second) {
      throw file_.fault(
          line, fmt::format(
                    "this edge is a loop from {} to itself, and a spin cannot help itself to flip",
                    in_quotes(fields[left])));
    }
    edges_.push_back({std::minmax(first, second), line});
  }

  void check_other_fields(const EdgeRow& row) const {
    if (row.fields.size() > std::max<std::size_t>(3, columns_.named)) {
      throw file_.fault(row.line,
                        fmt::format("this row has {} fields, but an edge list has two sites on "
                                    "each line; it is not a matrix or a list of neighbours",
                                    row.fields.size()));
    }
    for (std::size_t i = 0; i < row.fields.size(); ++i) {
      if (std::ranges::count(columns_.ends, i) != 0 || std::ranges::count(columns_.ignored, i) != 0)
        continue;
      const std::optional<double> weight = parse_decimal(row.fields[i]);
      if (weight ? *weight == 1 : i < columns_.named) continue;
      throw file_.fault(row.line,
                        fmt::format("{} would be the weight of this edge, but every neighbour has "
                                    "the weight 1; keep only the two columns of sites",
                                    in_quotes(row.fields[i])));
    }
  }

  std::uint32_t site_in(const EdgeRow& row, std::size_t column) {
    if (column >= row.fields.size() || row.fields[column].empty())
      throw file_.fault(row.line, "a site of this edge is missing");
    const auto [place, is_new] = sites_.try_emplace(label_in(row, column), sites_.size());
    if (!is_new) return place->second;
    if (is_missing_value(place->first))
      throw file_.fault(row.line, "a site of this edge is missing");
    if (!columns_.has_numbers) check_spelling(place->first, row.line);
    if (sites_.size() > kMostGivenSites)
      throw file_.fault(row.line, too_many(kMostGivenSites, "sites"));
    return place->second;
  }

  /// Two words that differ only in their capitals, or in a full stop at the end, are likely to be
  /// meant as one site.
  void check_spelling(const std::string& name, std::size_t line) {
    const std::string plain = lower_case(name.substr(0, name.find_last_not_of('.') + 1));
    if (plain.size() < 2) return;
    if (const auto [other, is_new] = spellings_.try_emplace(plain, &name); !is_new) {
      throw file_.fault(line, fmt::format("{} is nearly the same name as {}; spell them alike if "
                                          "they are one site, and otherwise rename one",
                                          in_quotes(name), in_quotes(*other->second)));
    }
  }

  [[nodiscard]] std::string label_in(const EdgeRow& row, std::size_t column) const {
    const std::string& field = row.fields[column];
    if (!columns_.has_numbers) return field;
    if (const std::optional<std::uint64_t> number = site_number(field))
      return std::to_string(*number);
    throw file_.fault(row.line, fmt::format("{} is not a whole number from 0 on, as the other "
                                            "sites are; put # before a line that is not an edge",
                                            in_quotes(field)));
  }

  /// Whether a row is "SITES", "SITES EDGES", or Matrix Market's "SITES SITES EDGES".
  [[nodiscard]] bool gives_size(const EdgeRow& row) const {
    const std::vector<std::string>& fields = row.fields;
    const bool counts_sites = site_number(fields[0]) == sites_.size();
    if (fields.size() == 1 && !counts_sites && !edges_.empty()) {
      throw file_.fault(
          row.line,
          fmt::format("a number alone in the first row is the number of sites, but the file has "
                      "{}; list a site that has no edges further down, on a line of its own",
                      sites_.size()));
    }
    if (!counts_sites || fields.size() == 1) return counts_sites;
    if (site_number(fields.back()) != rows_ - 1) return false;
    if (fields.size() > 2) return fields.size() == 3 && fields[0] == fields[1];
    if (fields[0] == fields[1] || !sites_.contains(label_in(row, 0)) ||
        !sites_.contains(label_in(row, 1)))
      return true;
    throw file_.fault(row.line,
                      "this row could be an edge, or the numbers of sites and edges; put # before "
                      "it, or move the edge further down");
  }

  /// Keeps the first listing of each edge, and the order of the file.
  void drop_repeated_edges() {
    std::ranges::sort(edges_);
    const auto is_same = [](const ListedEdge& a, const ListedEdge& b) { return a.edge == b.edge; };
    edges_.erase(std::unique(edges_.begin(), edges_.end(), is_same), edges_.end());
    std::ranges::sort(edges_, {}, &ListedEdge::line);
  }

  [[nodiscard]] std::vector<std::uint32_t> ranks_of_sites() const {
    std::vector<std::pair<std::string, std::uint32_t>> sorted;
    sorted.reserve(sites_.size());
    for (const auto& [label, site] : sites_) sorted.emplace_back(sorting_key(label), site);
    std::ranges::sort(sorted);
    std::vector<std::uint32_t> ranks(sorted.size());
    for (std::uint32_t rank = 0; rank < ranks.size(); ++rank) ranks[sorted[rank].second] = rank;
    return ranks;
  }

  const TextFile& file_;
  EdgeColumns columns_;
  std::size_t rows_ = 0;
  std::optional<EdgeRow> opening_;
  std::unordered_map<std::string, std::uint32_t> sites_;
  /// For the plain form of each name, the key of `sites_` that first had that form.
  std::unordered_map<std::string, const std::string*> spellings_;
  std::vector<ListedEdge> edges_;
  /// The sites that stand alone on a line, which says that they have no edges, and those lines.
  std::vector<std::pair<std::uint32_t, std::uint32_t>> lone_sites_;
};

}  // namespace

std::string parse_edge_list(const TextFile& file) {
  std::vector<EdgeRow> first_rows;
  std::optional<EdgeCollector> edges;
  const auto begin_edges = [&] {
    const EdgeColumns columns(file, first_rows);
    EdgeCollector& collector = edges.emplace(file, columns);
    for (const EdgeRow& row : std::span(first_rows).subspan(columns.headings)) collector.add(row);
    return &collector;
  };
  for_each_edge_row(file, [&](const EdgeRow& row) {
    if (edges) return edges->add(row);
    first_rows.push_back(row);
    if (first_rows.size() == EdgeColumns::kRowsToSee) begin_edges();
  });
  return (edges ? &*edges : begin_edges())->graph_text();
}

}  // namespace eastsim::input
