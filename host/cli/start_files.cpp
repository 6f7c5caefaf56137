#include "cli/start_files.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <optional>

#include "base/text.hpp"
#include "cli/numbers.hpp"
#include "theory/results.hpp"

namespace eastsim::cli {
namespace {

/// Such as #N/A, #REF! or #DIV/0!, in any language. It would pass for a comment, and hide its row.
bool is_spreadsheet_error(std::string_view from_hash) {
  const std::string_view cell = from_hash.substr(0, from_hash.find_first_of(" \t,;|\""));
  const bool shouts = std::ranges::none_of(cell, [](char c) { return c >= 'a' && c <= 'z'; });
  return cell.size() > 2 && shouts &&
         (cell.ends_with('!') || cell.ends_with('?') || (cell[1] == 'N' && cell.size() <= 4));
}

/// Calls visit(number, text) on each line that is not blank, without its # comment.
template <class Visit>
void for_each_line(const TextFile& file, Visit visit) {
  std::string_view text = file.text;
  for (std::size_t number = 1; !text.empty(); ++number) {
    const std::string_view line = text.substr(0, text.find('\n'));
    text.remove_prefix(std::min(text.size(), line.size() + 1));
    const std::string_view content = line.substr(0, line.find('#'));
    if (is_spreadsheet_error(line.substr(content.size()))) {
      throw file.fault(number, "a cell holds a spreadsheet's error, in " + in_quotes(line));
    }
    if (content.find_first_not_of(" \t,;|\"") != std::string_view::npos) visit(number, content);
  }
}

std::optional<double> parse_decimal(std::string_view field) {
  std::string text(field);
  std::ranges::replace(text, ',', '.');
  if (!text.ends_with('%')) return parse_number(text);
  const std::optional<double> percent = parse_number(text.substr(0, text.size() - 1));
  return percent ? std::optional(*percent / 100) : std::nullopt;
}

/// A line of words, as opposed to a line of spins with a slip in it.
bool is_title(std::string_view line) {
  const auto spins = std::ranges::count(line, '0') + std::ranges::count(line, '1');
  const auto letters = std::ranges::count_if(
      line, [](unsigned char letter) { return letter >= 0x80 || std::isalpha(letter) != 0; });
  return letters > spins;
}

char separator_of(std::string_view line) {
  for (const char separator : {';', '\t', '|'}) {
    if (line.find(separator) != std::string_view::npos) return separator;
  }
  // In "1 0,5" the comma is a decimal one.
  const std::string_view text = trimmed(line);
  const std::size_t comma = text.find(',');
  const bool one_field_before = trimmed(text.substr(0, comma)).find(' ') == std::string_view::npos;
  return comma != std::string_view::npos && one_field_before ? ',' : ' ';
}

std::vector<std::string> fields_of(std::string_view line, char separator) {
  std::vector<std::string> fields(1);
  bool quoted = false;
  for (const char letter : line) {
    if (letter == '"') {
      quoted = !quoted;
    } else if (letter == separator && !quoted) {
      fields.emplace_back();
    } else {
      fields.back() += letter;
    }
  }
  for (std::string& field : fields) field = lower_case(trimmed(field));
  if (separator == ' ') std::erase(fields, "");
  while (!fields.empty() && fields.back().empty()) fields.pop_back();
  return fields;
}

/// The empty cells before the first spin of a row, or nothing if there is one between two spins.
/// A row can hold 2^26 spins, which is too many for fields_of().
std::optional<std::size_t> margin_of(std::string_view row) {
  const auto holds = [row](char mark) { return row.find(mark) != std::string_view::npos; };
  const char separator = holds(';') ? ';' : holds(',') ? ',' : '\t';
  std::size_t margin = 0;
  bool begun = false;
  bool gap = false;
  for (std::size_t start = 0; start < row.size();) {
    const std::size_t end = std::min(row.find(separator, start), row.size());
    const bool empty = row.find_first_not_of(" \"", start) >= end;
    if (gap && !empty) return std::nullopt;
    begun = begun || !empty;
    gap = begun && empty;
    if (!begun) ++margin;
    start = end + 1;
  }
  return margin;
}

class DistributionReader {
 public:
  explicit DistributionReader(const TextFile& file) : file_(file) {}

  void take(std::size_t line, std::string_view text) {
    const std::vector<std::string> fields = fields_of(text, separator_of(text));
    if (fields.empty() || (lines_.empty() && take_heading(fields))) return;
    if (fields.size() > columns_ || fields.size() <= std::max(d_column_, p_column_)) {
      throw file_.fault(line, fmt::format("expected {} columns, with d and P, and found {} in {}; "
                                          "decimal commas need semicolons between columns",
                                          columns_, fields.size(), in_quotes(text)));
    }
    const double d = parse_decimal(fields[d_column_]).value_or(0);
    if (d < 1 || d > theory::kLongestStartLength || d != std::floor(d)) {
      throw file_.fault(line,
                        fmt::format("d must be a whole number from 1 to {}; got {}",
                                    theory::kLongestStartLength, in_quotes(fields[d_column_])));
    }
    const std::optional<double> p = parse_decimal(fields[p_column_]);
    if (!p || *p < 0) {
      throw file_.fault(
          line, "P must be a number, and not negative; got " + in_quotes(fields[p_column_]));
    }
    const auto length = static_cast<std::size_t>(d);
    if (!lines_.try_emplace(length, line).second) {
      throw file_.fault(line, fmt::format("d = {} is also on line {}", length, lines_[length]));
    }
    shares_.resize(std::max(shares_.size(), length));
    shares_[length - 1] = *p;
    sum_ += *p;
    last_line_ = line;
    if (sum_ > 1 + theory::kStartSumTolerance) throw wrong_sum();
  }

  [[nodiscard]] std::vector<double> result() const {
    if (lines_.empty()) throw file_.fault("there are no rows of d and P");
    if (sum_ < 1 - theory::kStartSumTolerance) throw wrong_sum();
    return shares_;
  }

 private:
  /// A title or a header, before the first row.
  bool take_heading(const std::vector<std::string>& fields) {
    const auto place_of = [&](std::initializer_list<std::string_view> names) {
      return static_cast<std::size_t>(std::ranges::find_first_of(fields, names) - fields.begin());
    };
    const std::size_t d = place_of({"d", "length"});
    const std::size_t p = place_of({"p", "p(d)", "probability"});
    if (std::max(d, p) < fields.size()) {
      d_column_ = d;
      p_column_ = p;
      columns_ = fields.size();
      return true;
    }
    return std::ranges::none_of(
               fields, [](const std::string& f) { return parse_decimal(f).has_value(); }) ||
           (!fields[0].empty() && !parse_decimal(fields[0]) && columns_ == 2);
  }

  [[nodiscard]] BadInput wrong_sum() const {
    return file_.fault(last_line_,
                       fmt::format("P sums to {:.6g} by here, and must sum to 1 within {}", sum_,
                                   theory::kStartSumTolerance));
  }

  const TextFile& file_;
  std::size_t d_column_ = 0;
  std::size_t p_column_ = 1;
  std::size_t columns_ = 2;
  std::map<std::size_t, std::size_t> lines_;  ///< by length
  std::vector<double> shares_;
  double sum_ = 0;
  std::size_t last_line_ = 0;
};

}  // namespace

std::string parse_spins(const TextFile& file) {
  std::string spins;
  std::optional<std::size_t> first_margin;
  for_each_line(file, [&](std::size_t line, std::string_view text) {
    if (spins.empty() && is_title(text)) return;
    // Skipping an empty cell would shorten the ring unnoticed.
    const std::optional<std::size_t> margin = margin_of(text);
    if (!first_margin) first_margin = margin;
    if (!margin || margin != first_margin) {
      throw file.fault(line, "a cell is empty, in this row or the first; give each spin as 0 or 1");
    }
    const bool decimal_commas = text.find(';') != std::string_view::npos;
    const std::string_view separators = decimal_commas ? " \t;|\"'[]" : " \t,|\"'[]";
    while (!text.empty()) {
      const std::string_view word = text.substr(0, text.find_first_of(separators));
      text.remove_prefix(std::min(text.size(), word.size() + 1));
      if (word.find_first_not_of("01") == std::string_view::npos) {
        spins += word;
        continue;
      }
      // One spin, as numpy or a spreadsheet writes it: 1.000e+00.
      const double value = parse_decimal(word).value_or(-1);
      if ((value != 0 && value != 1) || word.find_first_of(".,eE") != 1) {
        throw file.fault(line, "spins must be 0 or 1; got " + in_quotes(word));
      }
      spins += value == 0 ? '0' : '1';
    }
  });
  if (spins.empty()) throw file.fault("there are no spins, which are 0s and 1s");
  return spins;
}

std::vector<double> parse_distribution(const TextFile& file) {
  DistributionReader reader(file);
  for_each_line(file, [&](std::size_t line, std::string_view text) { reader.take(line, text); });
  return reader.result();
}

}  // namespace eastsim::cli
