#include "ensemble/checked_driver.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <bit>
#include <set>
#include <stdexcept>

#include "experiment/planning.hpp"
#include "setup/kinds.hpp"

namespace eastsim {
namespace {

constexpr double kTrialEvents = 600;
constexpr std::uint64_t kTrialReplicas = 2;

/// The same rule, size and observables, with at most two samples, of which the last is at `end`.
Setup shortened(Setup setup, double end) {
  const std::vector times = setup.samples() == 1 ? std::vector{end} : std::vector{end / 4, end};
  std::visit([&](auto& job) { resample(job, setup.schedule, times); }, setup.job);
  return setup;
}

Setup setup_of(const KernelTrial& trial) {
  Setup setup = first_setup(trial.request);
  trial.adjust(setup);
  return setup;
}

bool same_bits(const Replica& a, const Replica& b) {
  using Bytes = std::array<std::byte, sizeof(core::Progress)>;
  return std::bit_cast<Bytes>(a.progress) == std::bit_cast<Bytes>(b.progress) &&
         a.words == b.words && a.tallies == b.tallies;
}

class CheckedDriver final : public Driver {
 public:
  CheckedDriver(const Engine& engine, std::unique_ptr<Driver> gpu, KernelVerdict verdict)
      : engine_(engine), gpu_(std::move(gpu)), verdict_(std::move(verdict)) {}

  void advance(std::span<Replica* const> replicas, const Slice& slice) override {
    prepare(largest_setup(replicas), slice);
    gpu_->advance(replicas, slice);
  }

  void recall(std::span<Replica> replicas) override { gpu_->recall(replicas); }

  /// A trial can itself move the driver on to another kernel.
  void prepare(const Setup& setup, const Slice& slice) override {
    while (checked_.insert(gpu_->kernel_for(setup)).second) {
      const std::string kernel = gpu_->kernel_for(setup);
      const std::unique_ptr<Driver> cpu = engine_.on_cpu();
      verdict_(kernel, matches(*cpu, trial_of(*cpu, setup, slice), slice) &&
                           (!engine_.further_trial ||
                            matches(*cpu, setup_of(*engine_.further_trial), slice)));
    }
  }

  [[nodiscard]] bool wants_more(std::size_t replicas, std::size_t bytes) const override {
    return gpu_->wants_more(replicas, bytes);
  }

 private:
  /// Long enough for every kind of event, and no longer. Only a run on the CPU can tell.
  static Setup trial_of(Driver& cpu, const Setup& setup, const Slice& slice) {
    const double size = facts_of(setup).size;
    for (double end = 20 / size;;) {
      Setup trial = shortened(setup, std::min(end, setup.end()));
      std::vector<Replica> probe = start_replicas(trial, 1);
      finish(cpu, probe, slice);
      const double lack = kTrialEvents / (1 + static_cast<double>(probe[0].progress.events));
      if (lack < 1.5 || end >= setup.end()) return trial;
      end *= std::min(lack, 16.0);
    }
  }

  bool matches(Driver& cpu, const Setup& trial, const Slice& slice) {
    std::vector<Replica> expected = start_replicas(trial, kTrialReplicas);
    std::vector<Replica> found = expected;
    finish(cpu, expected, slice);
    // Visit by visit, so that a kernel which never comes to an end fails too.
    std::uint64_t visits = kSpareVisits;
    for (const Replica& replica : expected) visits += replica.progress.step;
    for (; visits != 0 && !std::ranges::all_of(found, &Replica::done); --visits)
      gpu_->advance(unfinished_among(found), {Clock::now(), slice.threads, slice.building});
    gpu_->recall(found);
    return std::ranges::equal(expected, found, same_bits);
  }

  /// For the visits that only find a stack too small.
  static constexpr std::uint64_t kSpareVisits = 40;

  const Engine& engine_;
  std::unique_ptr<Driver> gpu_;
  KernelVerdict verdict_;
  std::set<std::string> checked_;
};

void insist(const std::string& kernel, bool passed) {
  if (passed) return;
  throw std::runtime_error(fmt::format(
      "the first-launch check of its kernel ({}) gave other results than the CPU; please report "
      "this with the output of 'eastsim selftest'",
      kernel));
}

}  // namespace

std::unique_ptr<Driver> checked(const Engine& engine, std::unique_ptr<Driver> gpu,
                                const KernelVerdict& verdict) {
  return std::make_unique<CheckedDriver>(engine, std::move(gpu), verdict ? verdict : insist);
}

std::unique_ptr<Driver> checked_driver(int device, const KernelVerdict& verdict) {
  return driver_of_drivers([device, verdict](const Engine& engine) {
    return checked(engine, engine.on_gpu(device), verdict);
  });
}

}  // namespace eastsim
