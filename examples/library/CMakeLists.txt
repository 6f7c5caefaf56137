cmake_minimum_required(VERSION 3.22)
project(short_ring LANGUAGES CXX)

find_package(eastsim 1.0 REQUIRED)
add_executable(short_ring short_ring.cpp)
target_link_libraries(short_ring PRIVATE eastsim::eastsim)
