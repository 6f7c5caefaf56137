# Older ones lack std::from_chars for doubles, or much of <ranges>.
if(CMAKE_CXX_COMPILER_ID STREQUAL "GNU" AND CMAKE_CXX_COMPILER_VERSION VERSION_LESS 11)
  message(FATAL_ERROR "eastsim needs g++ 11 or later, and this is ${CMAKE_CXX_COMPILER_VERSION}. Load a newer one "
                      "(on RHEL 8, gcc-toolset-11 or later), and name it in the environment variable CXX.")
endif()

# What every target of the project is compiled with.
add_library(eastsim_options INTERFACE)
target_include_directories(eastsim_options INTERFACE ${PROJECT_SOURCE_DIR}/include ${PROJECT_SOURCE_DIR}/host
                                                     ${PROJECT_SOURCE_DIR})
target_link_libraries(eastsim_options INTERFACE fmt::fmt)
target_compile_definitions(eastsim_options INTERFACE $<$<CONFIG:Debug,Sanitizer>:EASTSIM_CONTRACTS>)

# A fused multiply-add rounds differently, and would make results depend on the processor.
set(cxx_options -ffp-contract=off -fno-math-errno -Wall -Wextra -Wshadow -Wno-psabi)
set(cuda_options --fmad=false --expt-relaxed-constexpr -Xcompiler=-ffp-contract=off,-Wall,-Wextra
                 -Xptxas=-warn-spills)
if(CMAKE_CXX_COMPILER_ID STREQUAL "GNU")
  # The compiler collects its garbage only beyond a gigabyte, which most units never reach.
  list(APPEND cxx_options --param=ggc-min-heapsize=1000000)
endif()
if(EASTSIM_WERROR)
  list(APPEND cxx_options -Werror)
  list(APPEND cuda_options -Werror=all-warnings -Xptxas=-Werror)
endif()
target_compile_options(eastsim_options INTERFACE "$<$<COMPILE_LANGUAGE:CXX>:${cxx_options}>"
                                                 "$<$<COMPILE_LANGUAGE:CUDA>:${cuda_options}>")

# Compiles sources together as the unit FILE of a target. They then read their headers once and share
# their template instances, which takes a third as long. Their private names have to differ.
#
#   eastsim_unit(TARGET FILE GLOB... [EXCEPT GLOB...] [OPTIMISE] [OPTIONS FLAG...])
#
# Most code is glue, which -O1 builds quickest; OPTIMISE is for the code that does the work. In a Debug
# build each source is a unit of its own, so that a change is quick to try.
function(eastsim_unit target name)
  cmake_parse_arguments(PARSE_ARGV 2 unit OPTIMISE "" "EXCEPT;OPTIONS")
  file(GLOB sources CONFIGURE_DEPENDS ${unit_UNPARSED_ARGUMENTS})
  if(unit_EXCEPT)
    file(GLOB others ${unit_EXCEPT})
    list(REMOVE_ITEM sources ${others})
  endif()
  if(NOT CMAKE_BUILD_TYPE STREQUAL "Debug")
    eastsim_write_unit(${CMAKE_CURRENT_BINARY_DIR}/units/${name} ${sources})
    set(sources ${CMAKE_CURRENT_BINARY_DIR}/units/${name})
  elseif(name MATCHES "\\.cpp$")
    set_source_files_properties(${sources} PROPERTIES LANGUAGE CXX)
  endif()
  target_sources(${target} PRIVATE ${sources})
  if(unit_OPTIMISE)
    list(APPEND unit_OPTIONS $<$<CONFIG:Release>:-O3> $<$<CONFIG:Sanitizer>:-O1>)
  endif()
  set_source_files_properties(${sources} PROPERTIES COMPILE_OPTIONS "${unit_OPTIONS}")
endfunction()

# Highway includes a file once for each instruction set. If any source asks for that, the unit does so in
# its place, and has to name itself again after the source has.
function(eastsim_write_unit unit)
  set(each_time "")
  set(once "")
  foreach(source ${ARGN})
    set(line "#include \"${source}\"  // NOLINT(bugprone-suspicious-include)\n")
    file(STRINGS ${source} for_each_target REGEX "^#include <hwy/foreach_target.h>")
    if(for_each_target)
      string(APPEND each_time "${line}")
    else()
      string(APPEND once "${line}")
    endif()
  endforeach()
  set(text "${once}")
  if(each_time)
    set(itself "#undef HWY_TARGET_INCLUDE\n#define HWY_TARGET_INCLUDE \"${unit}\"\n")
    set(text "${itself}#include <hwy/foreach_target.h>\n${each_time}${itself}#if HWY_ONCE\n${once}#endif\n")
  endif()
  file(CONFIGURE OUTPUT ${unit} CONTENT "@text@" @ONLY)
endfunction()
