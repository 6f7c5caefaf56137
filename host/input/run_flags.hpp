// The flags that say where and how work is done, which several commands share.
#pragma once

#include <cstdint>

#include "base/parameter.hpp"
#include "eastsim/eastsim.hpp"

namespace eastsim::input {

Parameter folder_parameter(std::string name, std::string help);
Parameter seed_parameter();
Parameter threads_parameter();
/// The flags quiet and no-plot.
Parameters output_parameters();
/// The flags backend, threads, devices and time-limit.
Parameters machine_parameters();
/// The flags checkpoint-every, shard, config and dry-run.
Parameters batch_job_parameters();
/// All of the above, which every simulation takes beside its own.
Parameters run_parameters();

std::uint64_t seed_of(const Settings& settings);
Settings without_run_flags(Settings settings);
/// The request that a simulation's command makes. Of the run_parameters(), it keeps only the seed.
Request request_of(const std::string& experiment, const Settings& settings);

/// The options that follow from --out and from whichever of the flags above are given.
RunOptions run_options(const Settings& settings);

}  // namespace eastsim::input
