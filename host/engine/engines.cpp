#include "engine/engines.hpp"

#include <algorithm>
#include <map>

#include "base/text.hpp"
#include "cpu/cpu.hpp"
#include "eastsim/error.hpp"
#include "gpu.hpp"

namespace eastsim {
namespace {

std::string no_objection(const Setup&) { return {}; }

std::string lanes_objection(const Setup& setup) { return setup.is_chain() ? "" : "superdomains"; }

std::string zones_objection(const Setup& setup) {
  if (!setup.is_chain()) return "superdomains";
  return setup.chain().watch == core::Watch::every_flip
             ? "history, which needs the flips that zones hide"
             : "";
}

class AnyEngineDriver final : public Driver {
 public:
  explicit AnyEngineDriver(std::optional<int> device) : device_(device) {}

  void advance(std::span<Replica* const> replicas, const Slice& slice) override {
    const std::string& name = replicas.front()->setup->method.engine;
    std::vector<Replica*> alike(replicas.begin(), replicas.end());
    std::erase_if(alike, [&](const Replica* other) { return other->setup->method.engine != name; });
    std::unique_ptr<Driver>& driver = drivers_[name];
    if (!driver)
      driver = device_ ? engine_named(name).on_gpu(*device_) : engine_named(name).on_cpu();
    latest_ = driver.get();
    driver->advance(alike, slice);
  }

  [[nodiscard]] bool wants_more(std::size_t replicas, std::size_t bytes) const override {
    return latest_ != nullptr ? latest_->wants_more(replicas, bytes) : replicas == 0;
  }

 private:
  std::optional<int> device_;
  std::map<std::string, std::unique_ptr<Driver>> drivers_;
  const Driver* latest_ = nullptr;
};

}  // namespace

const std::vector<Engine>& engines() {
  static const std::vector<Engine> all{
      {"tree", 1, kLatestFlipTime, no_objection, tree_cost, cpu::tree_driver, gpu::tree_driver},
      {"lanes", 1, kLatestFlipTime, lanes_objection, lanes_cost, cpu::lane_driver,
       gpu::lane_driver},
      {"zones", 1, kLatestTime, zones_objection, zones_cost, cpu::zone_driver, gpu::zone_driver}};
  return all;
}

const Engine& engine_named(const std::string& name) {
  const auto found = std::ranges::find(engines(), name, &Engine::name);
  if (found == engines().end()) throw BadInput("there is no engine " + in_quotes(name));
  return *found;
}

Cost cost_of(const Setup& setup) { return engine_named(setup.method.engine).cost(setup); }

std::unique_ptr<Driver> any_engine_driver(std::optional<int> device) {
  return std::make_unique<AnyEngineDriver>(device);
}

}  // namespace eastsim
