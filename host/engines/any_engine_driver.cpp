#include <algorithm>
#include <map>

#include "engines/registry.hpp"

namespace eastsim {
namespace {

const Stage& stage_of(const Replica& replica) {
  return *std::ranges::upper_bound(replica.setup->stages, replica.progress.sample, {},
                                   &Stage::end_sample);
}

/// While this object lasts, some replicas of a setup are treated as replicas of one of its stages.
class StageLoan {
 public:
  StageLoan(const Setup& whole, const Stage& stage, std::span<Replica* const> replicas)
      : whole_(whole), part_(whole.during(stage)), replicas_(replicas) {
    for (Replica* replica : replicas_) replica->setup = &part_;
  }
  StageLoan(const StageLoan&) = delete;
  StageLoan& operator=(const StageLoan&) = delete;

  ~StageLoan() {
    for (Replica* replica : replicas_) {
      replica->setup = &whole_;
      if (replica->done()) begin_next_stage(*replica);
    }
  }

 private:
  const Setup& whole_;
  Setup part_;
  std::span<Replica* const> replicas_;
};

class AnyEngineDriver final : public Driver {
 public:
  explicit AnyEngineDriver(MakeDriver make) : make_(std::move(make)) {}

  void advance(std::span<Replica* const> replicas, const TimeSlice& slice) override {
    EASTSIM_EXPECT(!replicas.empty());
    EASTSIM_EXPECT(std::ranges::none_of(replicas, &Replica::done));
    const Setup& setup = *replicas.front()->setup;
    std::vector<Replica*> alike(replicas.begin(), replicas.end());
    if (setup.stages.empty()) {
      std::erase_if(alike, [&](const Replica* other) {
        return other->setup->method.engine != setup.method.engine;
      });
      return driver_of(setup.method).advance(alike, slice);
    }
    // The replicas that are furthest behind go first, so that all pass through a stage together.
    do {
      std::erase_if(alike,
                    [&](const Replica* other) { return other->setup != &setup || other->done(); });
      if (alike.empty()) return;
      const Stage& stage = stage_of(
          *std::ranges::min(alike, {}, [](const Replica* r) { return r->progress.sample; }));
      std::vector<Replica*> behind = alike;
      std::erase_if(
          behind, [&](const Replica* other) { return other->progress.sample >= stage.end_sample; });
      const StageLoan loan(setup, stage, behind);
      driver_of(stage.method).advance(behind, slice);
    } while (!slice.over());
  }

  void recall(std::span<Replica> replicas) override {
    for (const auto& entry : drivers_) entry.second->recall(replicas);
  }

  void refresh(std::span<Replica> replicas) override {
    for (const auto& entry : drivers_) entry.second->refresh(replicas);
  }

  void prepare(const Setup& setup, const TimeSlice& slice) override {
    if (setup.stages.empty()) return driver_of(setup.method).prepare(setup, slice);
    prepare(setup.during(setup.stages.front()), slice);
  }

  [[nodiscard]] bool wants_more(std::size_t replicas, std::size_t bytes) const override {
    return latest_ != nullptr ? latest_->wants_more(replicas, bytes) : replicas == 0;
  }

 private:
  Driver& driver_of(const Method& method) {
    if (!drivers_.contains(method.engine))
      drivers_.emplace(method.engine, make_(engine_named(method.engine)));
    return *(latest_ = drivers_.at(method.engine).get());
  }

  MakeDriver make_;
  std::map<std::string, std::unique_ptr<Driver>> drivers_;
  Driver* latest_ = nullptr;
};

}  // namespace

std::unique_ptr<Driver> driver_of_drivers(MakeDriver make) {
  return std::make_unique<AnyEngineDriver>(std::move(make));
}

std::unique_ptr<Driver> any_engine_driver(std::optional<int> device) {
  return driver_of_drivers(
      [device](const Engine& engine) { return device ? engine.on_gpu(*device) : engine.on_cpu(); });
}

}  // namespace eastsim
