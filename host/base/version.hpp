// Which eastsim this is. The build writes the definitions.
#pragma once

namespace eastsim {

extern const char* const kVersion;
extern const char* const kCommit;

}  // namespace eastsim
