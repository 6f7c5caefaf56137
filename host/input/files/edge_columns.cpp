#include "input/files/edge_columns.hpp"

#include <algorithm>
#include <charconv>
#include <cmath>

#include "base/text.hpp"
#include "input/files/data_lines.hpp"

namespace eastsim::input {
namespace {

bool is_among(const std::string& word, std::string_view words) {
  return std::ranges::count(split(words, ','), lower_case(word)) != 0;
}

bool is_first_end(const std::string& word) {
  return is_among(word, "source,from,src,start,tail,origin");
}
bool is_second_end(const std::string& word) {
  return is_among(word, "target,to,dst,dest,destination,end,head");
}
bool is_remark(const std::string& word) {
  return is_among(word,
                  ",index,id,edge,edge id,edge_id,unnamed: 0,key,type,label,name,note,comment");
}

/// Whether a word is such as "node1" or "Site B". Sites themselves can have such names too.
bool is_column_of_sites(const std::string& word) {
  const std::string lower = lower_case(word);
  return std::ranges::any_of(std::array{"node", "site", "vertex"},
                             [&](std::string_view start) { return lower.starts_with(start); });
}

/// Whether a row is the heading that pandas gives to an index and columns with no names.
bool heads_unnamed_columns(const EdgeRow& row) {
  return row.fields.size() > 2 && row.fields[0].empty() && row.fields[1] == "0" &&
         row.fields[2] == "1";
}

/// Whether a row is a heading, in a file whose sites have names.
bool heads_names(const EdgeRow& row, const EdgeRow& next) {
  const std::vector<std::string>& words = row.fields;
  if (words[0].empty() && words.size() > 2) return true;
  if (std::ranges::any_of(words, is_first_end) && std::ranges::any_of(words, is_second_end))
    return true;
  if (words.size() < 2) return false;
  if (is_column_of_sites(words[0]) && is_column_of_sites(words[1]))
    return !is_column_of_sites(next.fields[0]);
  return is_among(words[0] + ' ' + words[1], "u v,i j,a b") && next.fields[0].size() > 1;
}

std::size_t numbers_in(const EdgeRow& row) {
  return static_cast<std::size_t>(std::ranges::count_if(
      row.fields, [](const std::string& field) { return parse_decimal(field).has_value(); }));
}

bool has_two_numbers(const EdgeRow& row) {
  return numbers_in(row) >= 2 && !heads_unnamed_columns(row);
}

/// Among numbers, any row of words is a title or a heading.
std::size_t headings_among_numbers(std::span<const EdgeRow> rows) {
  return static_cast<std::size_t>(std::ranges::find_if(rows,
                                                       [](const EdgeRow& row) {
                                                         return numbers_in(row) != 0 &&
                                                                !heads_unnamed_columns(row);
                                                       }) -
                                  rows.begin());
}

/// Among names, a title is known by having no separator of the table, and a heading by its words.
std::size_t headings_among_names(std::span<const EdgeRow> rows) {
  const auto is_in_table = [](const EdgeRow& row) {
    return row.separator != ' ' && row.fields.size() > 1;
  };
  const auto first = std::ranges::any_of(rows, is_in_table)
                         ? std::ranges::find_if(rows, is_in_table)
                         : rows.begin();
  const bool is_heading = rows.end() - first > 1 && heads_names(first[0], first[1]);
  return static_cast<std::size_t>(first - rows.begin()) + (is_heading ? 1 : 0);
}

/// Whether the first column counts the rows, as pandas and R print it.
bool is_numbered(std::span<const EdgeRow> rows) {
  const std::uint64_t first = site_number(rows[0].fields[0]).value_or(2);
  for (std::size_t i = 0; i < rows.size(); ++i) {
    if (first > 1 || site_number(rows[i].fields[0]) != first + i) return false;
  }
  return true;
}

}  // namespace

std::optional<std::uint64_t> site_number(std::string_view field) {
  std::uint64_t number = 0;
  const auto [end, error] = std::from_chars(field.begin(), field.end(), number);
  if (error == std::errc() && end == field.end()) return number;
  const double value = field.find_first_of("/%^_") == std::string_view::npos
                           ? parse_decimal(field).value_or(-1)
                           : -1;
  if (value < 0 || value > 0x1p53 || value != std::floor(value)) return std::nullopt;
  return static_cast<std::uint64_t>(value);
}

EdgeColumns::EdgeColumns(const TextFile& file, std::span<const EdgeRow> first_rows) {
  headings = std::ranges::any_of(first_rows, has_two_numbers) ? headings_among_numbers(first_rows)
                                                              : headings_among_names(first_rows);
  const std::span<const EdgeRow> edges = first_rows.subspan(headings);
  if (headings != 0) read_heading(first_rows[headings - 1], edges);
  const auto has_numbered_sites = [&](const EdgeRow& row) {
    return std::ranges::all_of(ends, [&](std::size_t end) {
      return end < row.fields.size() && parse_decimal(row.fields[end]);
    });
  };
  has_numbers = std::ranges::any_of(edges, has_numbered_sites);
  if (edges.size() == 1 && headings == 0 && std::ranges::any_of(edges[0].fields, is_first_end) &&
      std::ranges::any_of(edges[0].fields, is_second_end))
    throw file.fault("the file has a heading, but no edges");
}

void EdgeColumns::read_heading(const EdgeRow& heading, std::span<const EdgeRow> edges) {
  std::vector<std::string> words = heading.fields;
  if (words.size() == 2 && edges[0].fields.size() == 3 && is_numbered(edges))
    words.insert(words.begin(), "");
  // A title is not a heading, and has no say in the columns.
  if (words.size() <= 2 || words.size() < edges[0].fields.size()) return;
  named = words.size();
  std::vector<std::size_t> others;
  for (std::size_t i = 0; i < words.size(); ++i)
    (is_remark(words[i]) ? ignored : others).push_back(i);
  const auto first = std::ranges::find_if(words, is_first_end);
  const auto second = std::ranges::find_if(words, is_second_end);
  if (first != words.end() && second != words.end()) {
    ends = {static_cast<std::size_t>(first - words.begin()),
            static_cast<std::size_t>(second - words.begin())};
  } else if (others.size() >= 2) {
    ends = {others[0], others[1]};
  }
}

}  // namespace eastsim::input
