// The version and the commit of this build. The build writes their definitions.
#pragma once

namespace eastsim {

extern const char* const kVersion;
extern const char* const kCommit;

}  // namespace eastsim
