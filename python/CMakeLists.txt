# The package is put together in python/eastsim of the build folder, where the tests import it.
execute_process(COMMAND ${Python_EXECUTABLE} -m nanobind --cmake_dir OUTPUT_VARIABLE nanobind_ROOT
                OUTPUT_STRIP_TRAILING_WHITESPACE ERROR_QUIET)
find_package(nanobind CONFIG QUIET)
if(NOT nanobind_FOUND)
  message(FATAL_ERROR "The Python package needs nanobind: ${Python_EXECUTABLE} -m pip install nanobind")
endif()
set(stage ${CMAKE_CURRENT_BINARY_DIR}/eastsim)

# It links no MPI, which the interpreter may have its own ideas about. The command does.
nanobind_add_module(_core NOMINSIZE NB_SUPPRESS_WARNINGS)
set_target_properties(nanobind-static PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 0 EXPORT_COMPILE_COMMANDS OFF)
eastsim_unit(_core binding.cpp binding/*.cpp ../host/run/schedule/cluster/mpi_absent.cpp)
target_link_libraries(_core PRIVATE eastsim_input eastsim_host eastsim_engine_list eastsim_gpu)
# Nothing else is exported, so that no other module's HDF5 or fmt can stand in for ours.
target_link_options(_core PRIVATE "LINKER:--version-script=${CMAKE_CURRENT_SOURCE_DIR}/binding/exports.map")
set_target_properties(_core PROPERTIES LIBRARY_OUTPUT_DIRECTORY ${stage})

file(GLOB sources CONFIGURE_DEPENDS eastsim/*.py eastsim/py.typed)
set(stubs ${stage}/_core.pyi ${stage}/_experiments.pyi ${stage}/theory.pyi)
add_custom_command(OUTPUT ${stubs} DEPENDS _core ${sources} write_stubs.py
  COMMAND ${CMAKE_COMMAND} -E copy_if_different ${sources} ${stage}
  COMMAND ${Python_EXECUTABLE} -B ${nanobind_ROOT}/../stubgen.py --quiet -i ${stage} -m _core -o ${stage}/_core.pyi
  COMMAND ${Python_EXECUTABLE} -B ${CMAKE_CURRENT_SOURCE_DIR}/write_stubs.py ${stage} VERBATIM)
add_custom_target(eastsim_python ALL DEPENDS ${stubs} eastsim
  COMMAND ${CMAKE_COMMAND} -E make_directory ${stage}/bin
  COMMAND ${CMAKE_COMMAND} -E create_symlink $<TARGET_FILE:eastsim> ${stage}/bin/eastsim VERBATIM)

if(SKBUILD)
  # Libraries in a user's own folders are then found with no LD_LIBRARY_PATH.
  set_target_properties(_core eastsim PROPERTIES INSTALL_RPATH_USE_LINK_PATH ON)
  install(TARGETS _core LIBRARY DESTINATION eastsim COMPONENT python)
  install(TARGETS eastsim RUNTIME DESTINATION eastsim/bin COMPONENT python)
  install(FILES ${stubs} DESTINATION eastsim COMPONENT python)
endif()
