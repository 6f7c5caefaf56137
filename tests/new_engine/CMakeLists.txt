# The whole program with one more engine, which is added as docs/architecture.md says: its own folder,
# and its name in the list. All other objects are those of the real program.
eastsim_registry(Engine engine engines/registry.hpp ${EASTSIM_ENGINES} staircase)
add_library(eastsim_longer_engine_list OBJECT)
eastsim_unit(eastsim_longer_engine_list staircase.cpp staircase/*.cpp ${CMAKE_CURRENT_BINARY_DIR}/engines.cpp OPTIONS -O0)
target_link_libraries(eastsim_longer_engine_list PRIVATE eastsim_options)
eastsim_program(eastsim-with-staircase eastsim_longer_engine_list eastsim_absent)
