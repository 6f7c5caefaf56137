# Sets EASTSIM_HAS_CUDA and enables the language, unless EASTSIM_CUDA is AUTO and no nvcc works.
if(NOT CMAKE_CUDA_COMPILER AND NOT "$ENV{CUDACXX}" STREQUAL "")
  # As in CMake's own use of the variable, flags may follow the compiler.
  get_filename_component(named "$ENV{CUDACXX}" PROGRAM PROGRAM_ARGS named_flags)
  if(NOT EXISTS "${named}")
    message(FATAL_ERROR "CUDACXX names '$ENV{CUDACXX}', which was not found.")
  endif()
  set(CMAKE_CUDA_COMPILER "${named}" CACHE FILEPATH "The CUDA compiler" FORCE)
  string(STRIP "${named_flags} $ENV{CUDAFLAGS}" all_flags)
  set(ENV{CUDAFLAGS} "${all_flags}")
endif()
find_program(CMAKE_CUDA_COMPILER nvcc HINTS ENV CUDA_HOME PATHS /usr/local/cuda PATH_SUFFIXES bin)
if(NOT CMAKE_CUDA_COMPILER AND EASTSIM_CUDA STREQUAL "AUTO")
  return()
endif()

# Left to itself nvcc takes the first g++ on the path, whose objects need not link with those of CXX.
if(DEFINED ENV{CUDAHOSTCXX} AND NOT CMAKE_CUDA_HOST_COMPILER)
  set(CMAKE_CUDA_HOST_COMPILER $ENV{CUDAHOSTCXX})
elseif(NOT CMAKE_CUDA_HOST_COMPILER)
  set(CMAKE_CUDA_HOST_COMPILER ${CMAKE_CXX_COMPILER})
endif()

# enable_language stops the build if nvcc fails, so it is tried first. It does fail if it is older than 12,
# as Debian's own is, if it refuses the host compiler, or if part of the toolkit is missing. The trial includes
# a header of each part that the build needs.
set(trial "${CMAKE_CUDA_COMPILER};${CMAKE_CUDA_HOST_COMPILER};${CMAKE_CUDA_FLAGS};$ENV{CUDAFLAGS}")
if(CMAKE_CUDA_COMPILER AND NOT trial STREQUAL "${EASTSIM_CUDA_THAT_WORKS}")
  set(folder ${PROJECT_BINARY_DIR}/CMakeFiles/cuda-trial)
  file(WRITE ${folder}/trial.cu [[
#include <bit>
#include <cuda_runtime.h>
#include <curand_philox4x32_x.h>
#include <thrust/version.h>
__global__ void kernel() {}
int main() { kernel<<<1, 1>>>(); }
]])
  separate_arguments(flags NATIVE_COMMAND "${CMAKE_CUDA_FLAGS} $ENV{CUDAFLAGS}")
  execute_process(COMMAND ${CMAKE_CUDA_COMPILER} -ccbin ${CMAKE_CUDA_HOST_COMPILER} ${flags} -std=c++20 -arch=sm_75 trial.cu
                  WORKING_DIRECTORY ${folder} RESULT_VARIABLE failed OUTPUT_VARIABLE said ERROR_VARIABLE said)
  if(NOT failed EQUAL 0)
    string(SUBSTRING "${said}" 0 600 said)
    set(cause "${CMAKE_CUDA_COMPILER} cannot compile a trial program with ${CMAKE_CUDA_HOST_COMPILER}:\n${said}\n"
              "It takes nvcc 12 or later, with the headers of Thrust and cuRAND, and in CXX a compiler that it supports.")
    if(NOT EASTSIM_CUDA STREQUAL "AUTO")
      message(FATAL_ERROR ${cause})
    endif()
    message(WARNING "The GPU back end is left out, because " ${cause})
    return()
  endif()
  set(EASTSIM_CUDA_THAT_WORKS "${trial}" CACHE INTERNAL "")
endif()

set(EASTSIM_HAS_CUDA ON)
# "native" fails on a machine without a GPU. The PTX for sm_75 runs on every later one.
set(architectures "$ENV{CUDAARCHS}")
if(architectures STREQUAL "")
  set(architectures 75)
endif()
set(CMAKE_CUDA_ARCHITECTURES "${architectures}" CACHE STRING "GPU architectures to compile for")
if(EASTSIM_ALL_GPUS)
  # Those that this nvcc knows. The last keeps its PTX, for any that are newer.
  execute_process(COMMAND ${CMAKE_CUDA_COMPILER} --list-gpu-code OUTPUT_VARIABLE known)
  set(CMAKE_CUDA_ARCHITECTURES "")
  foreach(architecture 75 80 86 89 90 100 120)
    if(known MATCHES "sm_${architecture}(\n|$)")
      list(APPEND CMAKE_CUDA_ARCHITECTURES ${architecture}-real)
    endif()
  endforeach()
  string(REGEX REPLACE "-real$" "" CMAKE_CUDA_ARCHITECTURES "${CMAKE_CUDA_ARCHITECTURES}")
  message(STATUS "GPU architectures: ${CMAKE_CUDA_ARCHITECTURES}")
endif()
enable_language(CUDA)
# CMake 3.25 does not know how to ask nvcc for C++20.
if(NOT DEFINED CMAKE_CUDA20_STANDARD_COMPILE_OPTION)
  set(CMAKE_CUDA20_STANDARD_COMPILE_OPTION -std=c++20)
  set(CMAKE_CUDA20_EXTENSION_COMPILE_OPTION -std=c++20)
endif()
set(CMAKE_CUDA_STANDARD 20)
find_package(CUDAToolkit REQUIRED)
