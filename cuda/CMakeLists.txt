# Without the toolkit, each folder's port is empty.
file(GLOB ports CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} */port.hpp)
string(REGEX REPLACE "([^;]+)/port.hpp;?" "Port \\1_port() { return {}; }\n" ports "${ports}")
file(CONFIGURE OUTPUT empty_ports.cpp CONTENT [[
#include "cuda/port.hpp"
namespace eastsim::gpu {
@ports@
}
]] @ONLY)
set(absent_sources ${CMAKE_CURRENT_SOURCE_DIR}/absent.cpp ${CMAKE_CURRENT_BINARY_DIR}/empty_ports.cpp)
set(EASTSIM_NO_GPU_SOURCES ${absent_sources} PARENT_SCOPE)

if(NOT EASTSIM_HAS_CUDA)
  add_library(eastsim_gpu OBJECT ${absent_sources})
  target_link_libraries(eastsim_gpu PRIVATE eastsim_options)
  return()
endif()

# Thrust is slow to compile, so the sources that use it are a unit of their own.
set(thrust_sources buffers.cu */compaction.cu)
add_library(eastsim_gpu OBJECT)
eastsim_unit(eastsim_gpu kernels.cu */*.cu EXCEPT ${thrust_sources})
eastsim_unit(eastsim_gpu drivers.cpp *.cpp */*.cpp EXCEPT absent.cpp)

add_library(eastsim_thrust OBJECT)
eastsim_unit(eastsim_thrust thrust.cu ${thrust_sources})
target_sources(eastsim_gpu INTERFACE $<TARGET_OBJECTS:eastsim_thrust>)
set(targets eastsim_gpu eastsim_thrust)

if(EASTSIM_ALL_GPUS)
  # Thrust does little here, so one PTX serves all GPUs. It is still assembled for each, since a driver
  # that is older than the toolkit cannot do that itself.
  list(TRANSFORM CMAKE_CUDA_ARCHITECTURES REPLACE "([0-9]+).*" "-gencode=arch=compute_75,code=sm_\\1" OUTPUT_VARIABLE codes)
  set_target_properties(eastsim_thrust PROPERTIES CUDA_ARCHITECTURES 75-virtual COMPILE_OPTIONS "${codes}")
  if(EASTSIM_WERROR)
    # A default build has only that PTX of the kernels too, which the driver assembles for its GPU. Nothing
    # links this: it is here to fail if any would spill.
    add_library(eastsim_default_ptx OBJECT)
    eastsim_unit(eastsim_default_ptx default_ptx.cu */*.cu EXCEPT ${thrust_sources})
    set_target_properties(eastsim_default_ptx PROPERTIES CUDA_ARCHITECTURES 75-virtual COMPILE_OPTIONS "${codes}")
    list(APPEND targets eastsim_default_ptx)
  endif()
endif()

foreach(target ${targets})
  # With a static runtime the program starts on a machine that has no driver.
  target_link_libraries(${target} PRIVATE eastsim_options CUDA::cudart_static)
  # clang-tidy reads these sources as the emulator compiles them.
  set_target_properties(${target} PROPERTIES CUDA_RUNTIME_LIBRARY None EXPORT_COMPILE_COMMANDS OFF)
endforeach()
