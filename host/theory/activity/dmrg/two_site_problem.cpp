#include "theory/activity/dmrg/two_site_problem.hpp"

#include <utility>

namespace eastsim::activity {
namespace {

/// Orthonormal vectors, and the eigenvectors of H among them, from the largest eigenvalue down.
class Subspace {
 public:
  Subspace(const TwoSiteProblem& centre, Index length, Index most)
      : centre_(centre),
        vectors_(length, std::min(length, most)),
        images_(length, vectors_.cols()),
        projected_(vectors_.cols(), vectors_.cols()) {}

  /// Returns false if there is no room, or if the vector adds nothing new.
  bool add(VectorXd vector) {
    if (size_ == vectors_.cols()) return false;
    const double whole = vector.norm();
    double norm = whole;
    for (double before = HUGE_VAL; size_ > 0 && norm < 0.3 * before && norm > 1e-10 * whole;) {
      vector -= vectors() * (vectors().transpose() * vector);
      before = std::exchange(norm, vector.norm());
    }
    if (!(norm > 1e-10 * whole)) return false;
    vectors_.col(size_) = vector / norm;
    images_.col(size_) = centre_.apply(Operator::matrix, vectors_.col(size_));
    ++size_;
    projected_.row(size_ - 1).head(size_) = vectors().transpose() * images_.col(size_ - 1);
    return true;
  }

  void solve() {
    Spectrum spectrum = spectrum_of(projected_.topLeftCorner(size_, size_));
    levels = std::move(spectrum.levels);
    mixtures = std::move(spectrum.vectors);
  }

  [[nodiscard]] Index size() const { return size_; }
  [[nodiscard]] Eigen::Map<const MatrixXd> vectors() const {
    return {vectors_.data(), vectors_.rows(), size_};
  }
  [[nodiscard]] VectorXd vector(const VectorXd& mixture) const { return vectors() * mixture; }
  [[nodiscard]] VectorXd image(const VectorXd& mixture) const {
    return images_.leftCols(size_) * mixture;
  }

  VectorXd levels;
  MatrixXd mixtures;

 private:
  const TwoSiteProblem& centre_;
  MatrixXd vectors_, images_, projected_;
  Index size_ = 0;
};

Eigen::Map<VectorXd> flat(MatrixXd& matrix) { return {matrix.data(), matrix.size()}; }

class Davidson {
 public:
  Davidson(const TwoSiteProblem& centre, Targets& targets, const DavidsonLimits& limits)
      : centre_(centre),
        targets_(targets),
        effort_(limits),
        count_(std::ssize(targets.states)),
        space_(centre, targets.states[0].size(), (limits.steps + 1) * (count_ + 1)) {
    for (MatrixXd& state : targets.states) space_.add(flat(state));
    for (Index unit = 0; space_.size() < count_; ++unit) {
      space_.add(VectorXd::Unit(targets.states[0].size(), unit));
    }
    if (targets.response.size() != 0) space_.add(flat(targets.response));
    space_.solve();
    inverse_ = (space_.levels[0] - centre.diagonal().array()).max(limits.least_pivot).inverse();
  }

  void improve_states() {
    for (int step = 0;; ++step) {
      std::vector<VectorXd> residuals;
      residuals.reserve(count_);
      for (Index k = 0; k < count_; ++k) {
        Eigen::Map<VectorXd> state = flat(targets_.states[k]);
        state = space_.vector(space_.mixtures.col(k));
        residuals.emplace_back(space_.image(space_.mixtures.col(k)) - space_.levels[k] * state);
      }
      targets_.levels = space_.levels.head(count_);
      bool grew = false;
      for (const VectorXd& residual : residuals)
        grew = expand(residual, effort_.theta, step) || grew;
      if (!grew) return;
      space_.solve();
    }
  }

  void improve_response() {
    MatrixXd states(inverse_.size(), count_);
    MatrixXd slopes(inverse_.size(), count_);
    for (Index k = 0; k < count_; ++k) {
      states.col(k) = flat(targets_.states[k]);
      slopes.col(k) = centre_.apply(Operator::slope, states.col(k));
    }
    targets_.slopes = states.transpose() * slopes;
    if (targets_.response.size() == 0) return;
    const VectorXd source = slopes.col(0) - states * targets_.slopes.col(0);
    for (int step = 0;; ++step) {
      const Index others = space_.size() - count_;
      const double theta = space_.levels[0];
      const VectorXd parts =
          space_.mixtures.rightCols(others).transpose() * (space_.vectors().transpose() * source);
      const double least_gap = 1e-16 * (theta - space_.levels[space_.size() - 1] + 1e-100);
      const VectorXd weights =
          parts.array() / (theta - space_.levels.tail(others).array()).max(least_gap);
      const VectorXd mixture = space_.mixtures.rightCols(others) * weights;
      Eigen::Map<VectorXd> response = flat(targets_.response);
      response = space_.vector(mixture);
      targets_.variance_from_response = 2 * parts.dot(weights);
      VectorXd residual = source + space_.image(mixture) - theta * response;
      residual -= states * (states.transpose() * residual);
      if (!expand(residual, effort_.variance / 2, step)) return;
      space_.solve();
    }
  }

 private:
  /// The first step is always taken: the estimate of the gain is too low for slow modes.
  bool expand(const VectorXd& residual, double enough, int step) {
    VectorXd correction = inverse_.cwiseProduct(residual);
    if (step == effort_.steps || (step > 0 && residual.dot(correction) < enough)) return false;
    return space_.add(std::move(correction));
  }

  const TwoSiteProblem& centre_;
  Targets& targets_;
  DavidsonLimits effort_;
  Index count_;
  Subspace space_;
  VectorXd inverse_;
};

}  // namespace

VectorXd TwoSiteProblem::apply(Operator sum, const Eigen::Ref<const VectorXd>& vector) const {
  const Eigen::Map<const MatrixXd> state(vector.data(), 2 * behind.size(), 2 * ahead.size());
  const MatrixXd mirrored = state.transpose();
  VectorXd out(vector.size());
  Eigen::Map<MatrixXd>(out.data(), state.rows(), state.cols()) =
      behind_end.apply(behind, sum, state, ahead.size()) +
      ahead_end.apply(ahead, sum, mirrored, behind.size()).transpose();
  return out;
}

VectorXd TwoSiteProblem::diagonal() const {
  MatrixXd sum(2 * behind.size(), 2 * ahead.size());
  for (const bool up : {false, true}) {
    sum.middleCols(up ? ahead.size() : 0, ahead.size()).colwise() = behind_end.diagonal(behind, up);
  }
  for (const bool up : {false, true}) {
    sum.middleRows(up ? behind.size() : 0, behind.size()).rowwise() +=
        ahead_end.diagonal(ahead, up).transpose();
  }
  return flat(sum);
}

void TwoSiteProblem::improve(Targets& targets, const DavidsonLimits& limits) const {
  Davidson davidson(*this, targets, limits);
  davidson.improve_states();
  if (targets.needs_slopes()) davidson.improve_response();
}

}  // namespace eastsim::activity
