#include <memory>
#include <vector>

#include "cuda/doubling/kernels.hpp"
#include "tests/emulator/planting.hpp"

namespace eastsim::emulator {
namespace {

using doubling::device::ChainTask;
using doubling::device::GrowthTask;
using doubling::device::PassageTask;
using doubling::device::TaskLaunch;
using doubling::device::ThinningTask;

void spoil(GrowthTask& task) {
  task.job.uniforms = {{1}, task.tiling.items};
  task.weight_scale *= 1.5;
  task.strata = {1 << 20, true};
}
void spoil(ThinningTask& task) { task.offset = 1 - task.offset; }
void spoil(ChainTask& task) { task.span.key.value ^= 1; }
void spoil(PassageTask& task) { task.span.key.value ^= 1; }

}  // namespace

template <class Task>
LaunchFacts facts_of(Kernel<TaskLaunch<Task>> /*kernel*/, const TaskLaunch<Task>& arguments) {
  return {arguments.tasks->tiling.items, false};
}

template <class Task>
Spoilt spoilt(Kernel<TaskLaunch<Task>> kernel, const TaskLaunch<Task>& arguments) {
  const auto tasks =
      std::make_shared<std::vector<Task>>(arguments.tasks, arguments.tasks + arguments.count);
  for (Task& task : *tasks) spoil(task);
  TaskLaunch<Task> wrong = arguments;
  wrong.tasks = tasks->data();
  return [kernel, wrong, tasks] { kernel(wrong); };
}

template LaunchFacts facts_of(Kernel<TaskLaunch<GrowthTask>>, const TaskLaunch<GrowthTask>&);
template LaunchFacts facts_of(Kernel<TaskLaunch<ThinningTask>>, const TaskLaunch<ThinningTask>&);
template LaunchFacts facts_of(Kernel<TaskLaunch<ChainTask>>, const TaskLaunch<ChainTask>&);
template LaunchFacts facts_of(Kernel<TaskLaunch<PassageTask>>, const TaskLaunch<PassageTask>&);
template Spoilt spoilt(Kernel<TaskLaunch<GrowthTask>>, const TaskLaunch<GrowthTask>&);
template Spoilt spoilt(Kernel<TaskLaunch<ThinningTask>>, const TaskLaunch<ThinningTask>&);
template Spoilt spoilt(Kernel<TaskLaunch<ChainTask>>, const TaskLaunch<ChainTask>&);
template Spoilt spoilt(Kernel<TaskLaunch<PassageTask>>, const TaskLaunch<PassageTask>&);

}  // namespace eastsim::emulator
