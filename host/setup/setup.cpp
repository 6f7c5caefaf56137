#include "setup/setup.hpp"

#include <algorithm>

namespace eastsim {

core::ChainJob Setup::chain() const {
  auto bound = std::get<core::ChainJob>(job);
  bound.schedule.times = schedule.data();
  bound.schedule.marks = marks.data();
  return bound;
}

core::SuperdomainJob Setup::superdomains() const {
  auto bound = std::get<core::SuperdomainJob>(job);
  bound.schedule = schedule.data();
  return bound;
}

std::size_t Setup::samples() const {
  return is_chain() ? chain().schedule.samples : superdomains().samples;
}

Setup Setup::during(const Stage& stage) const {
  core::ChainJob part = std::get<core::ChainJob>(job);
  part.rates = stage.rates;
  part.schedule.samples = stage.end_sample;
  return {.job = part,
          .schedule = stage_times,
          .marks = marks,
          .eps = stage.eps,
          .workload = stage.workload,
          .method = stage.method,
          .layout = layout,
          .fingerprint = fingerprint};
}

std::vector<Method> Setup::methods() const {
  std::vector<Method> all(std::max<std::size_t>(1, stages.size()), method);
  std::ranges::transform(stages, all.begin(), &Stage::method);
  return all;
}

void Setup::lay_out() {
  const std::size_t rows = samples();
  if (!is_chain()) {
    using core::SuperdomainCount;
    const core::SuperdomainJob ring = superdomains();
    layout = {ring.state_size(),
              ring.tally_size(),
              {{"superspins", Role::summed, ring.count(SuperdomainCount::superspins, 0), rows},
               {"persistent", Role::summed, ring.count(SuperdomainCount::persistent, 0), rows},
               {"unswept", Role::summed, ring.count(SuperdomainCount::unswept, 0), rows},
               {"total_length", Role::summed, ring.count(SuperdomainCount::total_length, 0), rows},
               {"lengths", Role::summed, ring.lengths(0), rows, ring.bins},
               {"cascade", Role::summed, ring.cascade(), core::kCascadeTallies}}};
    return;
  }
  auto& spins = std::get<core::ChainJob>(job);
  layout = {spins.plane(core::Plane::kinds)};
  spins.measurements.for_each([&](auto& observable) {
    observable.state = static_cast<std::uint32_t>(layout.state_size);
    layout.state_size += observable.state_words(spins.lattice);
  });
  for (const Role role : {Role::summed, Role::apart, Role::spins}) {
    spins.measurements.for_each([&]<class Observable>(Observable& observable) {
      if (Observable::kRole != role) return;
      observable.tallies = static_cast<std::uint32_t>(layout.tally_size);
      observable.fields(spins.lattice, spins.schedule.samples,
                        [&](const char* name, auto... shape) {
                          const Field field{name, role, layout.tally_size, shape...};
                          layout.tally_size += field.size();
                          if (field.size() != 0) layout.fields.push_back(field);
                        });
    });
  }
}

}  // namespace eastsim
