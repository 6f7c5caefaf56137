# Writes NOUNs.cpp in the current build folder. It defines the function NOUNs(), which returns the
# result of NAME_NOUN() for each name.
#
#   eastsim_registry(TYPE NOUN HEADER NAME...)
function(eastsim_registry type noun header)
  list(TRANSFORM ARGN REPLACE ".+" "${type} \\0_${noun}()" OUTPUT_VARIABLE declarations)
  list(TRANSFORM ARGN APPEND "_${noun}()" OUTPUT_VARIABLE calls)
  list(JOIN calls ", " calls)
  file(CONFIGURE OUTPUT ${noun}s.cpp CONTENT [[
#include "@header@"
namespace eastsim {
@declarations@;
const std::vector<@type@>& @noun@s() {
  static const std::vector<@type@> all{@calls@};
  return all;
}
}
]] @ONLY)
endfunction()
