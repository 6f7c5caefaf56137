#include "platform/launch.hpp"

#include <algorithm>
#include <cstdlib>

#include "base/files.hpp"

namespace eastsim {
namespace {

unsigned variable(const char* name) {
  const char* text = std::getenv(name);
  return text != nullptr ? static_cast<unsigned>(std::strtoul(text, nullptr, 10)) : 0;
}

}  // namespace

Launch Launch::from_environment() {
  Launch launch;
  launch.has_pmi = std::getenv("PMI_RANK") != nullptr;
  launch.has_pmix = std::getenv("PMIX_RANK") != nullptr;
  // The first two launchers can run inside a Slurm step of their own. A batch script has
  // SLURM_NTASKS too.
  if (const unsigned count = variable("OMPI_COMM_WORLD_SIZE")) {
    launch.launcher = "mpirun";
    launch.rank = {variable("OMPI_COMM_WORLD_RANK"), count};
    launch.on_node = {variable("OMPI_COMM_WORLD_LOCAL_RANK"),
                      std::max(1U, variable("OMPI_COMM_WORLD_LOCAL_SIZE"))};
    const char* folder = std::getenv("PMIX_SERVER_TMPDIR");
    const char* job = std::getenv("PMIX_NAMESPACE");
    if (folder != nullptr && job != nullptr)
      launch.note =
          fs::path(folder) / ("eastsim-" + digest(job) + '-' + std::to_string(launch.rank.index));
  } else if (const unsigned size = variable("PMI_SIZE")) {
    launch.launcher = size == variable("SLURM_STEP_NUM_TASKS") ? "srun" : "mpiexec";
    launch.rank = {variable("PMI_RANK"), size};
  } else if (const unsigned tasks = variable("SLURM_STEP_NUM_TASKS")) {
    launch.launcher = "srun";
    launch.rank = {variable("SLURM_PROCID"), tasks};
  }
  return launch;
}

}  // namespace eastsim
