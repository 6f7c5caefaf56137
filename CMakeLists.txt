cmake_minimum_required(VERSION 3.22)
project(eastsim VERSION 1.7.0 DESCRIPTION "Exact simulation and theory of the East model" LANGUAGES C CXX)

set(EASTSIM_CUDA AUTO CACHE STRING "Build the GPU back end: AUTO, ON or OFF")
set(EASTSIM_MPI AUTO CACHE STRING "Build with Open MPI: AUTO, ON or OFF")
option(EASTSIM_ALL_GPUS "Compile the kernels for every supported GPU architecture" OFF)
option(EASTSIM_PYTHON "Build the Python package" OFF)
option(EASTSIM_TESTS "Build the tests, the emulator and the benchmarks" OFF)
option(EASTSIM_WERROR "Treat warnings as errors" OFF)

if(NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "" FORCE)
endif()
set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_CXX_FLAGS_RELEASE "-O1 -DNDEBUG")
# Its tests run where they are built, and so on one instruction set.
set(CMAKE_CXX_FLAGS_SANITIZER "-O0 -g1 -fsanitize=address,undefined -fno-sanitize-recover=all -D_GLIBCXX_ASSERTIONS \
-march=native -DHWY_COMPILE_ONLY_STATIC -DEASTSIM_ONE_INSTRUCTION_SET")
set(CMAKE_CXX_SCAN_FOR_MODULES OFF)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)

include(GNUInstallDirs)
include(cmake/dependencies.cmake)
include(cmake/compiler.cmake)
include(cmake/registry.cmake)

add_subdirectory(cuda)
add_subdirectory(host)

# eastsim_program(NAME OBJECTS...) links the command line with a list of engines, a GPU back end and a cluster.
function(eastsim_program name)
  add_executable(${name})
  # The linker keeps the first copy of each template instance, so the optimised objects come first.
  target_link_libraries(${name} PRIVATE eastsim_host ${ARGN} eastsim_input eastsim_main eastsim_cli)
  set_target_properties(${name} PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR} LINKER_LANGUAGE CXX)
endfunction()
eastsim_program(eastsim eastsim_engine_list eastsim_gpu eastsim_mpi)

# Shared, so that programs which use it need none of its dependencies' headers.
add_library(eastsim_library SHARED)
add_library(eastsim::eastsim ALIAS eastsim_library)
target_link_libraries(eastsim_library PRIVATE eastsim_host eastsim_engine_list eastsim_gpu eastsim_mpi)
target_include_directories(eastsim_library INTERFACE $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>
                                                     $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)
target_compile_features(eastsim_library INTERFACE cxx_std_20)
set_target_properties(eastsim_library PROPERTIES OUTPUT_NAME eastsim EXPORT_NAME eastsim LINKER_LANGUAGE CXX
                                                 VERSION ${PROJECT_VERSION} SOVERSION ${PROJECT_VERSION_MAJOR}.${PROJECT_VERSION_MINOR})

if(EASTSIM_PYTHON)
  add_subdirectory(python)
endif()
if(NOT SKBUILD)
  include(cmake/package.cmake)
endif()

if(EASTSIM_TESTS)
  enable_testing()
  add_subdirectory(bench)
  add_subdirectory(tests)
endif()
