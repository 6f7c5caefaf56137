// Jobs that use every kernel between them, and what happens when an error is planted in one.
#pragma once

#include "run/verify/checked_driver.hpp"
#include "tests/cuda/emulated.hpp"

namespace eastsim::test {

/// With 4 kB of shared memory to a block, small sizes already move each part of a tree out of it.
inline const Words kJobs{
    "equilibrium --eps 0.3 --sites 100 --times 9",
    "equilibrium --eps 0.3 --sites 3073 --times 0.3",
    "equilibrium --eps 0.3 --sites 16385 --times 0.05",
    "equilibrium --eps 0.3 --sites 200000 --times 0.004",
    "superdomain --size 64 --dr 1",
    "superdomain --size 2000 --dr 0.1",
    "equilibrium --eps 0.3 --sites 40000 --times 0.02 --engine lanes",
    "quench --eps 0.3 --sites 99 --times 30 --engine zones",
    "passage --eps 0.3 --distances 5 --engine zones",
    "quench --eps 0.3 --softness 0.05 --sites 99 --times 30 --engine zones",
    "equilibrium --eps 0.3 --softness 0.05 --sites 99 --times 30 --engine zones",
    "equilibrium --model fa --eps 0.1 --sites 64 --times 9",
    "equilibrium --model fa --eps 0.1 --sites 70000 --times 0.01",
    "equilibrium --model fa --eps 0.001 --sites 2100000 --times 3",
    "equilibrium --dimension 2 --eps 0.1 --sites 8 --times 9",
    "equilibrium --dimension 2 --eps 0.1 --sites 190 --times 0.02",
    "equilibrium --dimension 2 --eps 0.001 --sites 1025 --times 9",
    "equilibrium --dimension 3 --eps 0.1 --sites 4 --times 9",
    "equilibrium --dimension 3 --eps 0.1 --sites 28 --times 0.02",
    "equilibrium --dimension 3 --eps 0.001 --sites 89 --times 9",
    "quench --engine lists --model fa --eps 0.4 --dimension 1 --sites 64 --times 3",
    "quench --engine lists --model fa --eps 0.4 --dimension 2 --sites 8 --times 3",
    "quench --engine lists --model fa --eps 0.4 --dimension 3 --sites 4 --times 3",
    "quench --engine lists --model fa --threshold 2 --eps 0.4 --dimension 1 --sites 64 --times 3",
    "quench --engine lists --model fa --threshold 2 --eps 0.4 --dimension 2 --sites 8 --times 3",
    "quench --engine lists --model fa --threshold 2 --eps 0.4 --dimension 3 --sites 4 --times 3",
    "quench --engine lists --model duarte --eps 0.4 --sites 8 --times 3",
    "quench --engine lists --graph regular:3 --eps 0.4 --sites 64 --times 3",
    "quench --engine lists --graph regular:3 --facilitation any --eps 0.4 --sites 64 --times 3",
    "quench --eps 0.05 --sites 200 --times 9,200 --engine doubling",
    "passage --eps 0.05 --distances 1,3 --samples 100 --t-max 9 --engine doubling"};

inline std::vector<Point> points_of_job(const std::string& line) {
  return points_for(line, line.ends_with("doubling") ? with_records(256) : Tweak());
}

inline std::unique_ptr<Driver> driver_for(const std::string& line, const Engine& engine) {
  const bool in_global_memory = !line.starts_with("quench") && line.ends_with("zones");
  return (in_global_memory ? engine.gpu_backend().fallback_driver : engine.gpu_backend().driver)(0);
}

/// One multiprocessor has four blocks at most. The lanes need more to take on 129 long chains at
/// once.
inline emulator::Machine machine_for(const std::string& line) {
  return {.multiprocessors = line.ends_with("lanes") ? 5 : 1,
          .shared_kb = line.ends_with("zones") ? 163 : 4};
}

/// So that `spoil = 1` means it, whenever it is launched.
inline void make_first(const emulator::Variant& variant) { counts().variants.push_back(variant); }

/// What WrongResults said, or nothing.
inline std::string complaint_of(const std::function<void()>& work) {
  try {
    work();
  } catch (const WrongResults& error) {
    return error.what();
  }
  return {};
}

}  // namespace eastsim::test
