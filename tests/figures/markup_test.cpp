#include "figures/markup.hpp"

#include <gtest/gtest.h>

namespace eastsim::plot {
namespace {

TEST(Markup, GivesItalicsSubscriptsAndSuperscripts) {
  using enum Height;
  EXPECT_EQ(spans_of("2^{*n*−1}*P_n* at τ_ε0"), (std::vector<TextSpan>{{"2", false, normal},
                                                                       {"n", true, superscript},
                                                                       {"−1", false, superscript},
                                                                       {"P", true, normal},
                                                                       {"n", true, subscript},
                                                                       {" at τ", false, normal},
                                                                       {"ε", false, subscript},
                                                                       {"0", false, normal}}));
  EXPECT_TRUE(spans_of("").empty());
}

}  // namespace
}  // namespace eastsim::plot
