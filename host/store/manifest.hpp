// manifest.json: the plan of a run, and what wrote it.
#pragma once

#include <string>

#include "base/parameter.hpp"
#include "plan/plan.hpp"

namespace eastsim::store {

inline constexpr int kFormatVersion = 2;

std::string manifest_text(const Plan& plan, const Parameters& parameters,
                          const DerivedLists& lists = {});

/// Throws BadInput with the cause, to which the caller adds the file's name.
Plan parse_manifest(const std::string& text);

}  // namespace eastsim::store
