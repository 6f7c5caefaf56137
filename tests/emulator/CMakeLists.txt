# The GPU back end's own sources, compiled as C++ against the emulator, under the sanitizers.
find_package(Boost REQUIRED COMPONENTS context)

add_library(eastsim_emulation INTERFACE)
set(sanitizers -fsanitize=address,undefined -fno-sanitize-recover=all)
target_compile_options(eastsim_emulation INTERFACE ${sanitizers} -g1 -UNDEBUG)
# Linked statically, it finds its thread's data without a call, at each of the many changes of fiber.
target_link_options(eastsim_emulation INTERFACE ${sanitizers} $<$<CXX_COMPILER_ID:GNU>:-static-libasan$<SEMICOLON>-static-libubsan>)
target_compile_definitions(eastsim_emulation INTERFACE EASTSIM_CONTRACTS EASTSIM_ONE_INSTRUCTION_SET
                           THRUST_DEVICE_SYSTEM=THRUST_DEVICE_SYSTEM_CPP)
target_include_directories(eastsim_emulation INTERFACE include)
list(GET CUDAToolkit_INCLUDE_DIRS 0 toolkit)
target_include_directories(eastsim_emulation SYSTEM INTERFACE ${toolkit} ${toolkit}/cccl)
target_link_libraries(eastsim_emulation INTERFACE eastsim_options Boost::context)

set(cuda ${PROJECT_SOURCE_DIR}/cuda)
add_library(eastsim_gpu_emulated OBJECT)
eastsim_unit(eastsim_gpu_emulated kernels.cpp ${cuda}/*/*.cu
             OPTIONS -include ${CMAKE_CURRENT_SOURCE_DIR}/thrust.hpp)
eastsim_unit(eastsim_gpu_emulated drivers.cpp ${EASTSIM_GPU_DRIVER_SOURCES} planting*.cpp profile.cpp runtime.cpp
             OPTIONS -O0)
# The scheduler runs at every meeting, and is not what is under test.
eastsim_unit(eastsim_gpu_emulated grid.cpp grid.cpp OPTIONS -O2 -fno-sanitize=all)
target_link_libraries(eastsim_gpu_emulated PRIVATE eastsim_emulation)

eastsim_program(eastsim-emulated eastsim_engine_list eastsim_gpu_emulated eastsim_mpi)

eastsim_tests(eastsim-emulated-tests eastsim-emulated eastsim_gpu_emulated "emulated/")
target_link_libraries(eastsim-emulated-tests PRIVATE eastsim_emulation)
if(CMAKE_BUILD_TYPE STREQUAL "Sanitizer")
  # Here the audit, the first-launch check and the workers are under the sanitizers too. The preset picks
  # tests from these files alone.
  eastsim_unit(eastsim-emulated-tests tests.cpp ../cuda/comparison_test.cpp ../cuda/sharing_test.cpp)
else()
  eastsim_unit(eastsim-emulated-tests tests.cpp emulator_test.cpp ../cuda/*_test.cpp EXCEPT ../cuda/curand_test.cpp)
  add_dependencies(eastsim-emulated-tests eastsim-plain)
endif()
