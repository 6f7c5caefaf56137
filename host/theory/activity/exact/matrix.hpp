// H and its derivative in s, as they act on vectors.
#pragma once

#include "theory/activity/exact/states.hpp"

namespace eastsim::activity {

class BiasedMatrix {
 public:
  explicit BiasedMatrix(const Problem& problem);

  [[nodiscard]] Index size() const { return diagonal_.size(); }
  [[nodiscard]] const VectorXd& diagonal() const { return diagonal_; }
  /// A lower bound on the eigenvalues.
  [[nodiscard]] double floor() const { return floor_; }

  /// Sets `out` to scale * (H - shift) * in + keep * out.
  void multiply(const Eigen::Ref<const VectorXd>& in, double shift, double scale, double keep,
                Eigen::Ref<VectorXd> out) const;
  /// Returns (H - shift) * in.
  [[nodiscard]] VectorXd times(const VectorXd& in, double shift) const;
  [[nodiscard]] VectorXd slope_times(const VectorXd& in) const;

  /// (H - theta) * vector, and the size of the rounding error of each element. Near equilibrium
  /// that error is far smaller than in times().
  struct Residual {
    VectorXd value, rounding;
  };
  [[nodiscard]] Residual residual(const VectorXd& vector, double theta) const;

  /// Two normalised starting vectors. The second is an inactive state, with few up-spins.
  [[nodiscard]] VectorXd equilibrium() const;
  [[nodiscard]] VectorXd emptiest() const;

  /// Measures a normalised vector. See SiteSums::solution() for what the variance holds.
  [[nodiscard]] Solution measure(const VectorXd& vector) const;

 private:
  [[nodiscard]] double lone_mobility(Index state) const;

  Problem problem_;
  std::unique_ptr<States> states_;
  VectorXd diagonal_;
  double floor_ = 0;
};

}  // namespace eastsim::activity
