#include "model/rules/parser.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <charconv>

#include "base/text.hpp"
#include "eastsim/error.hpp"
#include "model/rules/compass.hpp"
#include "model/rules/truth_table.hpp"

namespace eastsim {
namespace {

constexpr int kFurthestStep = 4;
constexpr int kDeepestNesting = 64;
constexpr std::size_t kMostInCount = 256;

bool is_digit(char letter) { return letter >= '0' && letter <= '9'; }

/// The bytes of other alphabets count as letters, so that a message quotes whole characters.
bool is_letter(char letter) {
  const auto byte = static_cast<unsigned char>(letter);
  return byte >= 0x80 || ((byte | 0x20) >= 'a' && (byte | 0x20) <= 'z');
}

/// Evaluates a rule for all patterns at once as it reads it, so it needs no syntax tree.
class RuleParser {
 public:
  RuleParser(std::string_view text, std::uint32_t dimension) : text_(text), dimension_(dimension) {
    advance();
  }

  core::Condition whole_rule() {
    const TruthTable function = alternatives(0);
    if (token_ == ")") throw fault("this ')' closes no '('");
    if (!token_.empty()) throw expected("'and' or 'or'");
    if (function.none())
      throw BadInput(
          fmt::format("--rule {} is never true, so it would let no spin flip", in_quotes(text_)));
    return condition_of(function, offsets_);
  }

 private:
  TruthTable alternatives(int depth) {
    TruthTable function = requirements(depth);
    while (accept("or") || accept("|") || accept("||")) function |= requirements(depth);
    return function;
  }

  TruthTable requirements(int depth) {
    TruthTable function = term(depth);
    while (accept("and") || accept("&") || accept("&&")) function &= term(depth);
    return function;
  }

  TruthTable term(int depth) {
    const bool is_negation = token_ == "not" || token_ == "!";
    const bool is_count = !token_.empty() && is_digit(token_[0]);
    if (!is_negation && !is_count && token_ != "(") return site();
    if (depth == kDeepestNesting)
      throw fault(fmt::format("a rule may be nested at most {} deep", kDeepestNesting));
    if (is_count) return count_of_terms(depth + 1);
    advance();
    if (is_negation) return ~term(depth + 1);
    const TruthTable function = alternatives(depth + 1);
    if (!accept(")")) throw expected("'and', 'or' or ')'");
    return function;
  }

  TruthTable count_of_terms(int depth) {
    const std::size_t start = start_;
    const auto count = static_cast<std::size_t>(number());
    if (!accept("of")) throw expected("'of', as in '2 of (N, S, W)',");
    if (!accept("(")) throw expected("'(', as in '2 of (N, S, W)',");
    std::vector<TruthTable> terms;
    do {
      if (terms.size() == kMostInCount)
        throw fault(fmt::format("'of' takes a list of at most {} terms", kMostInCount));
      terms.push_back(alternatives(depth));
    } while (accept(","));
    if (!accept(")")) throw expected("'and', 'or', ',' or ')'");
    if (count == 0 || count > terms.size()) {
      throw fault_at(
          start, fmt::format(
                     "the number before 'of' must be from 1 to {}, which is the length of its list",
                     terms.size()));
    }
    return at_least(count, terms);
  }

  TruthTable site() {
    const std::size_t start = start_;
    const core::Offset offset = accept("[") ? coordinates(start) : named_offset();
    const auto known = std::ranges::find(offsets_, offset);
    if (known != offsets_.end())
      return spin_is_up(static_cast<std::size_t>(known - offsets_.begin()));
    if (offsets_.size() == core::kMostOffsets) {
      throw fault_at(start,
                     fmt::format("a rule may name at most {} different sites, and this is one more",
                                 core::kMostOffsets));
    }
    offsets_.push_back(offset);
    return spin_is_up(offsets_.size() - 1);
  }

  core::Offset named_offset() {
    if (token_.empty() || !is_letter(token_[0]) || token_ == "and" || token_ == "or" ||
        token_ == "of")
      throw expected("a site, such as W or [-2],");
    const auto* point = std::ranges::find(
        kCompass, token_, [](const CompassPoint& one) { return lower_case(one.name); });
    if (point == kCompass.end()) {
      throw fault(
          fmt::format("{} is not the name of a site; the names are W, E, S, N, D, U, NE, NW, SE "
                      "and SW, and any other site is an offset such as [-2]",
                      as_typed()));
    }
    check_axes(start_, point->offset[2] != 0 ? 3 : point->offset[1] != 0 ? 2 : 1);
    advance();
    return point->offset;
  }

  core::Offset coordinates(std::size_t start) {
    core::Offset offset{};
    std::uint32_t axes = 0;
    do {
      if (axes == offset.size()) throw fault("an offset has at most three numbers");
      const std::size_t position = start_;
      const bool is_negative = accept("-");
      if (!is_negative) accept("+");
      const int steps = number();
      if (steps > kFurthestStep)
        throw fault_at(position, fmt::format("a site may be at most {} steps away along an axis",
                                             kFurthestStep));
      offset.at(axes++) = static_cast<std::int8_t>(is_negative ? -steps : steps);
    } while (accept(","));
    if (!accept("]")) throw expected("',' or ']'");
    if (offset == core::Offset{})
      throw fault_at(start,
                     "this offset is the site itself, and a rule that looked at it would break "
                     "detailed balance");
    check_axes(start, axes);
    return offset;
  }

  void check_axes(std::size_t position, std::uint32_t needed) const {
    if (needed <= dimension_) return;
    throw fault_at(
        position,
        fmt::format("this site needs the {} axis, which the lattice lacks; take --dimension {}",
                    needed == 2 ? 'y' : 'z', needed));
  }

  /// A number that is too large for an int is beyond every limit, and is read as a large one.
  int number() {
    if (token_.empty() || !is_digit(token_[0])) throw expected("a whole number");
    int value = 1 << 30;
    std::from_chars(token_.data(), token_.data() + token_.size(), value);
    advance();
    return value;
  }

  bool accept(std::string_view token) {
    if (token_ != token) return false;
    advance();
    return true;
  }

  /// Moves on to the next token. That is a word, a number or a sign, or empty at the end.
  void advance() {
    start_ = std::min(text_.find_first_not_of(" \t\r\n", start_ + token_.size()), text_.size());
    const std::string_view rest = text_.substr(start_);
    std::size_t length = rest.starts_with("&&") || rest.starts_with("||") ? 2 : 1;
    for (const auto is_kind : {is_letter, is_digit}) {
      if (!rest.empty() && is_kind(rest[0]))
        length = static_cast<std::size_t>(std::ranges::find_if_not(rest, is_kind) - rest.begin());
    }
    token_ = lower_case(rest.substr(0, length));
  }

  [[nodiscard]] std::string as_typed() const {
    return in_quotes(text_.substr(start_, token_.size()));
  }

  [[nodiscard]] BadInput expected(std::string_view what) const {
    return fault(token_.empty()
                     ? fmt::format("the rule ends where {} should follow", what)
                     : fmt::format("{} should stand in the place of {}", what, as_typed()));
  }
  [[nodiscard]] BadInput fault(std::string_view cause) const { return fault_at(start_, cause); }
  [[nodiscard]] BadInput fault_at(std::size_t position, std::string_view cause) const {
    return BadInput(
        fmt::format("--rule {}, at position {}: {}", in_quotes(text_), position + 1, cause));
  }

  std::string_view text_;
  std::uint32_t dimension_;
  std::size_t start_ = 0;              ///< Where the present token begins.
  std::string token_;                  ///< The present token, in lower case.
  std::vector<core::Offset> offsets_;  ///< The sites, in the order in which they first appear.
};

}  // namespace

core::Condition parse_rule(std::string_view text, std::uint32_t dimension) {
  return RuleParser(text, dimension).whole_rule();
}

}  // namespace eastsim
