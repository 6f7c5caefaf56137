// Writes a condition as a rule, in the same way however it was spelt. Manifests, fingerprints and
// random keys hold this text, so it has to stay the same in every release.
#pragma once

#include <string>

#include "eastsim/core/model/condition.hpp"

namespace eastsim {

/// Names a site, as in "NE" or "[-2,0]".
std::string offset_text(const core::Offset& offset, std::uint32_t dimension);

/// The text is "K of (...)" if the condition only counts up-spins. Otherwise it is a list of
/// alternatives, none of which can be left out or shortened.
std::string canonical_text(const core::Condition& condition, std::uint32_t dimension);

}  // namespace eastsim
