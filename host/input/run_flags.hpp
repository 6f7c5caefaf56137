// The flags that say where and how work is done, which several commands share.
#pragma once

#include <cstdint>

#include "base/parameter.hpp"
#include "eastsim/eastsim.hpp"

namespace eastsim::input {

Parameter folder_parameter(std::string name, std::string help);
Parameter seed_parameter();
Parameter threads_parameter();
/// quiet and no-plot.
Parameters output_parameters();
/// backend, threads, devices and time-limit.
Parameters machine_parameters();
/// checkpoint-every, shard, config and dry-run.
Parameters batch_job_parameters();
/// All of the above, which every simulation takes beside its own.
Parameters run_parameters();

std::uint64_t seed_of(const Settings& settings);
Settings without_run_flags(Settings settings);
/// Of a simulation's command, without the run_parameters() but for the seed.
Request request_of(const std::string& experiment, const Settings& settings);

/// From whichever of these flags, and out, are given.
RunOptions run_options(const Settings& settings);

}  // namespace eastsim::input
