// The paper's staircase for eps -> 0: stage n = ceil(nu), until equilibrium cuts it off. At eps = 0
// it is the exact solution. A fixed start has no theory, and nor has another rule.
#pragma once

#include <map>
#include <optional>

#include "plan/experiment.hpp"
#include "theory/coarsening.hpp"

namespace eastsim {

class QuenchTheory {
 public:
  QuenchTheory(std::optional<double> eps0, const Point& point);

  double density(double time);
  /// P(1), P(2), … as far as they are known.
  std::vector<double> shares(double time);

 private:
  [[nodiscard]] std::size_t removed(double time) const;

  double eps_;
  double c0_;
  std::uint32_t longest_;
  theory::Coarsening coarsening_;
  std::map<std::size_t, std::vector<double>> distributions_;
};

}  // namespace eastsim
