#include "model/rules/canonical_text.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "model/rules/compass.hpp"
#include "model/rules/truth_table.hpp"

namespace eastsim {
namespace {

/// Finds an irredundant sum of products, by the recursion of Morreale (1970) and Minato (1992).
class Alternatives {
 public:
  Alternatives(const TruthTable& function, const std::vector<std::string>& names) : names_(names) {
    cover(function, function, 0, "");
  }

  [[nodiscard]] std::string text() const { return fmt::format("{}", fmt::join(products_, " or ")); }

 private:
  /// Adds products of the spins from k on, each after `prefix`. Together they hold wherever `least`
  /// does, and only where `most` does. Returns where they hold.
  TruthTable cover(const TruthTable& least, const TruthTable& most, std::size_t k,
                   const std::string& prefix) {
    if (least.none()) return {};
    if (most.all()) {
      products_.push_back(prefix);
      return most;
    }
    const std::string start = prefix.empty() ? "" : prefix + " and ";
    const TruthTable least_up = with_spin(least, k, true);
    const TruthTable least_down = with_spin(least, k, false);
    const TruthTable most_up = with_spin(most, k, true);
    const TruthTable most_down = with_spin(most, k, false);
    const TruthTable up = cover(least_up & ~most_down, most_up, k + 1, start + names_.at(k));
    const TruthTable down =
        cover(least_down & ~most_up, most_down, k + 1, start + "not " + names_.at(k));
    const TruthTable either =
        cover((least_up & ~up) | (least_down & ~down), most_up & most_down, k + 1, prefix);
    return (up & spin_is_up(k)) | (down & ~spin_is_up(k)) | either;
  }

  const std::vector<std::string>& names_;
  std::vector<std::string> products_;
};

}  // namespace

std::string offset_text(const core::Offset& offset, std::uint32_t dimension) {
  const auto* point = std::ranges::find(kCompass, offset, &CompassPoint::offset);
  if (point != kCompass.end()) return std::string(point->name);
  return fmt::format("[{}]",
                     fmt::join(std::vector<int>(offset.begin(), offset.begin() + dimension), ","));
}

std::string canonical_text(const core::Condition& condition, std::uint32_t dimension) {
  // A condition that looks at no site always holds, and the grammar has no word for that.
  if (condition.count == 0) return "W or not W";
  std::vector<std::string> names;
  std::vector<TruthTable> spins;
  for (std::uint32_t k = 0; k < condition.count; ++k) {
    names.push_back(offset_text(condition.offsets.at(k), dimension));
    spins.push_back(spin_is_up(k));
  }
  const TruthTable function = function_of(condition);
  for (std::size_t count = 2; count < names.size(); ++count) {
    if (function == at_least(count, spins))
      return fmt::format("{} of ({})", count, fmt::join(names, ", "));
  }
  return Alternatives(function, names).text();
}

}  // namespace eastsim
