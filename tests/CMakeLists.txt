find_package(GTest REQUIRED)
include(GoogleTest)

# The program as it is built where neither CUDA nor MPI is found.
add_library(eastsim_absent OBJECT)
eastsim_unit(eastsim_absent absent.cpp ${EASTSIM_NO_GPU_SOURCES} ../host/run/schedule/cluster/mpi_absent.cpp)
target_link_libraries(eastsim_absent PRIVATE eastsim_options)
eastsim_program(eastsim-plain eastsim_engine_list eastsim_absent)

# Built here so that the compiler's warnings and the linter see it.
add_library(eastsim_example OBJECT ../examples/library/short_ring.cpp)
target_link_libraries(eastsim_example PRIVATE eastsim_options)

add_library(eastsim_no_locks MODULE support/no_locks.cpp)

add_library(eastsim_test_support OBJECT)
eastsim_unit(eastsim_test_support support.cpp support/physics.cpp support/program.cpp)
target_link_libraries(eastsim_test_support PUBLIC eastsim_options GTest::gtest_main)
target_compile_definitions(eastsim_test_support PUBLIC
  EASTSIM_PROGRAM="${PROJECT_BINARY_DIR}/eastsim"
  EASTSIM_PLAIN_PROGRAM="${PROJECT_BINARY_DIR}/eastsim-plain"
  EASTSIM_NO_LOCKS="$<TARGET_FILE:eastsim_no_locks>"
  EASTSIM_SOURCE="${PROJECT_SOURCE_DIR}"
  EASTSIM_BUILD="${PROJECT_BINARY_DIR}"
  EASTSIM_CXX="${CMAKE_CXX_COMPILER}"
  EASTSIM_CMAKE="${CMAKE_COMMAND}"
  EASTSIM_CPACK="${CMAKE_CPACK_COMMAND}"
  EASTSIM_MPIRUN="$<$<BOOL:${MPI_CXX_FOUND}>:${MPIEXEC_EXECUTABLE}>")
# Tests are quickest to build unoptimised, and the work is done in what they call.
target_compile_options(eastsim_test_support PUBLIC -O0)

# The quick tier, as a filter of GoogleTest's.
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS quick.txt)
file(STRINGS quick.txt quick REGEX "^[^#]")
list(JOIN quick " " quick)
string(REPLACE " " ".*:" quick "${quick}.*")

# eastsim_tests(NAME PROGRAM GPU_OBJECTS PREFIX) tests a GPU back end and its program.
function(eastsim_tests name program gpu prefix)
  add_executable(${name})
  target_link_libraries(${name} PRIVATE eastsim_test_support eastsim_host eastsim_input eastsim_cli eastsim_engine_list eastsim_mpi ${gpu})
  target_compile_definitions(${name} PRIVATE EASTSIM_GPU_PROGRAM="${PROJECT_BINARY_DIR}/${program}")
  set_target_properties(${name} PROPERTIES LINKER_LANGUAGE CXX)
  add_dependencies(${name} eastsim eastsim_no_locks ${program})
  set(discovery TEST_PREFIX "${prefix}" DISCOVERY_MODE PRE_TEST)
  gtest_discover_tests(${name} ${discovery} TEST_FILTER "${quick}" PROPERTIES TIMEOUT 900 LABELS quick)
  gtest_discover_tests(${name} ${discovery} TEST_FILTER "-${quick}" PROPERTIES TIMEOUT 900)
endfunction()

eastsim_tests(eastsim-tests eastsim eastsim_gpu "")
if(CMAKE_BUILD_TYPE STREQUAL "Sanitizer")
  # Its preset picks tests from these files alone.
  eastsim_unit(eastsim-tests tests.cpp core/contracts_test.cpp cli/*_test.cpp input/*_test.cpp model/*_test.cpp store/*_test.cpp
    engines/lattices_test.cpp engines/reproducibility_test.cpp experiments/out_of_equilibrium_test.cpp
    engines/zones/engine_test.cpp engines/*/state_test.cpp theory/activity/command_test.cpp)
  # No kernel is compiled for a GPU here. The emulator needs only the toolkit's headers.
  find_package(CUDAToolkit 12 QUIET)
  if(CUDAToolkit_FOUND)
    add_subdirectory(emulator)
    add_dependencies(eastsim-tests eastsim-emulated-tests)
  endif()
  return()
endif()

# These do their own arithmetic.
set(computing core/trees_test.cpp core/random_test.cpp zone_tables/tables_test.cpp)
if(EASTSIM_HAS_CUDA)
  list(APPEND computing cuda/curand_test.cpp)
endif()
eastsim_unit(eastsim-tests computing.cpp ${computing} OPTIONS -O1)
eastsim_unit(eastsim-tests dense_solver.cpp theory/activity/dense_solver.cpp OPTIONS -O1 -DNDEBUG)
target_link_libraries(eastsim-tests PRIVATE Eigen3::Eigen)
file(GLOB emulated cuda/*_test.cpp emulator/*_test.cpp)
list(FILTER emulated EXCLUDE REGEX "/comparison_test\\.cpp$")
eastsim_unit(eastsim-tests tests.cpp */*_test.cpp */*/*_test.cpp EXCEPT ${computing} ${emulated})
add_dependencies(eastsim-tests eastsim-plain eastsim_library eastsim-with-staircase)
add_subdirectory(new_observable)
add_subdirectory(new_engine)

if(EASTSIM_PYTHON)
  file(GLOB python_tests CONFIGURE_DEPENDS python/test_*.py)
  foreach(file ${python_tests})
    cmake_path(GET file STEM name)
    add_test(NAME pytest/${name} COMMAND ${Python_EXECUTABLE} -m pytest -p no:cacheprovider ${file})
    # With no bytecode kept, each of the many interpreters that they start would compile pandas anew.
    set_tests_properties(pytest/${name} PROPERTIES TIMEOUT 900 ENVIRONMENT
      "PYTHONPATH=${PROJECT_BINARY_DIR}/python;PYTHONDONTWRITEBYTECODE=;PYTHONPYCACHEPREFIX=${PROJECT_BINARY_DIR}/bytecode")
  endforeach()
  set_tests_properties(pytest/test_plots PROPERTIES LABELS quick)
endif()

if(EASTSIM_HAS_CUDA)
  target_include_directories(eastsim-tests SYSTEM PRIVATE ${CUDAToolkit_INCLUDE_DIRS})
  add_subdirectory(emulator)
else()
  add_test(NAME emulated/NeedsTheCudaToolkit COMMAND ${CMAKE_COMMAND} -E false)
  set_tests_properties(emulated/NeedsTheCudaToolkit PROPERTIES SKIP_RETURN_CODE 1)
endif()
