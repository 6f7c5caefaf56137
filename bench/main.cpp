// Every workload under Google Benchmark, with its statistics and its filters.
#include <benchmark/benchmark.h>

#include <cmath>

#include "bench/workloads.hpp"

namespace {

void measure(benchmark::State& state, const eastsim::bench::Workload& workload) {
  eastsim::bench::Work work;
  workload.prepare();
  while (state.KeepRunning()) work = workload.run();
  const auto add_time_per = [&state](const char* name, double count) {
    if (!std::isfinite(count)) return;
    state.counters[name] = {
        count, benchmark::Counter::kIsIterationInvariantRate | benchmark::Counter::kInvert};
  };
  add_time_per("per_flip", work.flips);
  add_time_per("per_event", work.events);
  add_time_per("per_unit", work.amount);
}

}  // namespace

int main(int count, char** words) {
  benchmark::Initialize(&count, words);
  if (benchmark::ReportUnrecognizedArguments(count, words)) return 2;
  for (const eastsim::bench::Workload& workload : eastsim::bench::workloads()) {
    benchmark::RegisterBenchmark((workload.task + "/" + workload.method).c_str(), measure, workload)
        ->Unit(benchmark::kMillisecond)
        ->UseRealTime();
  }
  benchmark::RunSpecifiedBenchmarks();
  benchmark::Shutdown();
}
