#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <map>

#include "base/text.hpp"
#include "input/files/data_lines.hpp"
#include "input/files/fields.hpp"
#include "input/files/start_files.hpp"
#include "theory/limits.hpp"

namespace eastsim::input {
namespace {

class DistributionReader {
 public:
  explicit DistributionReader(const TextFile& file) : file_(file) {}

  void take(std::size_t line, std::string_view text) {
    const char separator = separator_of(text);
    const std::vector<std::string> fields = fields_of(text, separator);
    if (fields.empty()) return;
    if (lines_.empty() && take_heading(fields)) {
      heading_ = {line, parse_decimal(fields.back()).value_or(0)};
      return;
    }
    // No domain has length 0, so a first column that starts at 0 is an index.
    if (lines_.empty() && columns_ == 2 && fields.size() == 3 && fields[0] == "0")
      take_last_two_of(3);
    if (fields.size() > columns_) {
      throw file_.fault(
          line,
          fmt::format(
              "there is a {} column, {}, in {}; remove it, or name every column in a header, as in "
              "'d P error'{}",
              columns_ == 2 ? "third" : "further", in_quotes(fields[columns_]), in_quotes(text),
              separator == ','
                  ? "; or if that is a decimal, decimal commas need semicolons between columns"
                  : ""));
    }
    if (fields.size() <= std::max(d_column_, p_column_)) {
      throw file_.fault(line, "a row needs both d and P; got " + in_quotes(text));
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
    // The tolerance of the sum would hide a small first row that has passed for a title.
    const auto [line, share] = heading_;
    if (share > 0 && std::abs(sum_ + share - 1) < share / 10) {
      throw file_.fault(line,
                        "this seems to be the first row, but does not begin with its d; mend it, "
                        "or put # before a title");
    }
    if (sum_ < 1 - theory::kStartSumTolerance) throw wrong_sum();
    return shares_;
  }

 private:
  /// Takes a title or a header that comes before the first row.
  bool take_heading(const std::vector<std::string>& fields) {
    const auto place_of = [&](std::initializer_list<std::string_view> names) {
      return static_cast<std::size_t>(std::ranges::find_first_of(fields, names) - fields.begin());
    };
    const std::size_t d = place_of({"d", "length", "domain_length", "domain length", "size"});
    const std::size_t p =
        place_of({"p", "p(d)", "probability", "prob", "share", "fraction", "proportion"});
    if (std::max(d, p) < fields.size()) {
      d_column_ = d;
      p_column_ = p;
      columns_ = fields.size();
      return true;
    }
    // pandas numbers the columns that have no name, and leaves that of its index empty.
    for (const std::vector<std::string>& numbered :
         {std::vector<std::string>{"", "0"}, {"0", "1"}, {"0"}}) {
      if (fields == numbered) return true;
    }
    if (fields.size() == 3 && fields[0].empty() &&
        (fields[1] == "0" || !parse_decimal(fields[1]))) {
      take_last_two_of(3);
      return true;
    }
    if (std::ranges::any_of(fields, is_missing_value)) return false;
    return std::ranges::none_of(
               fields, [](const std::string& f) { return parse_decimal(f).has_value(); }) ||
           (!fields[0].empty() && !parse_decimal(fields[0]) && columns_ == 2);
  }

  void take_last_two_of(std::size_t columns) {
    columns_ = columns;
    d_column_ = columns - 2;
    p_column_ = columns - 1;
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
  std::map<std::size_t, std::size_t> lines_;  ///< The line on which each length was given.
  std::vector<double> shares_;
  /// The line of the last heading, and any number that ends it.
  std::pair<std::size_t, double> heading_;
  double sum_ = 0;
  std::size_t last_line_ = 0;
};

/// A line is one row, unless it is part of a list of pairs or of a dictionary.
std::vector<std::string> rows_in(std::string_view line) {
  const std::string_view text = trimmed(line);
  const bool keyed =
      text.find(':') != std::string_view::npos || text.find("->") != std::string_view::npos;
  if (text.find_first_of("[({<") != 0 &&
      !(keyed && parse_decimal(text.substr(0, text.find_first_of(":-"))))) {
    if (text.find_first_not_of("])}") != std::string_view::npos) return {std::string(line)};
  }
  std::vector<std::string> rows(1);
  for (std::size_t i = 0; i < text.size(); ++i) {
    const char letter = text[i];
    const bool arrow = text.substr(i).starts_with("->");
    if (std::string_view("])}>|").find(letter) != std::string_view::npos ||
        (keyed && letter == ',')) {
      // One value in brackets is what remains of np.float64(0.4).
      if (split(trimmed(rows.back()), ' ').size() > 1) rows.emplace_back();
    } else if (std::string_view("[({<\"',:").find(letter) != std::string_view::npos || arrow) {
      rows.back() += ' ';
      i += arrow ? 1 : 0;
    } else {
      rows.back() += letter;
    }
  }
  return rows;
}

}  // namespace

std::vector<double> parse_distribution(const TextFile& file) {
  DistributionReader reader(file);
  for_each_line(file, [&](std::size_t line, std::string_view text) {
    for (const std::string& row : rows_in(text)) reader.take(line, row);
  });
  return reader.result();
}

}  // namespace eastsim::input
