// The C++ side of python_calls.py: prints the seconds that one small run takes in the given folder.
#include <chrono>
#include <cstdio>
#include <exception>

#include "eastsim/eastsim.hpp"

int main(int count, char** words) try {
  if (count != 2) return 2;
  const auto run_in = [folder = std::filesystem::path(words[1])](const char* name) {
    eastsim::simulate(
        {"equilibrium", {{{"eps", {0.3, 0.2}}, {"sites", {1024}}, {"replicas", {16}}}}},
        {.out = folder / name, .backend = "cpu", .plots = false});
  };
  run_in("warm-up");
  const auto start = std::chrono::steady_clock::now();
  run_in("timed");
  std::printf("%g\n",
              std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count());
} catch (const std::exception& error) {
  std::fprintf(stderr, "%s\n", error.what());
  return 1;
}
