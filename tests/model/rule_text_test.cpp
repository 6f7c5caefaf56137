// The text of --rule: its meaning, its canonical form, and its faults.
#include <algorithm>
#include <set>

#include "eastsim/error.hpp"
#include "model/rules/canonical_text.hpp"
#include "model/rules/parser.hpp"
#include "model/rules/truth_table.hpp"
#include "tests/support/plain_rule.hpp"
#include "tests/support/program.hpp"

namespace eastsim::test {
namespace {

std::string fault_of_rule(const std::string& text, std::uint32_t dimension = 1) {
  try {
    parse_rule(text, dimension);
  } catch (const BadInput& error) {
    return error.what();
  }
  return "it was accepted";
}

std::string canonical_rule(const std::string& text, std::uint32_t dimension) {
  return canonical_text(parse_rule(text, dimension), dimension);
}

TEST(RuleText, MeansWhatAPlainEvaluatorMakesOfIt) {
  int monotone = 0;
  int never_true = 0;
  for (const int dimension : {1, 2, 3}) {
    RandomRules rules(dimension, dimension, dimension == 1 ? 4 : 2);
    for (int trial = 0; trial < 120; ++trial) {
      const PlainRule rule = rules.next(1 + trial % (trial < 12 ? 12 : 7));
      const std::string text = rules.text(rule);
      const std::set distinct(rules.offsets.begin(), rules.offsets.end());
      const auto spin_in = [&](unsigned pattern, const PlainOffset& offset) {
        return (pattern >> std::distance(distinct.begin(), distinct.find(offset)) & 1) != 0;
      };
      std::vector<bool> expected(1U << distinct.size());
      for (unsigned pattern = 0; pattern < expected.size(); ++pattern)
        expected[pattern] =
            rule.holds([&](const PlainOffset& offset) { return spin_in(pattern, offset); });
      if (std::ranges::count(expected, true) == 0) {
        EXPECT_TRUE(mentions(fault_of_rule(text, dimension), {"is never true"}));
        ++never_true;
        continue;
      }
      const core::Condition condition = parse_rule(text, dimension);
      bool is_monotone = true;
      for (unsigned pattern = 0; pattern < expected.size(); ++pattern) {
        unsigned own = 0;
        for (unsigned k = 0; k < condition.count; ++k) {
          const auto [x, y, z] = condition.offsets.at(k);
          own |= spin_in(pattern, {x, y, z}) ? 1U << k : 0;
        }
        ASSERT_EQ(condition.holds(own), expected[pattern]) << text;
        for (unsigned bit = 1; bit < expected.size(); bit *= 2)
          is_monotone = is_monotone && (!expected[pattern] || expected[pattern | bit]);
      }
      EXPECT_EQ(condition.is_monotone, is_monotone) << text;
      monotone += is_monotone ? 1 : 0;
    }
  }
  EXPECT_TRUE(never_true > 0 && monotone > 50 && monotone < 300) << never_true << ", " << monotone;
}

TEST(RuleText, GoesThroughItsCanonicalFormAndBack) {
  for (const int dimension : {1, 2, 3}) {
    RandomRules rules(10 + dimension, dimension, 4);
    for (int trial = 0; trial < 240; ++trial) {
      const PlainRule rule = rules.next(1 + trial % 12);
      const std::string text = rules.text(rule);
      if (fault_of_rule(text, dimension).find("never true") != std::string::npos) continue;
      const std::string canonical = canonical_rule(text, dimension);
      EXPECT_TRUE(is_same_condition(parse_rule(canonical, dimension), parse_rule(text, dimension)))
          << text;
      EXPECT_EQ(canonical_rule(canonical, dimension), canonical);
      // This spelling names the sites in another order.
      PlainRule reversed = rule;
      std::ranges::reverse(reversed.terms);
      EXPECT_EQ(canonical_rule("not not (" + rules.text(reversed) + ')', dimension), canonical);
    }
  }
}

// Folders and random keys depend on these texts.
TEST(RuleText, HasACanonicalFormThatCannotChange) {
  EXPECT_EQ(canonical_rule("W&S | S&N | [0,1]&[-1]", 2), "2 of (N, W, S)");
  EXPECT_EQ(canonical_rule("[-2] or w", 1), "W or [-2]");
  EXPECT_EQ(canonical_rule("[-2] or (W and (N or not N))", 2), "W or [-2,0]");
  EXPECT_EQ(canonical_rule("(W | E) & !(W & E)", 1), "E and not W or not E and W");
  EXPECT_EQ(canonical_rule("(N and NE or S and SW) and (E and SE or W and NW)", 2),
            "N and E and NE and SE or N and W and NE and NW or E and S and SE and SW or W and S "
            "and NW and SW");
  EXPECT_EQ(canonical_rule("U or not U", 3), "W or not W");
}

TEST(RuleText, NamesEachFaultAndItsPosition) {
  const std::vector<std::pair<std::string, Words>> cases{
      {"W and X", {"position 7", "'X' is not the name of a site"}},
      {"W or [0]", {"position 6", "the site itself"}},
      {"W or N", {"position 6", "the y axis", "--dimension 2"}},
      {"[1,0,0]", {"position 1", "the z axis"}},
      {"E & [ -5 ]", {"position 7", "at most 4 steps"}},
      {"[99999999999999999999]", {"position 2", "at most 4 steps"}},
      {"[1,0,0,0]", {"position 8", "at most three numbers"}},
      {"[1.5]", {"position 3", "',' or ']'"}},
      {"W and", {"position 6", "ends where a site"}},
      {"W E", {"position 3", "'and' or 'or' should stand in the place of 'E'"}},
      {"(W or E", {"position 8", "')'"}},
      {"W or E)", {"position 7", "closes no '('"}},
      {"3 of (W, E)", {"position 1", "from 1 to 2"}},
      {"W or 0 of (W, E)", {"position 6", "from 1 to 2"}},
      {"2 (W, E)", {"position 3", "'of'"}},
      {"", {"position 1", "ends where a site"}},
      {"W ∧ E", {"position 3", "'∧'"}},
      {"W and not W", {"is never true"}},
      {std::string(65, '(') + 'W' + std::string(65, ')'), {"position 65", "at most 64 deep"}},
      {std::string(100'000, '!') + 'W', {"position 65", "at most 64 deep"}}};
  for (const auto& [text, parts] : cases) EXPECT_TRUE(mentions(fault_of_rule(text), parts));
  EXPECT_EQ(canonical_rule(std::string(64, '(') + 'W' + std::string(64, ')'), 1), "W");
  const std::string twelve = "W|E|S|N|NE|NW|SE|SW|[2]|[3]|[4]|[-2]|[-1]";
  EXPECT_EQ(parse_rule(twelve, 2).count, 12U);
  EXPECT_TRUE(
      mentions(fault_of_rule(twelve + "|[-3]", 2), {"position 43", "at most 12 different sites"}));
}

}  // namespace
}  // namespace eastsim::test
