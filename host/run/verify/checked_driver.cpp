#include "run/verify/checked_driver.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <tuple>

#include "model/setup/kinds.hpp"
#include "plan/planning.hpp"

namespace eastsim {
namespace {

constexpr double kTrialEvents = 600;
constexpr std::size_t kFewestInTrial = 2;
/// The distinct replicas of a trial. The others are copies of these, so the CPU's part does not
/// grow with the GPU.
constexpr std::size_t kDistinctInTrial = 9;
/// The bytes that a trial may use for each replica that would fill a GPU. If replicas are larger it
/// has fewer, unless the run itself has as many.
constexpr std::size_t kFillingBytes = 32 << 10;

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

class CheckedDriver final : public Driver {
 public:
  CheckedDriver(const Engine& engine, std::unique_ptr<Driver> gpu, Checking checking)
      : engine_(engine),
        gpu_(std::move(gpu)),
        checking_(std::move(checking)),
        auditor_(engine.on_cpu()),
        audit_(*auditor_, checking_.audit_share) {}

  void advance(std::span<Replica* const> replicas, const TimeSlice& slice) override {
    const std::vector<Replica*> launched = gpu_->next_launch(replicas);
    check(largest_setup(launched), launched.size(), slice);
    gpu_->advance(launched, {slice.end, slice.threads, slice.building, &audit_});
  }

  void recall(std::span<Replica> replicas) override { gpu_->recall(replicas); }
  void refresh(std::span<Replica> replicas) override { gpu_->refresh(replicas); }
  void prepare(const Setup& setup, const TimeSlice& slice) override { check(setup, 0, slice); }

  [[nodiscard]] bool wants_more(std::size_t replicas, std::size_t bytes) const override {
    return gpu_->wants_more(replicas, bytes);
  }

 private:
  /// A kernel, and the size and the options of its replicas.
  using Use = std::tuple<std::string, std::size_t, EngineOptions>;

  void check(const Setup& setup, std::size_t replicas, const TimeSlice& slice) {
    if (checking_.fills_device)
      replicas = std::max(replicas, gpu_->replicas_to_fill() * kFillingBytes / setup.bytes());
    replicas = std::max(kFewestInTrial, std::min(replicas, gpu_->replicas_to_fill()));
    // A trial can itself move the driver on to another kernel.
    for (;;) {
      const std::string kernel = gpu_->kernel_for(setup);
      std::size_t& most = checked_[{kernel, setup.state_size(), setup.method.options}];
      if (replicas <= most) return;
      const std::unique_ptr<Driver> cpu = engine_.on_cpu();
      const auto passes = [&](const Setup& trial) { return matches(*cpu, trial, replicas, slice); };
      const bool passed = passes(trial_of(*cpu, setup, slice)) &&
                          std::ranges::all_of(engine_.further_trials, passes, setup_of);
      if (checking_.verdict) {
        checking_.verdict(kernel, passed);
      } else if (!passed) {
        throw WrongResults(fmt::format(
            "the first-launch check of its kernel ({}) gave other results than the CPU", kernel));
      }
      most = replicas;
    }
  }

  /// Makes a trial that is just long enough for every kind of event. Only a run on the CPU can tell
  /// how long that is.
  Setup trial_of(Driver& cpu, const Setup& setup, const TimeSlice& slice) const {
    const double size = setup.sites();
    for (double end = std::max(20 / size, engine_.shortest_trial);;) {
      Setup trial = shortened(setup, std::min(end, setup.end()));
      std::vector<Replica> probe = start_replicas(trial, 1);
      finish(cpu, probe, slice);
      const double lack = kTrialEvents / (1 + static_cast<double>(probe[0].progress.events));
      if (lack < 1.5 || end >= setup.end()) return trial;
      end *= std::min(lack, 16.0);
    }
  }

  bool matches(Driver& cpu, const Setup& trial, std::size_t replicas, const TimeSlice& slice) {
    std::vector<Replica> expected = start_replicas(trial, std::min(replicas, kDistinctInTrial));
    std::vector<Replica> found;
    found.reserve(replicas);
    for (std::size_t i = 0; i < replicas; ++i) found.push_back(expected[i % expected.size()]);
    finish(cpu, expected, slice);
    bool is_same = true;
    for (std::size_t i = 0; i < replicas && is_same; ++i)
      is_same = comes_to(expected[i % expected.size()], std::span(found).subspan(i), slice);
    gpu_->recall(found);
    return is_same;
  }

  /// Whether the first of the replicas reaches the expected state, while all of them go on. The
  /// calls to the driver are counted, so that a kernel which never ends fails too.
  bool comes_to(const Replica& expected, std::span<Replica> found, const TimeSlice& slice) {
    const core::Progress& end = expected.progress;
    // Each call gets through a step or 32 draws, and a step may draw twice for every site.
    const std::uint64_t visits = kSpareVisits + end.step * (1 + expected.words.size()) + end.events;
    const Replica& first = found.front();
    for (std::uint64_t visit = 1;
         visit <= visits && !first.done() && first.progress.step <= end.step; ++visit) {
      gpu_->advance(unfinished_among(found), {Clock::now(), slice.threads, slice.building});
      if (visit % kSpareVisits == 0) gpu_->refresh(found.first(1));
    }
    return same_bits(first, expected);
  }

  /// These allow for calls that only find a stack too small.
  static constexpr std::uint64_t kSpareVisits = 40;

  const Engine& engine_;
  std::unique_ptr<Driver> gpu_;
  Checking checking_;
  /// Each use that has been checked, with the most replicas that it was checked for.
  std::map<Use, std::size_t> checked_;
  std::unique_ptr<Driver> auditor_;
  Audit audit_;
};

}  // namespace

std::unique_ptr<Driver> checked(const Engine& engine, std::unique_ptr<Driver> gpu,
                                const Checking& checking) {
  return std::make_unique<CheckedDriver>(engine, std::move(gpu), checking);
}

std::unique_ptr<Driver> checked_driver(int device, const Checking& checking) {
  return driver_of_drivers([device, checking](const Engine& engine) {
    return checked(engine, engine.on_gpu(device), checking);
  });
}

}  // namespace eastsim
