// A fixture for tests that set up the emulated machine.
#pragma once

#include "tests/emulator/machine.hpp"
#include "tests/emulator/profile.hpp"
#include "tests/support/physics.hpp"
#include "tests/support/program.hpp"

namespace eastsim::test {

using emulator::counts;
using emulator::restart;

class Emulated : public InScratchFolder {
 protected:
  static bool equals_cpu(Driver& driver, const std::string& engine,
                         const std::vector<Point>& points, std::uint64_t replicas) {
    std::vector<Replica> expected = started(points, replicas);
    std::vector<Replica> found = expected;
    finish(*engine_named(engine).on_cpu(), expected);
    finish(driver, found);
    return same_states(expected, found);
  }

  /// The whole program, with EASTSIM_EMULATED_<NAME> for each setting.
  static Finished emulated(const std::string& line, const std::map<std::string, long>& settings) {
    Launch launch{command(EASTSIM_GPU_PROGRAM, line)};
    for (const auto& [name, value] : settings)
      launch.environment["EASTSIM_EMULATED_" + name] = std::to_string(value);
    return run(launch);
  }

  void TearDown() override {
    restart();
    InScratchFolder::TearDown();
  }
};

}  // namespace eastsim::test
