#include "analysis/sums.hpp"

#include <algorithm>

namespace eastsim {

stats::Jackknife sum_tallies(const Point& point, const Reader& read) {
  std::vector<double> values(point.setup.tallies_of(Role::summed));
  stats::Jackknife sums(values.size());
  read(point, [&](Tallies tallies) {
    std::ranges::copy(tallies.first(values.size()), values.begin());
    sums.add(values);
  });
  return sums;
}

}  // namespace eastsim
