#include "engines/folds/driver.hpp"

#include "engines/folds/run.hpp"

namespace eastsim::cpu {

void FoldDriver::advance(std::span<Replica* const> replicas, const TimeSlice& slice) {
  for (Replica* replica : replicas) {
    const core::SpinJob job = replica->setup->spin_job();
    const core::ReplicaView view = replica->view();
    workspace_.fit(job.sites());
    while (!replica->done()) {
      job.lattice.with_dimension([&]<std::uint32_t kDimension>() {
        folds::FoldRun<kDimension>(job, view, workspace_).run_epoch();
      });
      if (slice.over()) return;
    }
  }
}

}  // namespace eastsim::cpu
