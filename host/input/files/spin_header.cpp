#include "input/files/spin_header.hpp"

#include <algorithm>
#include <array>

#include "base/text.hpp"
#include "input/files/data_lines.hpp"
#include "input/files/fields.hpp"
#include "input/files/spin_cells.hpp"
#include "input/numbers.hpp"

namespace eastsim::input {
namespace {

/// Whether this is a line of words, and not a line of spins with a slip or a missing value in it.
bool is_title(std::string_view line) {
  bool has_data = false;
  for_each_word(line, false, [&](std::string_view word) {
    has_data = has_data || is_missing_value(word) || (!is_bits(word) && spin_in(word));
  });
  const auto spins = std::ranges::count(line, '0') + std::ranges::count(line, '1');
  const auto letters = std::ranges::count_if(
      line, [](unsigned char letter) { return letter >= 0x80 || std::isalpha(letter) != 0; });
  return letters > spins && !has_data;
}

/// Whether a line has a spin as a word of its own, in ASCII or in full-width characters.
bool names_a_spin(std::string_view line) {
  bool found = false;
  for_each_word(line, false, [&](std::string_view word) {
    found = found || spin_in(word) || word == "０" || word == "１";
  });
  return found;
}

/// Whether the row is 0, 1, 2, ...: the names that pandas gives to columns, after any index's.
bool numbers_columns(std::string_view row) {
  std::uint64_t next = 0;
  bool counts = true;
  for_each_word(row, false,
                [&](std::string_view word) { counts = counts && parse_count(word) == next++; });
  return counts && next > 2;
}

/// ",0" heads an index only if the rows below it do not have that empty first cell.
bool heads_an_index(const TextFile& file, std::string_view row) {
  if (trimmed(row) != ",0" && trimmed(row) != ",0,1" && row != "\t0" && row != ";0") return false;
  const std::size_t next = file.text.find('\n', file.text.find(row));
  return next != std::string::npos && file.text[next + 1] != row[0];
}

bool has_words(std::string_view row) {
  bool found = false;
  for_each_word(row, false, [&](std::string_view) { found = true; });
  return found;
}

/// The number of spins with which a line ends, if they are words of their own.
std::size_t spins_at_end(std::string_view line) {
  std::size_t spins = 0;
  for_each_word(line, false, [&](std::string_view word) { spins = spin_in(word) ? spins + 1 : 0; });
  return spins;
}

/// The length of "spins:" or "s =", if a row of spins follows it and nothing else does.
std::size_t label_of(std::string_view line) {
  const std::size_t end = line.find_first_of(":=");
  if (end == std::string_view::npos || names_a_spin(line.substr(0, end))) return 0;
  std::size_t words = 0;
  for_each_word(line.substr(end + 1), false, [&](std::string_view) { ++words; });
  return words > 1 && words == spins_at_end(line.substr(end + 1)) ? end + 1 : 0;
}

/// Whether a title ends in a word of spins. A small or a round number does not count, unless it is
/// labelled and is as long as the words below.
bool ends_in_a_word_of_spins(std::string_view title, std::size_t below) {
  title = trimmed(title);
  const std::string_view last = title.substr(title.find_last_of(":= ") + 1);
  if (last.empty() || !is_bits(last)) return false;
  const bool is_round = last[0] == '1' && last.find('1', 1) == std::string_view::npos;
  const bool is_labelled = title.find_first_of(":=") != std::string_view::npos;
  return (last.size() > 3 && !is_round) || (is_labelled && last.size() == below &&
                                            (below > 1 || lower_case(title).starts_with("spin")));
}

/// Whether a title is shaped like the row below it, with a label or a note added.
bool could_be_data(const std::string& title, const std::string& row) {
  if (spins_at_end(title) > 1) return true;
  if (row.empty()) return ends_in_a_word_of_spins(title, 0);
  const char separator = separator_of(row);
  const std::vector<std::string> above = fields_of(title, separator);
  const std::vector<std::string> below = fields_of(row, separator);
  if (above.empty() || below.empty()) return false;
  if (separator == ' ') {
    if (below.size() == 1 && ends_in_a_word_of_spins(title, below[0].size())) return true;
    return spin_in(above[0].substr(0, above[0].find_first_of(",;\t"))) &&
           title.find_first_of(",;\t") < 3;
  }
  for (std::size_t i = 0; i < std::min(above.size(), below.size()); ++i) {
    if (spin_in(above[i]) && spin_in(below[i]) && !names_sites(above[0])) return true;
  }
  return false;
}

}  // namespace

bool names_sites(std::string_view name) {
  static constexpr std::array<std::string_view, 8> kNames{"site", "sites",    "i",   "index",
                                                          "idx",  "position", "pos", "unnamed: 0"};
  return std::ranges::count(kNames, name) != 0;
}

bool names_spins(std::string_view name) {
  static constexpr std::array<std::string_view, 9> kNames{"spin",  "spins", "s", "s_i",       "n_i",
                                                          "state", "sigma", "σ", "occupation"};
  return std::ranges::count(kNames, name) != 0;
}

std::optional<char> separator_of_table(std::string_view header) {
  const char separator = separator_of(header);
  const std::vector<std::string> names = fields_of(header, separator);
  const bool is_table =
      separator != ' ' && names.size() > 1 && std::ranges::any_of(names, names_spins);
  return is_table ? std::optional(separator) : std::nullopt;
}

void for_each_row(const TextFile& file, const SpinHeader& header,
                  const std::function<void(std::size_t, std::string_view)>& visit) {
  for_each_line(file, [&](std::size_t line, std::string_view row) {
    if (line >= header.first_data_line)
      visit(line, row.substr(line == header.first_data_line ? header.label : 0));
  });
}

SpinHeader find_header(const TextFile& file) {
  constexpr std::size_t kLongestKept = 4096;
  SpinHeader header;
  std::size_t title_line = 0;
  for_each_line(file, [&](std::size_t line, std::string_view row) {
    if (header.first_data_line != 0 || !has_words(row)) return;
    // Under the names of a table, a row is data whatever its notes say.
    const std::optional<char> separator = separator_of_table(header.last_line);
    const bool is_row =
        separator &&
        std::ranges::any_of(fields_of(row.substr(0, kLongestKept), *separator),
                            [](const std::string& field) { return spin_in(field).has_value(); });
    header.label = is_row ? 0 : label_of(row);
    // Under a header, "about 1" is a spoilt first spin rather than a further heading.
    const bool spoilt = header.columns != 0 && names_a_spin(row);
    const bool has_title = !is_row && is_title(row) && !spoilt && header.label == 0;
    if (has_title || numbers_columns(row) ||
        (!header.unnamed_column && heads_an_index(file, row))) {
      header.columns = split(row, ',').size();
      header.unnamed_column = margin_of(row) != 0;
      header.last_line = row;
      title_line = has_title ? line : 0;
    } else {
      header.first_data_line = line;
      header.first_row = row.substr(0, kLongestKept);
    }
  });
  if (title_line != 0 && could_be_data(header.last_line, header.first_row)) {
    throw file.fault(title_line, in_quotes(header.last_line) +
                                     " is either a title or the first spins; put # before a title, "
                                     "or take the words out of the data");
  }
  if (header.first_data_line == 0) throw file.fault("there are no spins, which are 0s and 1s");
  return header;
}

}  // namespace eastsim::input
