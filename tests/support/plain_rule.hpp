// Random rules as syntax trees, which are written and evaluated with no help from the product.
#pragma once

#include <fmt/format.h>

#include <array>
#include <functional>
#include <map>
#include <random>
#include <string>
#include <vector>

namespace eastsim::test {

using PlainOffset = std::array<int, 3>;
using SpinAt = std::function<bool(const PlainOffset&)>;

struct PlainRule {
  enum class Kind { site, negation, all, any, count };

  [[nodiscard]] bool holds(const SpinAt& is_up) const {
    if (kind == Kind::site) return is_up(offset);
    std::size_t held = 0;
    for (const PlainRule& term : terms) held += term.holds(is_up) ? 1 : 0;
    return kind == Kind::negation ? held == 0 : held >= fewest;
  }

  Kind kind = Kind::site;
  PlainOffset offset = {};
  std::size_t fewest = 0;  ///< How many of the terms must hold.
  std::vector<PlainRule> terms = {};
};

class RandomRules {
 public:
  RandomRules(unsigned seed, int dimension, int reach)
      : random_(seed), dimension_(dimension), reach_(reach) {}

  /// A rule over a new choice of at most this many sites.
  PlainRule next(int sites, bool is_monotone = false) {
    offsets.clear();
    while (std::ssize(offsets) < sites) {
      PlainOffset offset{};
      for (int axis = 0; axis < dimension_; ++axis)
        offset.at(axis) = below(2 * reach_ + 1) - reach_;
      if (offset != PlainOffset{}) offsets.push_back(offset);
    }
    return tree(3, is_monotone);
  }

  /// Spells a rule in one of its many ways, with only the parentheses that binding makes necessary.
  std::string text(const PlainRule& rule, int binding = 0) {
    using Kind = PlainRule::Kind;
    if (rule.kind == Kind::site) return site_text(rule.offset);
    if (rule.kind == Kind::negation) return one_of({"not ", "NOT ", "!"}) + text(rule.terms[0], 2);
    const int own = rule.kind == Kind::all ? 1 : 0;
    std::vector<std::string> terms;
    terms.reserve(rule.terms.size());
    for (const PlainRule& term : rule.terms) terms.push_back(text(term, own));
    if (rule.kind == Kind::count)
      return fmt::format("{} {}({})", rule.fewest, one_of({"of ", "Of"}), fmt::join(terms, ", "));
    const std::string joined =
        fmt::format("{}", fmt::join(terms, own == 1 ? one_of({" and ", " And ", "&"})
                                                    : one_of({" or ", " OR ", "|"})));
    return own < binding ? '(' + joined + ')' : joined;
  }

  std::vector<PlainOffset> offsets;  ///< The sites of the latest rule. Some may be the same.

 private:
  int below(std::size_t count) { return static_cast<int>(random_() % count); }
  std::string one_of(const std::vector<std::string>& words) { return words[below(words.size())]; }

  PlainRule tree(int depth, bool is_monotone) {
    using Kind = PlainRule::Kind;
    const auto kind =
        depth == 0 ? Kind::site : static_cast<Kind>(depth == 3 ? 2 + below(3) : below(5));
    if (kind == Kind::site || (kind == Kind::negation && is_monotone))
      return {Kind::site, offsets[below(offsets.size())]};
    PlainRule rule{kind};
    for (int left = kind == Kind::negation ? 1 : 2 + below(3); left > 0; --left)
      rule.terms.push_back(tree(depth - 1, is_monotone));
    rule.fewest = kind == Kind::all   ? rule.terms.size()
                  : kind == Kind::any ? 1
                                      : 1 + below(rule.terms.size());
    return rule;
  }

  std::string site_text(const PlainOffset& offset) {
    static const std::map<PlainOffset, std::string> names{
        {{-1, 0, 0}, "W"},  {{1, 0, 0}, "e"},   {{0, -1, 0}, "S"}, {{0, 1, 0}, "n"},
        {{0, 0, -1}, "D"},  {{0, 0, 1}, "U"},   {{1, 1, 0}, "NE"}, {{-1, 1, 0}, "nw"},
        {{1, -1, 0}, "Se"}, {{-1, -1, 0}, "SW"}};
    if (names.contains(offset) && below(2) == 0) return names.at(offset);
    return fmt::format("[{}]",
                       fmt::join(offset.begin(), offset.begin() + dimension_, one_of({",", ", "})));
  }

  std::mt19937 random_;
  int dimension_, reach_;
};

/// The site of a torus that is this far from another.
inline int site_at(int site, const PlainOffset& offset, int side, int dimension) {
  int other = 0;
  for (int axis = 0, stride = 1; axis < dimension; ++axis, stride *= side)
    other += (site / stride % side + offset.at(axis) + 4 * side) % side * stride;
  return other;
}

}  // namespace eastsim::test
