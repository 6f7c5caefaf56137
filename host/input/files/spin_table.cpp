#include "input/files/spin_table.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "base/text.hpp"
#include "input/files/data_lines.hpp"
#include "input/files/fields.hpp"
#include "input/files/spin_cells.hpp"

namespace eastsim::input {
namespace {

using Names = std::vector<std::string>;

/// Whether this is a name such as programs give to the columns of a matrix: 0, V1 or x2.
bool is_numbered(const std::string& name) {
  return !name.empty() && std::isdigit(static_cast<unsigned char>(name.back())) != 0;
}

std::optional<std::int64_t> whole_number_in(const std::string& field) {
  const std::optional<double> value = parse_decimal(field);
  if (!value || *value != std::floor(*value) || std::abs(*value) > 1e9) return std::nullopt;
  return static_cast<std::int64_t>(*value);
}

/// Finds the separator. A title may use another than the rows do, and a row of one cell shows none.
char separator_in(const SpinHeader& header) {
  if (const std::optional<char> separator = separator_of_table(header.last_line)) return *separator;
  const bool is_one_cell =
      trimmed(header.first_row).find_first_of(" ,;\t|") == std::string_view::npos;
  return separator_of(is_one_cell ? header.last_line : header.first_row);
}

class SpinTable {
 public:
  SpinTable(const TextFile& file, const SpinHeader& header)
      : file_(file),
        header_(header),
        separator_(separator_in(header)),
        names_(fields_of(header.last_line, separator_)),
        first_(fields_of(header.first_row, separator_)) {}

  /// Returns false if the data are not a table.
  bool pick_columns() {
    const bool has_sites = std::ranges::any_of(names_, names_sites);
    const bool has_spins = std::ranges::any_of(names_, names_spins);
    const bool has_axes = std::ranges::count(names_, "x") != 0;
    // R and pandas print no name over their index.
    if (separator_ == ' ' && has_sites && first_.size() == names_.size() + 1 &&
        std::ranges::all_of(first_,
                            [](const std::string& f) { return parse_decimal(f).has_value(); }))
      names_.insert(names_.begin(), "");
    const bool fits = first_.size() <= names_.size() || (has_sites && has_spins);
    const bool is_title = separator_ == ' ' && !((has_sites || has_axes) && first_.size() > 1);
    const auto named =
        std::ranges::count_if(names_, [](const std::string& name) { return !name.empty(); });
    if (names_.size() < 2 || named == 0 || !fits || is_title || header_.label != 0) return false;
    if (!has_spins && (named == 1 || std::ranges::count_if(names_, is_numbered) > 1)) return false;
    const std::optional<std::size_t> spins = column_of_spins();
    if (!spins) return false;
    spins_ = *spins;
    pick_order();
    return true;
  }

  [[nodiscard]] std::string read() const {
    std::string spins;
    std::vector<std::vector<std::int64_t>> places(order_.size());
    for_each_row(file_, header_, [&](std::size_t line, std::string_view row) {
      const Names fields = fields_in(line, row);
      const std::optional<char> spin = spin_in(fields[spins_]);
      if (!spin && std::ranges::count(row, '"') % 2 != 0)
        throw file_.fault(line, "a cell runs over several lines; keep each row on one");
      if (!spin) throw file_.fault(line, "spins must be 0 or 1; got " + shown(fields[spins_]));
      spins += *spin;
      for (std::size_t axis = 0; axis < order_.size(); ++axis) {
        const std::optional<std::int64_t> place = whole_number_in(fields[order_[axis]]);
        if (!place)
          throw file_.fault(line,
                            "a site must be a whole number; got " + shown(fields[order_[axis]]));
        places[axis].push_back(*place);
      }
    });
    return order_.empty() ? spins : in_order(spins, places);
  }

 private:
  static std::string shown(const std::string& field) {
    return field.empty() ? "an empty cell" : in_quotes(field);
  }

  /// A note in the last column may hold separators of its own.
  [[nodiscard]] Names fields_in(std::size_t line, std::string_view row) const {
    Names fields = fields_of(row, separator_);
    const std::size_t last = names_.size() - 1;
    if (fields.size() > names_.size() && (spins_ == last || std::ranges::count(order_, last) != 0))
      throw file_.fault(line, fmt::format("this row has {} cells, and the header {}", fields.size(),
                                          names_.size()));
    fields.resize(names_.size());
    return fields;
  }

  /// The column that is named for spins, or else the only one that holds nothing but spins. A
  /// matrix has none.
  [[nodiscard]] std::optional<std::size_t> column_of_spins() const {
    std::vector<std::size_t> columns;
    const bool by_name = std::ranges::any_of(names_, names_spins);
    for (std::size_t i = 0; i < names_.size(); ++i) {
      if (by_name ? names_spins(names_[i]) : !names_[i].empty() && !names_sites(names_[i]))
        columns.push_back(i);
    }
    if (columns.size() == 1) return columns[0];
    std::size_t rows = 0;
    for_each_row(file_, header_, [&](std::size_t, std::string_view row) {
      const Names fields = fields_of(row, separator_);
      std::erase_if(columns,
                    [&](std::size_t i) { return i >= fields.size() || !spin_in(fields[i]); });
      ++rows;
    });
    if (columns.empty() || rows == 1 || (rows == columns.size() && !by_name)) return std::nullopt;
    if (columns.size() == 1) return columns[0];
    throw file_.fault(header_.first_data_line,
                      fmt::format("both {} and {} could be the spins; name just one column 'spin', "
                                  "or put # before a title",
                                  in_quotes(names_[columns[0]]), in_quotes(names_[columns[1]])));
  }

  /// The rows are ordered by their sites, or else by x, y and z, or else by an index in the first
  /// column.
  void pick_order() {
    const auto take = [&](const auto& is_wanted) {
      const auto i =
          static_cast<std::size_t>(std::ranges::find_if(names_, is_wanted) - names_.begin());
      if (i < names_.size() && i != spins_) order_.push_back(i);
    };
    take([](const std::string& name) { return name.starts_with("site") && names_sites(name); });
    if (!order_.empty()) return;
    for (const char* axis : {"x", "y", "z"})
      take([&](const std::string& name) { return name == axis; });
    if (order_.empty()) take(names_sites);
    const bool may_be_index = names_[0].empty() || std::ranges::none_of(names_, names_spins);
    if (order_.empty() && spins_ != 0 && may_be_index && !first_.empty() &&
        whole_number_in(first_[0]))
      order_.push_back(0);
  }

  [[nodiscard]] std::string in_order(const std::string& spins,
                                     const std::vector<std::vector<std::int64_t>>& places) const {
    const auto side =
        std::llround(std::pow(spins.size(), 1.0 / static_cast<double>(places.size())));
    std::vector<std::int64_t> lowest;
    lowest.reserve(places.size());
    for (const std::vector<std::int64_t>& axis : places) lowest.push_back(std::ranges::min(axis));
    std::string ordered(spins.size(), ' ');
    std::size_t row = 0;
    for_each_row(file_, header_, [&](std::size_t line, std::string_view) {
      std::size_t site = 0;
      bool is_inside = true;
      for (std::size_t axis = places.size(); axis-- > 0;) {
        const std::int64_t place = places[axis][row] - lowest[axis];
        is_inside = is_inside && place < side;
        site = site * static_cast<std::size_t>(side) + static_cast<std::size_t>(place);
      }
      if (!is_inside || site >= ordered.size())
        throw file_.fault(
            line, fmt::format("this site lies beyond the {} that have a row; give every site one",
                              spins.size()));
      if (ordered[site] != ' ')
        throw file_.fault(line, "this site has an earlier row too; give one configuration");
      ordered[site] = spins[row++];
    });
    return ordered;
  }

  const TextFile& file_;
  const SpinHeader& header_;
  char separator_;
  Names names_, first_;
  std::size_t spins_ = 0;
  /// The columns that give a row's position, with the fastest changing first.
  std::vector<std::size_t> order_;
};

}  // namespace

std::optional<std::string> spins_in_table(const TextFile& file, const SpinHeader& header) {
  SpinTable table(file, header);
  return table.pick_columns() ? std::optional(table.read()) : std::nullopt;
}

}  // namespace eastsim::input
