find_package(benchmark REQUIRED)

add_executable(eastsim-benchmarks main.cpp)
target_link_libraries(eastsim-benchmarks PRIVATE eastsim_cli eastsim_host eastsim_gpu eastsim_mpi benchmark::benchmark)
set_target_properties(eastsim-benchmarks PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR} LINKER_LANGUAGE CXX)
