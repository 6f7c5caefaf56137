# The GPU back end's own sources, compiled as C++ against the emulator, under the sanitizers.
find_package(Boost REQUIRED COMPONENTS context)

add_library(eastsim_emulation INTERFACE)
set(sanitizers -fsanitize=address,undefined -fno-sanitize-recover=all)
target_compile_options(eastsim_emulation INTERFACE ${sanitizers} -g1 -UNDEBUG)
target_link_options(eastsim_emulation INTERFACE ${sanitizers})
target_compile_definitions(eastsim_emulation INTERFACE THRUST_DEVICE_SYSTEM=THRUST_DEVICE_SYSTEM_CPP)
target_include_directories(eastsim_emulation INTERFACE include)
list(GET CUDAToolkit_INCLUDE_DIRS 0 toolkit)
target_include_directories(eastsim_emulation SYSTEM INTERFACE ${toolkit} ${toolkit}/cccl)
target_link_libraries(eastsim_emulation INTERFACE eastsim_options Boost::context)

set_source_files_properties(${EASTSIM_GPU_SOURCES} PROPERTIES LANGUAGE CXX)
add_library(eastsim_gpu_emulated OBJECT grid.cpp profile.cpp runtime.cpp ${EASTSIM_GPU_SOURCES})
target_link_libraries(eastsim_gpu_emulated PRIVATE eastsim_emulation)
# The scheduler runs at every meeting, and is not what is under test.
set_source_files_properties(grid.cpp PROPERTIES COMPILE_OPTIONS "-O2;-fno-sanitize=all")
eastsim_compile_by_folder(eastsim_gpu_emulated)

eastsim_program(eastsim-emulated eastsim_gpu_emulated eastsim_mpi)

file(GLOB gpu_tests CONFIGURE_DEPENDS ../cuda/*_test.cpp)
list(FILTER gpu_tests EXCLUDE REGEX "/curand_test\\.cpp$")
eastsim_tests(eastsim-emulated-tests eastsim-emulated eastsim_gpu_emulated "emulated/" emulator_test.cpp ${gpu_tests})
eastsim_precompile(eastsim-emulated-tests <gtest/gtest.h>)
eastsim_compile_by_folder(eastsim-emulated-tests)
target_link_libraries(eastsim-emulated-tests PRIVATE eastsim_emulation)
