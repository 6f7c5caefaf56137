#include "input/files/spin_columns.hpp"

#include <fmt/format.h>

#include "input/files/data_lines.hpp"
#include "input/files/spin_cells.hpp"
#include "input/numbers.hpp"

namespace eastsim::input {
namespace {

constexpr auto npos = std::string_view::npos;

/// Whether a word could be a number with a decimal comma, such as 1,0 or 0,000e+00.
bool could_be_decimal(std::string_view word) {
  return word.size() > 2 && word[1] == ',' && word[2] == '0' && word.find(',', 2) == npos &&
         spin_in(word);
}

/// The shape of the data, if commas separate their words.
struct Shape {
  std::size_t rows = 0;
  std::size_t words = 0;
  std::size_t long_words = 0;  ///< The words that hold more than one spin, or none.
  std::string first_word;
  std::uint64_t first_index = 0;
  bool rising = true;  ///< Whether the rows begin 0, 1, 2, ... or 1, 2, 3, ...

  /// Returns false for a row with no words.
  bool add(std::string_view row, const SpinHeader& header) {
    std::string_view first;
    std::size_t in_row = 0;
    for_each_word(row, false, [&](std::string_view word) {
      if (in_row++ == 0) first = word;
      if (word.size() > 1 && !spin_in(word)) ++long_words;
    });
    if (in_row == 0) return false;
    if (rows == 0) {
      first_word = first.substr(0, 20);
      first_index = parse_count(first).value_or(0);
    }
    rising = rising && (in_row > 1 || header.unnamed_column) && first_index <= 1 &&
             parse_decimal(first) == static_cast<double>(first_index + rows);
    ++rows;
    words += in_row;
    return true;
  }
};

/// The shape of the same data, if their commas are decimal ones.
struct AsDecimals {
  std::size_t words = 0;
  bool possible = true;
  bool certain = false;

  void add(std::string_view row) {
    if (!possible) return;
    for_each_word(row, true, [&](std::string_view word) {
      ++words;
      possible = possible && could_be_decimal(word);
      certain = certain || word.size() > 3 || row.find_first_of(";\"") != npos;
    });
  }
};

SpinColumns::Lead lead_of(const Shape& shape, const SpinHeader& header) {
  // A word such as 10 that comes before single spins is their number.
  const std::string& first = shape.first_word;
  const bool before_spins =
      is_bits(first) ? shape.words > 2 && shape.long_words == 1 : shape.words > 1;
  if (before_spins && !spin_in(first) && parse_count(first)) return SpinColumns::Lead::count;
  const bool indexed =
      shape.rising && (shape.first_index + shape.rows > 2 || header.unnamed_column);
  return indexed ? SpinColumns::Lead::index : SpinColumns::Lead::nothing;
}

bool has_decimal_commas(const TextFile& file, const SpinHeader& header, const Shape& shape,
                        const AsDecimals& decimals) {
  if (!decimals.possible || decimals.words <= 1) return false;
  if (decimals.certain || (header.columns == 1 && decimals.words == shape.rows)) return true;
  if (header.columns == 2) return false;
  throw file.fault(
      header.first_data_line,
      fmt::format(
          "this is either {} spins with decimal commas or {} spins between commas; write 1.0 "
          "for the first, or put a space after each comma for the second",
          decimals.words, 2 * decimals.words));
}

}  // namespace

SpinColumns pick_columns(const TextFile& file, const SpinHeader& header) {
  Shape shape;
  AsDecimals decimals;
  for_each_row(file, header, [&](std::size_t, std::string_view row) {
    if (shape.add(row, header)) decimals.add(row);
  });
  const SpinColumns::Lead lead = lead_of(shape, header);
  return {lead,
          lead != SpinColumns::Lead::index && has_decimal_commas(file, header, shape, decimals),
          shape.first_word, shape.words == 1};
}

}  // namespace eastsim::input
