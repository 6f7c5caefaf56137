#include "plan/joining.hpp"

#include <algorithm>

#include "engines/registry.hpp"
#include "plan/combinations.hpp"

namespace eastsim {
namespace {

/// Returns whether there were any new values.
bool add_new_values(const Experiment& experiment, const Settings& from, Settings& to) {
  if (experiment.sweep.empty()) return false;
  const std::vector<double> known = to.numbers.at(experiment.sweep);
  const std::vector<double>& values = from.numbers.at(experiment.sweep);
  for (std::size_t sweep_index = 0; sweep_index < values.size(); ++sweep_index) {
    if (std::ranges::count(known, values[sweep_index]) != 0) continue;
    for (const Parameter& parameter : experiment.parameters) {
      const std::string& name = parameter.name;
      if ((name != experiment.sweep && !parameter.per_point) || !has(to, name)) continue;
      to.numbers[name].push_back(has(from, name) ? from.numbers.at(name)[sweep_index] : kNone);
    }
  }
  return to.numbers.at(experiment.sweep).size() > known.size();
}

/// Returns whether there were any new points.
bool add_new_points(const Plan& from, Plan& to) {
  bool grew = false;
  std::vector<Settings> added;
  for (const Settings& theirs : from.combinations) {
    const Settings* mine = same_combination(to, theirs);
    if (mine == nullptr) added.push_back(theirs);
    const bool is_new =
        mine == nullptr || add_new_values(experiment_named(to.experiment), theirs,
                                          to.combinations[mine - to.combinations.data()]);
    grew = grew || is_new;
  }
  std::ranges::move(added, std::back_inserter(to.combinations));
  std::ranges::sort(to.combinations, {},
                    [&](const Settings& one) { return swept_values(to, one); });
  return grew;
}

/// A stage's method is listed as POINT/STAGE.
std::string point_of(const std::string& method) { return method.substr(0, method.find('/')); }

}  // namespace

std::uint64_t replicas_if_any(const Plan& plan, std::uint64_t seed, const std::string& method) {
  const bool has_any = plan.replicas.contains(seed) && plan.methods.contains(method);
  return has_any ? plan.replicas_of(seed, point_of(method)) : 0;
}

Plan joined(const Plan& first, const Plan& second) {
  Plan both = first;
  if (first.experiment != second.experiment) return both;
  const bool grew = add_new_points(second, both);
  if (grew && (first.engine != second.engine || first.options != second.options)) {
    if (traits_of(first.engine).is_exact()) both.engine = "auto";
    both.options.clear();
  }
  both.methods.insert(second.methods.begin(), second.methods.end());
  for (const auto& [flag, values] : second.given) {
    std::ranges::copy(values, std::back_inserter(both.given[flag]));
    sort_and_deduplicate(both.given[flag]);
  }
  for (const auto& [seed, replicas] : second.replicas)
    both.replicas[seed] = std::max(both.replicas[seed], replicas);
  both.fewer.clear();
  for (const auto& [seed, most] : both.replicas) {
    for (const auto& entry : both.methods) {
      const std::uint64_t replicas = std::max(replicas_if_any(first, seed, entry.first),
                                              replicas_if_any(second, seed, entry.first));
      if (replicas < most) both.fewer[seed][point_of(entry.first)] = replicas;
    }
  }
  return both;
}

}  // namespace eastsim
