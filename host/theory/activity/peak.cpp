// A peak can be far narrower than any grid. But theta is convex, so its slopes at two points give
// the mean of theta'' between them, and its tangents there meet at the centre of that weight.
#include "theory/activity/peak.hpp"

#include <iterator>
#include <map>

namespace eastsim::activity {
namespace {

constexpr int kMostSolutions = 120;
constexpr double kFarthest = 3;
/// The last three points lie about this share below the top: low enough to stand clear of the
/// solvers' noise, and high enough to lie on a parabola.
constexpr double kLastDrop = 0.003;
/// Before the search reports that there is no peak, it splits every interval in which the
/// activity falls by this share more, or less, than a smooth theta'' would explain.
constexpr double kLeastSurprise = 1e-3;

/// A parabola through three points of theta''^(-2/3), which has that form where two levels cross.
struct Parabola {
  using Point = std::pair<const double, Solution>;

  Parabola(const Point& low, const Point& middle, const Point& high) {
    const auto y = [](const Point& point) { return std::pow(point.second.variance, -2.0 / 3); };
    const auto slope = [&](const Point& a, const Point& b) {
      return (y(b) - y(a)) / (b.first - a.first);
    };
    const double bend = (slope(middle, high) - slope(low, middle)) / (high.first - low.first);
    s = (low.first + middle.first) / 2 - slope(low, middle) / (2 * bend);
    const double least = y(middle) - bend * (middle.first - s) * (middle.first - s);
    variance = std::pow(least, -1.5);
    reach = std::sqrt(kLastDrop / 1.5 * (least > 0 ? least : y(middle)) / bend);
  }

  double s, variance;
  double reach;  ///< The distance from the top to where the height has fallen by kLastDrop.
};

class PeakSearch {
 public:
  explicit PeakSearch(const std::function<Solution(double)>& solve) : solve_(solve) {}

  Peak run() {
    if (!add(0)) return end_;
    const Solution& start = points_[0];
    const double step = std::min(0.1, 0.03 * start.flips / start.variance);
    if (!add(-step)) return end_;
    // The search goes on until the active phase is gone, and then for one more step.
    for (double s = step; s < 3 * kFarthest; s *= 3) {
      const bool is_last = points_.rbegin()->second.flips < 0.3 * start.flips;
      if (!add(s)) return end_;
      if (is_last) break;
    }
    while (std::ssize(points_) < kMostSolutions) {
      const std::optional<double> s = next();
      if (!s || !add(*s)) return end_;
    }
    return {.shortfall = Shortfall::search};
  }

 private:
  using ActivityPoint = std::map<double, Solution>::const_iterator;

  /// Returns false if the search is over.
  bool add(double s) {
    for (int jumps = 0; jumps < 8; ++jumps) {
      const Solution solution = solve_(s);
      if (!solution.crossing) {
        if (std::isnan(solution.theta + solution.flips + solution.variance))
          return give_up(s, solution.shortfall);
        if (points_.emplace(s, solution).second) return true;
        break;
      }
      const Crossing& crossing = *solution.crossing;
      if (crossing.is_reached) {
        end_ = {crossing.s, crossing.variance, solution.shortfall};
        return false;
      }
      s = crossing.s;
    }
    return give_up(s, Shortfall::search);
  }

  /// The position of the peak is still reported if the activity is known to fall right there.
  bool give_up(double s, Shortfall reason) {
    end_ = {.shortfall = reason};
    const auto high = points_.upper_bound(s);
    if (high == points_.begin() || high == points_.end()) return false;
    const auto low = std::prev(high);
    if (hides_peak(low) && high->first - low->first < 1e-3 * std::abs(s)) end_.s = s;
    return false;
  }

  [[nodiscard]] static double mean_after(ActivityPoint low) {
    const auto high = std::next(low);
    return (low->second.flips - high->second.flips) / (high->first - low->first);
  }

  [[nodiscard]] static bool hides_peak(ActivityPoint low) {
    const Solution& high = std::next(low)->second;
    return low->second.flips - high.flips > 0.01 * low->second.flips &&
           mean_after(low) > 1.05 * std::max(low->second.variance, high.variance);
  }

  /// How much more the activity falls in an interval than it would if ln theta'' were straight, as
  /// a share of the activity. A peak on a steep background shows only in this.
  [[nodiscard]] static double surprise_after(ActivityPoint low) {
    const auto high = std::next(low);
    const double first = low->second.variance;
    const double slope = std::log(high->second.variance / first);
    const double expected = slope == 0 ? first : first * std::expm1(slope) / slope;
    return (mean_after(low) - expected) * (high->first - low->first) / low->second.flips;
  }

  /// The middle of the interval above `from` that is least well understood, if any is not.
  [[nodiscard]] std::optional<double> most_surprising(double from) const {
    std::optional<double> middle;
    double most = kLeastSurprise;
    for (auto low = points_.find(from); std::next(low) != points_.end(); ++low) {
      if (std::abs(surprise_after(low)) <= most) continue;
      most = std::abs(surprise_after(low));
      middle = (low->first + std::next(low)->first) / 2;
    }
    return middle;
  }

  [[nodiscard]] static double centre_after(ActivityPoint low) {
    const auto high = std::next(low);
    const double width = high->first - low->first;
    const double fall = low->second.theta - high->second.theta;
    const double share =
        (fall / width - high->second.flips) / (low->second.flips - high->second.flips);
    return low->first + width * std::clamp(share, 1e-4, 1 - 1e-4);
  }

  std::optional<double> next() {
    auto hiding = points_.cend();
    auto top = points_.cend();
    for (auto point = points_.cbegin(); std::next(point) != points_.cend(); ++point) {
      if (hides_peak(point) &&
          (hiding == points_.end() || mean_after(point) > mean_after(hiding))) {
        hiding = point;
      }
      const double variance = point->second.variance;
      if (point != points_.begin() && variance >= std::prev(point)->second.variance &&
          variance >= std::next(point)->second.variance &&
          (top == points_.end() || variance > top->second.variance)) {
        top = point;
      }
    }
    if (hiding != points_.end() &&
        (top == points_.end() || mean_after(hiding) > top->second.variance)) {
      return centre_after(hiding);
    }
    if (top != points_.end() && top->first > 0) return beside(top);
    if (const std::optional<double> s = most_surprising(0)) return s;
    if (top != points_.end()) return beside(top);
    const double lowest = points_.begin()->first;
    if (lowest > -kFarthest) return 2 * lowest;
    end_ = {.shortfall = Shortfall::no_peak};
    return most_surprising(lowest);
  }

  /// Returns a bias that narrows the bracket, or nothing if it is narrow enough.
  std::optional<double> beside(ActivityPoint top) {
    const double low = std::prev(top)->first;
    const double high = std::next(top)->first;
    const Parabola parabola(*std::prev(top), *top, *std::next(top));
    if (std::max(top->first - low, high - top->first) < 2 * parabola.reach) {
      end_ = {parabola.s, parabola.variance};
      return std::nullopt;
    }
    if (std::abs(parabola.s - top->first) > parabola.reach / 2) return parabola.s;
    return top->first + (high - top->first > top->first - low ? parabola.reach : -parabola.reach);
  }

  const std::function<Solution(double)>& solve_;
  std::map<double, Solution> points_;
  Peak end_;
};

}  // namespace

Peak find_peak(const std::function<Solution(double)>& solve) { return PeakSearch(solve).run(); }

}  // namespace eastsim::activity
