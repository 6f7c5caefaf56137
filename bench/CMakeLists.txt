find_package(benchmark REQUIRED)

add_executable(eastsim-benchmarks main.cpp)
target_link_libraries(eastsim-benchmarks PRIVATE eastsim_host eastsim_engine_list eastsim_gpu eastsim_mpi eastsim_input eastsim_cli benchmark::benchmark)
set_target_properties(eastsim-benchmarks PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR} LINKER_LANGUAGE CXX)

add_executable(eastsim-timed-call timed_call.cpp)
target_link_libraries(eastsim-timed-call PRIVATE eastsim_options eastsim::eastsim)
set_target_properties(eastsim-timed-call PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
