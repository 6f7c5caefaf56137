// Reads the spins, once the header is found and the columns are picked.
#include <fmt/format.h>

#include <utility>

#include "base/text.hpp"
#include "input/files/spin_cells.hpp"
#include "input/files/spin_columns.hpp"
#include "input/files/spin_table.hpp"
#include "input/files/start_files.hpp"
#include "input/numbers.hpp"

namespace eastsim::input {
namespace {

using Lead = SpinColumns::Lead;

std::string read_spins(const TextFile& file, const SpinHeader& header, const SpinColumns& columns) {
  std::string spins;
  std::optional<std::size_t> first_margin;
  for_each_row(file, header, [&](std::size_t line, std::string_view row) {
    // Skipping an empty cell would shorten the ring unnoticed.
    const std::optional<std::size_t> margin = margin_of(row);
    if (!first_margin) first_margin = margin;
    if (!margin || margin != first_margin) {
      throw file.fault(line, "a cell is empty, in this row or the first; give each spin as 0 or 1");
    }
    const std::size_t before = spins.size();
    bool skip = columns.lead == Lead::index ||
                (columns.lead == Lead::count && line == header.first_data_line);
    for_each_word(row, columns.decimal_commas, [&](std::string_view word) {
      if (std::exchange(skip, false)) return;
      if (is_bits(word)) {
        spins += word;
      } else if (const std::optional<char> spin = spin_in(word)) {
        spins += *spin;
      } else {
        throw file.fault(line, "spins must be 0 or 1; got " + in_quotes(word));
      }
    });
    if (columns.lead == Lead::index && spins.size() == before)
      throw file.fault(line, "a value is missing after the index");
  });
  return spins;
}

/// A count has to be right, and a word of spins must not pass for one.
void check_first_word(const TextFile& file, std::size_t line, const SpinColumns& columns,
                      std::size_t spins) {
  const std::string& word = columns.first_word;
  const std::optional<std::uint64_t> count = parse_count(word);
  if (columns.lead == Lead::count && count != spins) {
    throw file.fault(
        line, fmt::format("{} is neither a spin nor the number of those that follow, which is {}",
                          in_quotes(word), spins));
  }
  if (columns.lead == Lead::nothing && !columns.is_one_word && word.size() > 1 && is_bits(word) &&
      count == spins - word.size()) {
    throw file.fault(
        line, fmt::format(
                  "{} is either {} spins or the number of the rest; join it to them, or remove it",
                  in_quotes(word), word.size()));
  }
}

}  // namespace

std::string parse_spins(const TextFile& file) {
  const SpinHeader header = find_header(file);
  if (std::optional<std::string> spins = spins_in_table(file, header)) return std::move(*spins);
  const SpinColumns columns = pick_columns(file, header);
  std::string spins = read_spins(file, header, columns);
  check_first_word(file, header.first_data_line, columns, spins.size());
  return spins;
}

}  // namespace eastsim::input
