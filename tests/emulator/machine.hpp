// The machine that is emulated, and the faults that it can be given.
#pragma once

namespace eastsim::emulator {

/// Each member starts from the environment variable EASTSIM_EMULATED_<NAME>, if that is set.
struct Machine {
  long devices = 1;
  long visible = -1;  ///< a bit for each of those that this process sees, as under Slurm
  long architecture = 80;
  long driver = 13000;  ///< 0 for none
  long multiprocessors = 2;
  long memory = 1 << 30;
  long memory_hidden = 0;  ///< reported as free, but not to be had
  long shared_kb = 163;    ///< for each block
  long watchdog = 0;       ///< nonzero if it drives a display
  long survey_ms = 0;      ///< how long it takes to count the devices
  long load_ms = 0;        ///< how long it takes to load a kernel
  long order = 1;          ///< seeds the order of lanes
  long profile = 0;        ///< nonzero to print the counts of profile.hpp at the end

  long faulty = -1;    ///< a bit for each device that has the faults below
  long busy = 0;       ///< nonzero if no context can be made
  long exclusive = 0;  ///< the same, because another process has it in exclusive mode
  long too_new = 0;    ///< nonzero if the build has no code for it
  /// This launch of the device fails, counting from 1, and then every call in the whole process.
  long fail_launch = 0;
  long fail_at_work = 0;  ///< the same, counting only launches of more samples than a check has
  long corrupt = 0;       ///< nonzero to spoil a bit of every long download

  /// The variant of a kernel in which an error is planted, counting from 1 in the order of first
  /// launch; or -1 for all. planting.hpp says what goes wrong, and these say where.
  long spoil = 0;
  long spoil_warp = -1;    ///< of a block; or -1 for all
  long spoil_block = 0;    ///< from this one on
  long spoil_size = 0;     ///< from so many sites or superdomains on
  long spoil_launch = 0;   ///< from this one of the process on
  long spoil_at_work = 0;  ///< from this one on, as fail_at_work counts
};

Machine& machine();

/// A machine with no fault so far, and no counts.
void restart(const Machine& with = {});

}  // namespace eastsim::emulator
