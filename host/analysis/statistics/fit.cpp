#include "analysis/statistics/fit.hpp"

#include <Eigen/QR>
#include <algorithm>
#include <cmath>
#include <numeric>

namespace eastsim::stats {

namespace {

/// Returns weights such that the fitted slope is the weighted sum of the y values.
std::vector<double> slope_weights(std::span<const double> x) {
  const double mean = std::accumulate(x.begin(), x.end(), 0.0) / static_cast<double>(x.size());
  std::vector<double> weights(x.begin(), x.end());
  for (double& weight : weights) weight -= mean;
  const double squares = std::inner_product(weights.begin(), weights.end(), weights.begin(), 0.0);
  for (double& weight : weights) weight /= squares;
  return weights;
}

}  // namespace

double slope(std::span<const double> x, std::span<const double> y) {
  if (x.size() < 2) return kNone;
  return std::inner_product(y.begin(), y.end(), slope_weights(x).begin(), 0.0);
}

double slope_error(std::span<const double> x, std::span<const double> errors) {
  const std::vector<double> weights = slope_weights(x);
  const double unit = errors.empty() ? 1 : unit_for(errors.back());
  double variance = 0;
  for (std::size_t i = 0; i < x.size(); ++i) variance += std::pow(weights[i] * errors[i] / unit, 2);
  return unit * std::sqrt(variance);
}

Polynomial fit_polynomial(std::span<const double> x, std::span<const Estimate> y, int degree) {
  const auto points = static_cast<Eigen::Index>(x.size());
  const bool weighted = std::ranges::all_of(y, [](const Estimate& e) { return e.error > 0; });
  Eigen::MatrixXd design(points, degree + 1);
  Eigen::VectorXd target(points);
  for (Eigen::Index i = 0; i < points; ++i) {
    double term = weighted ? 1 / y[i].error : 1;
    target[i] = term * y[i].value;
    for (int power = 0; power <= degree; ++power, term *= x[i]) design(i, power) = term;
  }
  const Eigen::HouseholderQR<Eigen::MatrixXd> factors(design);
  Eigen::MatrixXd weights(degree + 1, points);
  for (Eigen::Index i = 0; i < points; ++i) {
    weights.col(i) = factors.solve(Eigen::VectorXd::Unit(points, i).eval());
  }
  const Eigen::VectorXd best = weights * target;
  const double misfit = (design * best - target).squaredNorm();
  const double scatter = misfit / static_cast<double>(points - degree - 1);
  const double scale = std::sqrt(weighted ? std::max(1.0, scatter) : scatter);
  Polynomial result{{}, weighted ? misfit : kNone};
  for (int power = 0; power <= degree; ++power) {
    result.coefficients.push_back({best[power], scale * weights.row(power).norm()});
  }
  return result;
}

}  // namespace eastsim::stats
