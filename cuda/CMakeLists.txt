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

file(GLOB_RECURSE gpu_sources CONFIGURE_DEPENDS *.cpp *.cu)
list(FILTER gpu_sources EXCLUDE REGEX "/absent\\.cpp$")
set(EASTSIM_GPU_SOURCES ${gpu_sources} PARENT_SCOPE)
add_library(eastsim_gpu OBJECT ${gpu_sources})
# With a static runtime the program starts on a machine that has no driver.
target_link_libraries(eastsim_gpu PRIVATE eastsim_options CUDA::cudart_static)
set_target_properties(eastsim_gpu PROPERTIES CUDA_RUNTIME_LIBRARY None)
eastsim_compile_by_folder(eastsim_gpu)
# clang-tidy reads these sources as the emulator compiles them.
set_target_properties(eastsim_gpu PROPERTIES EXPORT_COMPILE_COMMANDS OFF)
