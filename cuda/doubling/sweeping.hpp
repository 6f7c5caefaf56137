// Takes the chains and the passages of many replicas through their next span.
#pragma once

#include <span>

#include "cuda/doubling/launcher.hpp"
#include "cuda/doubling/resident.hpp"

namespace eastsim::doubling::device {

/// Keeps its working memory from span to span.
class Sweeping {
 public:
  /// Each replica goes through its span wholly or not at all. The host takes the samples that fall
  /// due, on up to so many threads.
  void run_span(std::span<Participant* const> all, Launcher& launcher, unsigned threads);

 private:
  void sweep_chains(std::span<Participant* const> all, Launcher& launcher, unsigned threads);
  void sweep_passages(std::span<Participant* const> all, Launcher& launcher);

  TaskTable<ChainTask> chains_;
  TaskTable<PassageTask> passages_;
  gpu::Buffer<std::uint32_t> ends_;
  gpu::Buffer<std::uint64_t> overlaps_;
};

}  // namespace eastsim::doubling::device
