# The list of observables is fixed at compile time. So this program has a copy of it with one more
# entry, and compiles for itself the few sources from a setup to its sums.
set(list_header eastsim/core/observables/measurements.hpp)
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/include/${list_header})
file(READ ${PROJECT_SOURCE_DIR}/include/${list_header} text)
string(REGEX REPLACE "(using Measurements =[^>]*)>" "\\1, UpPairs>" text "${text}")
string(REPLACE "#pragma once" "#pragma once\n#include \"tests/new_observable/up_pairs.hpp\"" text "${text}")
file(CONFIGURE OUTPUT ${list_header} CONTENT "${text}" @ONLY)

set(host ${PROJECT_SOURCE_DIR}/host)
add_executable(eastsim-new-observable)
eastsim_unit(eastsim-new-observable recipe.cpp recipe.cpp ${host}/model/blocking.cpp ${host}/model/setup/*.cpp
             ${host}/model/graphs/random_regular.cpp
             ${host}/engines/lanes/*.cpp ${host}/cpu/pair_counting.cpp ${host}/analysis/sums.cpp
             ${host}/analysis/statistics/jackknife.cpp EXCEPT ${host}/engines/lanes/entry.cpp ${host}/model/setup/flip_estimate.cpp)
target_include_directories(eastsim-new-observable BEFORE PRIVATE ${CMAKE_CURRENT_BINARY_DIR})
target_link_libraries(eastsim-new-observable PRIVATE eastsim_options hwy::hwy TBB::tbb GTest::gtest_main)
target_compile_definitions(eastsim-new-observable PRIVATE HWY_COMPILE_ONLY_SCALAR EASTSIM_ONE_INSTRUCTION_SET)
target_compile_options(eastsim-new-observable PRIVATE -O0)
gtest_discover_tests(eastsim-new-observable DISCOVERY_MODE PRE_TEST PROPERTIES LABELS quick)
