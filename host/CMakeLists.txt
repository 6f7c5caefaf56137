set(version_source ${CMAKE_CURRENT_BINARY_DIR}/version.cpp)
add_custom_target(eastsim_version BYPRODUCTS ${version_source}
  COMMAND ${CMAKE_COMMAND} -DSOURCE=${PROJECT_SOURCE_DIR} -DOUTPUT=${version_source}
          -DVERSION=${PROJECT_VERSION} -P ${PROJECT_SOURCE_DIR}/cmake/version.cmake VERBATIM)

# Writes the function NOUNs(), which returns NAME_NOUN() for each name.
function(eastsim_table type noun header)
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
  set(tables ${tables} ${CMAKE_CURRENT_BINARY_DIR}/${noun}s.cpp PARENT_SCOPE)
endfunction()

set(experiments quench equilibrium passage history protocol cooling superdomain)
eastsim_table(Experiment experiment experiment/experiment.hpp ${experiments})
# Of two that cost the same, auto takes the first.
set(engines tree lanes zones)
eastsim_table(Engine engine engine/engines.hpp ${engines})

# An engine may have a folder here, for what both back ends need of the host.
list(TRANSFORM engines APPEND /*.cpp OUTPUT_VARIABLE engine_folders)
file(GLOB_RECURSE host_sources CONFIGURE_DEPENDS base/*.cpp setup/*.cpp ${engine_folders} cpu/*.cpp engine/*.cpp stats/*.cpp theory/*.cpp
     experiment/*.cpp store/*.cpp report/*.cpp ensemble/*.cpp)
list(FILTER host_sources EXCLUDE REGEX "/mpi[a-z_]*\\.cpp$")
add_library(eastsim_host OBJECT ${host_sources} ${version_source} ${tables})
add_dependencies(eastsim_host eastsim_version)
target_include_directories(eastsim_host SYSTEM PRIVATE ${KISSFFT_INCLUDE_DIR} ${SPECTRA_INCLUDE_DIR})
target_link_libraries(eastsim_host PUBLIC eastsim_options
  PRIVATE hwy::hwy TBB::tbb HDF5::HDF5 ZLIB::ZLIB Eigen3::Eigen nlohmann_json::nlohmann_json Threads::Threads)
# Highway adds AVX-512 with VPOPCNT only on request. Its other targets, which differ from release to
# release, would only lengthen the build: their processors have one of these too, or gain little.
target_compile_definitions(eastsim_host PRIVATE EIGEN_MPL2_ONLY HWY_WANT_AVX3_DL
  "HWY_DISABLED_TARGETS=(~(HWY_AVX3_DL|HWY_AVX3|HWY_AVX2|HWY_NEON|HWY_EMU128|HWY_SCALAR))")

if(MPI_CXX_FOUND)
  add_library(eastsim_mpi OBJECT ensemble/mpi.cpp)
  target_link_libraries(eastsim_mpi PRIVATE eastsim_options MPI::MPI_CXX)
else()
  add_library(eastsim_mpi OBJECT ensemble/mpi_absent.cpp)
  target_link_libraries(eastsim_mpi PRIVATE eastsim_options)
endif()

file(GLOB input_sources CONFIGURE_DEPENDS input/*.cpp)
add_library(eastsim_input OBJECT ${input_sources})
target_link_libraries(eastsim_input PUBLIC eastsim_options PRIVATE tomlplusplus::tomlplusplus)

file(GLOB cli_sources CONFIGURE_DEPENDS cli/*.cpp paper/*.cpp)
list(FILTER cli_sources EXCLUDE REGEX "/main\\.cpp$")
add_library(eastsim_cli OBJECT ${cli_sources} ../bench/baselines.cpp ../bench/workloads.cpp)
target_link_libraries(eastsim_cli PUBLIC eastsim_options
  PRIVATE TBB::tbb CLI11::CLI11 nlohmann_json::nlohmann_json)

add_library(eastsim_main OBJECT cli/main.cpp)
target_link_libraries(eastsim_main PRIVATE eastsim_options)

file(GLOB_RECURSE engine_sources cpu/*.cpp setup/*.cpp ${engine_folders})
eastsim_optimise(${engine_sources} stats/jackknife.cpp experiment/heterogeneity.cpp theory/leaky_chain.cpp theory/ring.cpp
                 theory/series.cpp ../bench/baselines.cpp)
# Unoptimised and after a precompiled header, g++ 12 rejects a prefetch in Eigen's products.
set_source_files_properties(stats/fit.cpp theory/gap.cpp PROPERTIES SKIP_PRECOMPILE_HEADERS ON SKIP_UNITY_BUILD_INCLUSION ON)
# Only the lanes count the bits of vectors.
set_property(SOURCE cpu/tree/lattice_kernel.cpp cpu/tree/driver.cpp cpu/zones/driver.cpp APPEND
             PROPERTY COMPILE_OPTIONS -UHWY_WANT_AVX3_DL)
foreach(target eastsim_host eastsim_input eastsim_cli)
  eastsim_precompile(${target})
  eastsim_compile_by_folder(${target})
endforeach()
