// What theory predicts for a quench. For eps > 0 it is the paper's staircase for eps -> 0, at the
// stage n = ceil(nu), until equilibrium cuts it off. At eps = 0 it is the exact solution. There is
// no prediction for a given start, or for another rule.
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
  /// The shares P(1), P(2), … of the domain lengths, for as far as the theory gives them.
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
