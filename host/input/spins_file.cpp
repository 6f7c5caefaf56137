// A file of spins is read twice: first for its shape, and then for its values. A row can hold 2^26
// of them, so cells are never kept.
#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "base/text.hpp"
#include "input/data_lines.hpp"
#include "input/numbers.hpp"
#include "input/start_files.hpp"

namespace eastsim::input {
namespace {

constexpr auto npos = std::string_view::npos;

/// Calls visit(word) for each value of a row. A comma between quotes is a decimal one.
template <class Visit>
void for_each_word(std::string_view row, bool decimal_commas, Visit visit) {
  const bool has_semicolons = row.find(';') != npos;
  bool quoted = false;
  std::size_t start = 0;
  for (std::size_t i = 0; i <= row.size(); ++i) {
    const char letter = i < row.size() ? row[i] : ' ';
    if (letter == '0' || letter == '1') continue;
    quoted = quoted != (letter == '"');
    const bool separates = letter == ',' ? !(decimal_commas || has_semicolons || quoted)
                                         : std::string_view(" \t;|\"'[]{}()").find(letter) != npos;
    if (!separates) continue;
    if (i > start) visit(row.substr(start, i - start));
    start = i + 1;
  }
}

bool is_bits(std::string_view word) { return word.find_first_not_of("01") == npos; }

/// One spin, as programs write it: 1, True or 1.000e+00.
std::optional<char> spin_in(std::string_view word) {
  if (word == "0" || word == "1") return word[0];
  const std::string text = lower_case(word);
  if (text == "true" || text == "false") return text == "true" ? '1' : '0';
  const double value = parse_decimal(word).value_or(-1);
  if ((value != 0 && value != 1) || word.find_first_of(".,eE") != 1) return std::nullopt;
  return value == 0 ? '0' : '1';
}

/// A line of words, as opposed to a line of spins with a slip or a missing value in it.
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

/// In a word of its own, in ASCII or in full width.
bool names_a_spin(std::string_view line) {
  bool found = false;
  for_each_word(line, false, [&](std::string_view word) {
    found = found || spin_in(word) || word == "０" || word == "１";
  });
  return found;
}

/// Such as 1,0 or 0,000e+00.
bool could_be_decimal(std::string_view word) {
  return word.size() > 2 && word[1] == ',' && word[2] == '0' && word.find(',', 2) == npos &&
         spin_in(word);
}

/// The empty cells before the first spin of a row, or nothing if there is one between two spins.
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

/// Whether the row is 0, 1, 2, ...: the names that pandas gives to columns, after any index's.
bool numbers_columns(std::string_view row) {
  std::uint64_t next = 0;
  bool counts = true;
  for_each_word(row, false,
                [&](std::string_view word) { counts = counts && parse_count(word) == next++; });
  return counts && next > 2;
}

class SpinsReader {
 public:
  explicit SpinsReader(const TextFile& file) : file_(file) {
    for_each_line(file, [&](std::size_t line, std::string_view row) { survey(line, row); });
    if (rows_ == 0) throw file.fault("there are no spins, which are 0s and 1s");
    // A word such as 10 that comes before single spins is their number.
    counted_ = words_ > (is_bits(first_word_) ? 2 : 1) && first_word_ != "0" &&
               first_word_ != "1" && !spin_in(first_word_) && parse_count(first_word_) &&
               (!is_bits(first_word_) || long_words_ == 1);
    indexed_ = !counted_ && rising_ && (first_index_ + rows_ > 2 || unnamed_column_);
    decimal_commas_ = all_could_be_decimal_ && !indexed_ && decimal_words_ > 1;
    if (decimal_commas_ && !surely_decimal_ && !(header_words_ == 1 && decimal_words_ == rows_)) {
      if (header_words_ != 2) {
        throw file.fault(first_line_,
                         fmt::format("this is either {} spins with decimal commas or {} spins "
                                     "between commas; write 1.0 for the "
                                     "first, or put a space after each comma for the second",
                                     decimal_words_, 2 * decimal_words_));
      }
      decimal_commas_ = false;
    }
  }

  std::string read() {
    for_each_line(file_, [&](std::size_t line, std::string_view row) {
      if (line >= first_line_) take(line, row);
    });
    const std::optional<std::uint64_t> count = parse_count(first_word_);
    if (counted_ && count != spins_.size()) {
      throw file_.fault(
          first_line_,
          fmt::format("{} is neither a spin nor the number of those that follow, which is {}",
                      in_quotes(first_word_), spins_.size()));
    }
    if (!counted_ && !indexed_ && words_ > 1 && first_word_.size() > 1 && is_bits(first_word_) &&
        count == spins_.size() - first_word_.size()) {
      throw file_.fault(
          first_line_,
          fmt::format(
              "{} is either {} spins or the number of the rest; join it to them, or remove it",
              in_quotes(first_word_), first_word_.size()));
    }
    return std::move(spins_);
  }

 private:
  void survey(std::size_t line, std::string_view row) {
    std::string_view first;
    std::size_t words = 0;
    std::size_t long_words = 0;
    for_each_word(row, false, [&](std::string_view word) {
      if (words++ == 0) first = word;
      if (word.size() > 1 && !spin_in(word)) ++long_words;
    });
    if (words == 0) return;
    if (rows_ == 0) {
      const bool unnamed = !unnamed_column_ && (trimmed(row) == ",0" || trimmed(row) == ",0,1" ||
                                                row == "\t0" || row == ";0");
      // Under a header, "about 1" is a spoilt first spin rather than a further heading.
      const bool spoilt = header_words_ != 0 && names_a_spin(row);
      if ((is_title(row) && !spoilt) || numbers_columns(row) ||
          (unnamed && is_followed_by_index(row))) {
        header_words_ = split(row, ',').size();
        unnamed_column_ = margin_of(row) != 0;
        return;
      }
      first_line_ = line;
      first_word_ = first.substr(0, 20);
      first_index_ = parse_count(first).value_or(0);
    }
    rising_ = rising_ && (words > 1 || unnamed_column_) && first_index_ <= 1 &&
              parse_decimal(first) == static_cast<double>(first_index_ + rows_);
    ++rows_;
    words_ += words;
    long_words_ += long_words;
    if (!all_could_be_decimal_) return;
    for_each_word(row, true, [&](std::string_view word) {
      ++decimal_words_;
      all_could_be_decimal_ = all_could_be_decimal_ && could_be_decimal(word);
      surely_decimal_ = surely_decimal_ || word.size() > 3 || row.find_first_of(";\"") != npos;
    });
  }

  /// ",0" heads an index only if the rows below it do not have that empty first cell.
  [[nodiscard]] bool is_followed_by_index(std::string_view row) const {
    const std::size_t next = file_.text.find('\n', file_.text.find(row));
    return next != npos && file_.text[next + 1] != row[0];
  }

  void take(std::size_t line, std::string_view row) {
    // Skipping an empty cell would shorten the ring unnoticed.
    const std::optional<std::size_t> margin = margin_of(row);
    if (!first_margin_) first_margin_ = margin;
    if (!margin || margin != first_margin_) {
      throw file_.fault(line,
                        "a cell is empty, in this row or the first; give each spin as 0 or 1");
    }
    const std::size_t before = spins_.size();
    bool skip = indexed_ || (counted_ && line == first_line_);
    for_each_word(row, decimal_commas_, [&](std::string_view word) {
      if (std::exchange(skip, false)) return;
      if (is_bits(word)) {
        spins_ += word;
      } else if (const std::optional<char> spin = spin_in(word)) {
        spins_ += *spin;
      } else {
        throw file_.fault(line, "spins must be 0 or 1; got " + in_quotes(word));
      }
    });
    if (indexed_ && spins_.size() == before)
      throw file_.fault(line, "a value is missing after the index");
  }

  const TextFile& file_;
  // The shape. Rows and words are those below any header.
  std::size_t first_line_ = 0;
  std::size_t rows_ = 0;
  std::size_t words_ = 0;
  std::size_t long_words_ = 0;     ///< of more than one spin, or of none
  std::size_t decimal_words_ = 0;  ///< if commas do not separate
  std::size_t header_words_ = 0;
  std::string first_word_;
  std::uint64_t first_index_ = 0;
  bool unnamed_column_ = false;
  bool rising_ = true;  ///< the rows begin 0, 1, 2, ... or 1, 2, 3, ...
  bool all_could_be_decimal_ = true;
  bool surely_decimal_ = false;
  // The reading.
  bool counted_ = false;
  bool indexed_ = false;
  bool decimal_commas_ = false;
  std::optional<std::size_t> first_margin_;
  std::string spins_;
};

}  // namespace

std::string parse_spins(const TextFile& file) { return SpinsReader(file).read(); }

}  // namespace eastsim::input
