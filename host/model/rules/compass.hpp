// The names that the text of a rule has for the nearest sites.
#pragma once

#include <array>
#include <string_view>

#include "eastsim/core/model/condition.hpp"

namespace eastsim {

struct CompassPoint {
  std::string_view name;
  core::Offset offset;
};

inline constexpr std::array<CompassPoint, 10> kCompass{{{"W", {-1, 0, 0}},
                                                        {"E", {1, 0, 0}},
                                                        {"S", {0, -1, 0}},
                                                        {"N", {0, 1, 0}},
                                                        {"D", {0, 0, -1}},
                                                        {"U", {0, 0, 1}},
                                                        {"NE", {1, 1, 0}},
                                                        {"NW", {-1, 1, 0}},
                                                        {"SE", {1, -1, 0}},
                                                        {"SW", {-1, -1, 0}}}};

}  // namespace eastsim
