# Kernels attach to their engine by the name of their folder, which holds a backend.cpp.
file(GLOB names CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} */backend.cpp)
list(TRANSFORM names REPLACE "/backend.cpp" "")

# Writes a source that defines gpu::backends(). `ending` follows the head of each NAME_backend().
function(eastsim_write_backends file ending)
  set(functions "")
  set(entries "")
  foreach(name ${names})
    string(APPEND functions "GpuBackend ${name}_backend()${ending}\n")
    string(APPEND entries "{\"${name}\", ${name}_backend}, ")
  endforeach()
  file(CONFIGURE OUTPUT ${file} CONTENT [[
#include "engines/gpu_backend.hpp"
namespace eastsim::gpu {
@functions@
const std::map<std::string, GpuBackend (*)()>& backends() {
  static const std::map<std::string, GpuBackend (*)()> all{@entries@};
  return all;
}
}
]] @ONLY)
endfunction()
eastsim_write_backends(backends.cpp ";")
eastsim_write_backends(empty_backends.cpp " { return {}; }")

set(driver_sources ${CMAKE_CURRENT_SOURCE_DIR}/*/*.cpp ${CMAKE_CURRENT_BINARY_DIR}/backends.cpp)
set(absent_sources ${CMAKE_CURRENT_SOURCE_DIR}/absent.cpp ${CMAKE_CURRENT_BINARY_DIR}/empty_backends.cpp)
set(EASTSIM_GPU_DRIVER_SOURCES ${driver_sources} PARENT_SCOPE)
set(EASTSIM_NO_GPU_SOURCES ${absent_sources} PARENT_SCOPE)

if(NOT EASTSIM_HAS_CUDA)
  add_library(eastsim_gpu OBJECT ${absent_sources})
  target_link_libraries(eastsim_gpu PRIVATE eastsim_options)
  return()
endif()

# Thrust is slow to compile, so the sources that use it are apart from the kernels.
file(GLOB thrust_sources CONFIGURE_DEPENDS common/*.cu)
add_library(eastsim_gpu OBJECT)
add_library(eastsim_thrust OBJECT)
eastsim_unit(eastsim_gpu drivers.cpp ${driver_sources})
if(EASTSIM_ALL_GPUS)
  eastsim_unit(eastsim_gpu kernels.cu */*.cu EXCEPT ${thrust_sources})
  eastsim_unit(eastsim_thrust thrust.cu ${thrust_sources})
else()
  # On most GPUs the NVIDIA driver has to compile this build's PTX, and it compiles a whole unit at a time.
  # With a unit for each engine, a run waits only for the kernels that it needs.
  foreach(name ${names})
    eastsim_unit(eastsim_gpu ${name}.cu ${name}/*.cu)
  endforeach()
  target_sources(eastsim_thrust PRIVATE ${thrust_sources})
endif()
target_sources(eastsim_gpu INTERFACE $<TARGET_OBJECTS:eastsim_thrust>)
set(targets eastsim_gpu eastsim_thrust)

if(EASTSIM_ALL_GPUS)
  # Thrust does little here, so one PTX serves all GPUs. It is still assembled for each, since a driver
  # that is older than the toolkit cannot do that itself.
  list(TRANSFORM CMAKE_CUDA_ARCHITECTURES REPLACE "([0-9]+).*" "-gencode=arch=compute_75,code=sm_\\1" OUTPUT_VARIABLE codes)
  set_target_properties(eastsim_thrust PROPERTIES CUDA_ARCHITECTURES 75-virtual COMPILE_OPTIONS "${codes}")
  # Left to itself, the assembler spills a register of Thrust's scan on sm_80 to make room for another block.
  target_compile_options(eastsim_thrust PRIVATE -Xptxas=--minnctapersm=1)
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
