#include "model/model.hpp"

namespace eastsim {

core::ChainJob Model::chain() const {
  auto bound = std::get<core::ChainJob>(job);
  bound.schedule = schedule.data();
  return bound;
}

core::SuperdomainJob Model::superdomains() const {
  auto bound = std::get<core::SuperdomainJob>(job);
  bound.schedule = schedule.data();
  return bound;
}

std::size_t Model::state_size() const {
  return is_chain() ? chain().state_size() : superdomains().state_size();
}

std::size_t Model::tally_size() const {
  return is_chain() ? chain().tally_size() : superdomains().tally_size();
}

std::size_t Model::samples() const { return is_chain() ? chain().samples : superdomains().samples; }

std::vector<Field> Model::fields() const {
  const std::size_t rows = samples();
  if (!is_chain()) {
    using core::SuperdomainCount;
    const core::SuperdomainJob ring = superdomains();
    return {{"superspins", ring.count(SuperdomainCount::superspins, 0), rows},
            {"persistent", ring.count(SuperdomainCount::persistent, 0), rows},
            {"unswept", ring.count(SuperdomainCount::unswept, 0), rows},
            {"total_length", ring.count(SuperdomainCount::total_length, 0), rows},
            {"lengths", ring.lengths(0), rows, ring.bins},
            {"cascade", ring.cascade(), core::kCascadeTallies}};
  }
  using core::Count;
  const core::ChainJob spins = chain();
  std::vector<Field> all{{"time_whole", 0, spins.targets},
                         {"time_fraction", spins.targets, spins.targets},
                         {"time_eras", std::size_t{2} * spins.targets, spins.late_targets}};
  if (spins.ring()) {
    all = {{"up", spins.count(Count::up, 0), rows},
           {"up_again", spins.count(Count::up_again, 0), rows},
           {"persistent_up", spins.count(Count::persistent_up, 0), rows},
           {"persistent_down", spins.count(Count::persistent_down, 0), rows},
           {"lengths", spins.lengths(0), rows, spins.max_length},
           {"overlaps", spins.overlaps(0), rows, spins.snapshots},
           {"uptime", spins.kept_uptimes(0), rows, spins.kept_sites},
           {"mobility", spins.mobility(0), rows, spins.mobility_bins}};
  }
  std::erase_if(all, [](const Field& field) { return field.size() == 0; });
  return all;
}

}  // namespace eastsim
