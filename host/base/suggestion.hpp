// What a user may have meant by a name that does not exist.
#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace eastsim {

/// The candidate that takes the fewest edits to reach.
std::string nearest(std::string_view word, const std::vector<std::string>& candidates);

/// The flag for which papers or other programs use this name, or else one that is spelt much like
/// it. Empty if there is neither. Flags have no leading dashes here.
std::string flag_meant(std::string_view word, const std::vector<std::string>& flags);

/// A clause for an error message, such as "; did you mean 'sites'?". It is empty if nothing is
/// close.
std::string flag_suggestion(std::string_view word, const std::vector<std::string>& flags);

}  // namespace eastsim
