set(version_source ${CMAKE_CURRENT_BINARY_DIR}/version.cpp)
add_custom_target(eastsim_version BYPRODUCTS ${version_source}
  COMMAND ${CMAKE_COMMAND} -DSOURCE=${PROJECT_SOURCE_DIR} -DOUTPUT=${version_source}
          -DVERSION=${PROJECT_VERSION} -P ${PROJECT_SOURCE_DIR}/cmake/version.cmake VERBATIM)

set(experiments quench equilibrium passage history trajectory protocol cooling superdomain)
eastsim_registry(Experiment experiment plan/experiment.hpp ${experiments})
# Of two engines that cost the same, auto takes the first. Advice names the first engine that would serve.
set(engines tree lanes zones doubling replay lists folds)
eastsim_registry(Engine engine engines/registry.hpp ${engines})
set(EASTSIM_ENGINES ${engines} PARENT_SCOPE)

# The list of engines is an object of its own, so that a test can link a longer one in its place.
add_library(eastsim_engine_list OBJECT ${CMAKE_CURRENT_BINARY_DIR}/engines.cpp)
target_link_libraries(eastsim_engine_list PRIVATE eastsim_options)

add_library(eastsim_host OBJECT ${version_source})
add_dependencies(eastsim_host eastsim_version)
target_include_directories(eastsim_host SYSTEM PRIVATE ${KISSFFT_INCLUDE_DIR} ${SPECTRA_INCLUDE_DIR})
target_link_libraries(eastsim_host PUBLIC eastsim_options
  PRIVATE hwy::hwy TBB::tbb HDF5::HDF5 ZLIB::ZLIB Eigen3::Eigen nlohmann_json::nlohmann_json Threads::Threads)
# Highway adds AVX-512 with VPOPCNT only on request. Its other targets, which differ from release to
# release, would only lengthen the build: their processors have one of these too, or gain little.
target_compile_definitions(eastsim_host PRIVATE EIGEN_MPL2_ONLY HWY_WANT_AVX3_DL
  "HWY_DISABLED_TARGETS=(~(HWY_AVX3_DL|HWY_AVX3|HWY_AVX2|HWY_NEON|HWY_EMU128|HWY_SCALAR))")

# The units are cut so that they take about equally long to compile. Only the lanes gain from counting the
# bits of vectors, so the other units that Highway compiles leave that instruction set out.
set(vectorised OPTIMISE OPTIONS -UHWY_WANT_AVX3_DL)
# Commands, descriptions of figures and closed forms take next to no time, and this level compiles quickest.
set(light OPTIONS $<$<CONFIG:Release>:-Og>)
set(numerical analysis/statistics/jackknife.cpp analysis/statistics/fourier.cpp experiments/equilibrium/heterogeneity.cpp
              theory/leaky_chain.cpp theory/ring.cpp theory/series.cpp)
set(dense analysis/statistics/fit.cpp theory/gap.cpp)
list(TRANSFORM engines REPLACE ".+" "engines/\\0/entry.cpp" OUTPUT_VARIABLE entries)

eastsim_unit(eastsim_host tree.cpp engines/tree/*.cpp EXCEPT ${entries} ${vectorised})
eastsim_unit(eastsim_host zones.cpp zone_tables/*.cpp engines/zones/*.cpp engines/lists/*.cpp cpu/pair_counting.cpp
             EXCEPT ${entries} ${vectorised})
eastsim_unit(eastsim_host lanes.cpp engines/lanes/*.cpp cpu/vector_targets.cpp model/*.cpp model/setup/*.cpp ${numerical}
             EXCEPT ${entries} OPTIMISE)
eastsim_unit(eastsim_host rules.cpp model/rules/*.cpp model/graphs/*.cpp)
# Each further engine is a unit of its own.
list(REMOVE_ITEM engines tree zones lists lanes)
foreach(engine ${engines})
  eastsim_unit(eastsim_host ${engine}.cpp engines/${engine}/*.cpp engines/${engine}/*/*.cpp EXCEPT ${entries} ${vectorised})
endforeach()
eastsim_unit(eastsim_host dmrg.cpp theory/activity/dmrg/*.cpp EXCEPT theory/activity/dmrg/algebra.cpp ${vectorised})
eastsim_unit(eastsim_host activity.cpp theory/activity/exact/*.cpp theory/activity/peak.cpp theory/activity/problem.cpp
             theory/activity/error_bounds.cpp
             theory/activity/dmrg/algebra.cpp OPTIONS $<$<CONFIG:Release>:-O2>)
eastsim_unit(eastsim_host dense.cpp ${dense})
eastsim_unit(eastsim_host experiments.cpp analysis/*.cpp analysis/*/*.cpp experiments/*.cpp experiments/*/*.cpp
             ${CMAKE_CURRENT_BINARY_DIR}/experiments.cpp EXCEPT experiments/*/*figures.cpp ${numerical} ${dense})
eastsim_unit(eastsim_host figures.cpp base/*.cpp figures/*.cpp experiments/*/*figures.cpp theory/*.cpp theory/catalogue/*.cpp
             theory/activity/request.cpp theory/activity/answer.cpp theory/activity/command/*.cpp
             EXCEPT ${numerical} ${dense} ${light})
eastsim_unit(eastsim_host store.cpp store/*.cpp store/*/*.cpp plan/*.cpp)
eastsim_unit(eastsim_host run.cpp platform/*.cpp engines/*.cpp ${entries} run/*.cpp run/*/*.cpp run/*/*/*.cpp
             EXCEPT run/schedule/cluster/mpi*.cpp)

if(MPI_CXX_FOUND)
  add_library(eastsim_mpi OBJECT run/schedule/cluster/mpi.cpp)
  target_link_libraries(eastsim_mpi PRIVATE eastsim_options MPI::MPI_CXX)
else()
  add_library(eastsim_mpi OBJECT run/schedule/cluster/mpi_absent.cpp)
  target_link_libraries(eastsim_mpi PRIVATE eastsim_options)
endif()

add_library(eastsim_input OBJECT)
eastsim_unit(eastsim_input input.cpp input/*.cpp input/*/*.cpp EXCEPT input/files/edge_*.cpp ${light})
eastsim_unit(eastsim_input edges.cpp input/files/edge_*.cpp)
target_link_libraries(eastsim_input PUBLIC eastsim_options PRIVATE tomlplusplus::tomlplusplus)

add_library(eastsim_cli OBJECT)
eastsim_unit(eastsim_cli cli.cpp cli/*.cpp cli/*/*.cpp paper/*.cpp ../bench/workloads.cpp EXCEPT cli/main.cpp ${light})
eastsim_unit(eastsim_cli baselines.cpp ../bench/baselines.cpp OPTIMISE)
target_link_libraries(eastsim_cli PUBLIC eastsim_options PRIVATE TBB::tbb CLI11::CLI11 nlohmann_json::nlohmann_json)

add_library(eastsim_main OBJECT cli/main.cpp)
target_link_libraries(eastsim_main PRIVATE eastsim_options)
