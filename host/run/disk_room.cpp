#include "run/disk_room.hpp"

#include <fmt/format.h>

#include "model/model_names.hpp"
#include "plan/limits.hpp"

namespace eastsim {

void check_room(const Plan& plan, const Forecast& cost, const RunOptions& options) {
  std::error_code error;
  fs::path existing = fs::absolute(options.out);
  while (!fs::exists(existing, error)) existing = existing.parent_path();
  const auto free = static_cast<double>(fs::space(existing, error).available);
  const auto lack = [&](const char* what, double bytes) {
    return fmt::format("{} would take {} on disk, and {} has {} free", what, bytes_text(bytes),
                       in_quotes(existing.string()), bytes_text(free));
  };
  // Batches of tallies are not counted, because a time limit may stop them.
  const double needed =
      has(plan.settings(), "save-spins") ? cost.disk : cost.table_disk + cost.flips_disk;
  if (needed > free && 2 * cost.flips_disk > needed) {
    throw BadInput(
        lack("--save-flips", needed) +
        with_advice_for_graph("; take an earlier --t-max, fewer --replicas or a smaller --sites",
                              plan.settings()));
  }
  if (needed > free && 2 * cost.table_disk < needed) {
    throw BadInput(
        lack("--save-spins", needed) +
        with_advice_for_graph("; take fewer sample times or --replicas, or a smaller --sites",
                              plan.settings()));
  }
  if (needed > free) {
    throw BadInput(lack("the tables", needed) +
                   advice_on_size(plan.settings(), experiment_named(plan.experiment).sweep));
  }
  if (cost.checkpoint_disk > free - needed) {
    tell(options.on_warning, lack("checkpoints", cost.checkpoint_disk) +
                                 ", so the replicas under way may be lost if the run stops");
  }
}

}  // namespace eastsim
