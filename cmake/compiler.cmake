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

# A fused multiply-add rounds differently, and would make results depend on the processor.
set(cxx_options -ffp-contract=off -fno-math-errno -Wall -Wextra -Wshadow -Wno-psabi)
set(cuda_options --fmad=false --expt-relaxed-constexpr -Xcompiler=-ffp-contract=off,-Wall,-Wextra
                 -Xptxas=-warn-spills)
if(EASTSIM_WERROR)
  list(APPEND cxx_options -Werror)
  list(APPEND cuda_options -Werror=all-warnings -Xptxas=-Werror)
endif()
target_compile_options(eastsim_options INTERFACE "$<$<COMPILE_LANGUAGE:CXX>:${cxx_options}>"
                                                 "$<$<COMPILE_LANGUAGE:CUDA>:${cuda_options}>")

# Most of the code is glue, which -O1 builds quickest. The sources named here do the work.
function(eastsim_optimise)
  set_property(SOURCE ${ARGN} APPEND PROPERTY COMPILE_OPTIONS $<$<CONFIG:Release>:-O3> $<$<CONFIG:Sanitizer>:-O1>)
  set_property(SOURCE ${ARGN} PROPERTY SKIP_PRECOMPILE_HEADERS ON)
endfunction()

# Compiles a target's sources a folder at a time, so that they share their template instances, which
# takes a third as long. Their private names therefore have to differ within a folder. Sources with
# options of their own stay apart, and so does every source of a Debug build.
function(eastsim_compile_by_folder target)
  if(CMAKE_BUILD_TYPE STREQUAL "Debug")
    return()
  endif()
  set_target_properties(${target} PROPERTIES UNITY_BUILD ON UNITY_BUILD_MODE GROUP
                        UNITY_BUILD_CODE_BEFORE_INCLUDE "// NOLINTNEXTLINE(bugprone-suspicious-include)")
  get_target_property(sources ${target} SOURCES)
  list(FILTER sources INCLUDE REGEX "\\.cpp$")
  foreach(source ${sources})
    cmake_path(ABSOLUTE_PATH source NORMALIZE)
    cmake_path(GET source PARENT_PATH folder)
    cmake_path(GET folder FILENAME name)
    get_source_file_property(options ${source} COMPILE_OPTIONS)
    if(NOT options AND NOT folder STREQUAL CMAKE_CURRENT_BINARY_DIR)
      set_property(SOURCE ${source} PROPERTY UNITY_GROUP ${name})
    endif()
  endforeach()
endfunction()

# Nearly every source includes these. Sources still name what they use: clang-tidy reads them
# without this list.
function(eastsim_precompile target)
  target_precompile_headers(${target} PRIVATE <algorithm> <atomic> <chrono> <cmath> <filesystem> <functional>
    <map> <memory> <optional> <span> <string> <variant> <vector> <fmt/format.h> ${ARGN})
endfunction()
