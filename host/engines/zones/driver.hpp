// The zone engine on one CPU thread: one replica after another, window by window.
#pragma once

#include <memory>
#include <vector>

#include "eastsim/core/engines/zones/sweep.hpp"
#include "engines/driver.hpp"
#include "zone_tables/tables.hpp"

namespace eastsim::cpu {

class ZoneDriver final : public Driver {
 public:
  /// The stack grows from `stack_size` as it has to. The result does not depend on it.
  explicit ZoneDriver(std::size_t stack_size = 1024) : stack_(stack_size) {}

  void advance(std::span<Replica* const> replicas, const TimeSlice& slice) override;
  bool reproduces(Replica before, const Replica& after, std::uint32_t budget) override;

 private:
  const zones::Tables& tables_for(const Setup& setup, const TimeSlice& slice);

  /// The tables of the latest point. A point with stages has several, which its other replicas will
  /// need too.
  std::vector<std::shared_ptr<const zones::Tables>> tables_;
  std::string point_;
  std::vector<std::uint64_t> planes_;
  std::vector<core::Anchor> stack_;
};

}  // namespace eastsim::cpu
