// Reads the text of --rule. In this grammar, braces repeat what they hold:
//
//     alternatives = requirements {("or" | "|") requirements}
//     requirements = term {("and" | "&") term}
//     term         = ("not" | "!") term | "(" alternatives ")" | site
//                  | NUMBER "of" "(" alternatives {"," alternatives} ")"
//     site         = NAME | "[" NUMBER {"," NUMBER} "]"
#pragma once

#include <string_view>

#include "eastsim/core/model/condition.hpp"

namespace eastsim {

/// Throws BadInput, with the position of the fault. A rule that is never true is refused too.
core::Condition parse_rule(std::string_view text, std::uint32_t dimension);

}  // namespace eastsim
