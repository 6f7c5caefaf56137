#include "experiments/quench/two_time.hpp"

#include <algorithm>
#include <cmath>

#include "analysis/spin_counts.hpp"
#include "experiments/quench/figures.hpp"
#include "model/scales.hpp"

namespace eastsim {
namespace {

using core::Count;
using stats::Estimate;
using stats::Sums;

/// If even a complete refreshing would turn up fewer spins than this, their count says nothing
/// about chi.
constexpr double kFewestRises = 10;

/// The counts of sites at two times: one waiting time and one sample.
class TwoTimes {
 public:
  TwoTimes(const QuenchPoint& run, std::uint32_t snapshot, std::uint32_t now)
      : run_(run),
        job_(run.point.setup.spin_job()),
        snapshot_(snapshot),
        then_(job_.schedule.marks[snapshot]),
        now_(now),
        c_(up_density(run.point.value)),
        sites_(sites_in_all(run.point, run.sums)),
        density_(up(run.sums.sums(), now)),
        most_rises_(c_ * (1 - up(run.sums.sums(), then_))) {
    if (now == then_) return;
    unseen_both_ = unseen(&TwoTimes::both);
    unseen_falls_ = unseen(&TwoTimes::falls);
    unseen_rises_ = std::min(unseen(&TwoTimes::rises), most_rises_);
  }

  /// The correlation at equal times, n (1 - n). Near n = 1/2 it is flat, and its error is then the
  /// square of the density's.
  [[nodiscard]] Estimate equal_time() const {
    const double slope = std::abs(1 - 2 * density_);
    const Density density = density_at(run_.point, run_.sums, now_);
    const double error = density.estimate.error;
    return stats::widened(
        run_.sums.estimate([&](const Sums& s) { return equal(s); }),
        std::hypot(slope * density.unseen, slope < 4 * error ? 2 * error * error : 0));
  }

  [[nodiscard]] Estimate correlation() const {
    const Estimate plain = run_.sums.estimate([&](const Sums& s) { return connected(s); });
    if (is_given_state(run_.point, now_)) return plain;
    return stats::widened(plain,
                          stats::unseen_error({both(run_.sums.sums()), plain.error}, 1 / sites_));
  }

  /// The scaled correlation is 1 - rises / n - falls / (1 - n), unless few spins are up at both
  /// times.
  [[nodiscard]] Estimate scaled_correlation() const {
    const Estimate plain =
        run_.sums.estimate([&](const Sums& s) { return connected(s) / equal(s); });
    return stats::widened(plain,
                          std::hypot(unseen_rises_ / density_, unseen_falls_ / (1 - density_),
                                     plain.value < 0.5 ? unseen_both_ / density_ : 0));
  }

  /// Says why chi is empty, or returns null. The response is computed without a field: see
  /// docs/model.md.
  [[nodiscard]] const char* lack_of_response() const {
    if (!run_.model.rule().is_directed())
      return "chi is empty: eastsim computes the response only for the East and "
             "North-East models";
    if (!is_large_enough(run_.model, density_))
      return "chi is empty where the lattice holds so few up-spins; take a larger --sites";
    if (needs_only_falls() || now_ == then_ || c_ == 0 || most_rises_ * sites_ >= kFewestRises)
      return nullptr;
    return "chi is empty at some waiting times: it counts spins that flip up, and too few can; "
           "take more --replicas or --sites, until their product is well above 10 / eps";
  }

  /// Returns chi, or chi_scaled if `scaled` is true.
  [[nodiscard]] Estimate response(bool scaled) const {
    const Sums all = run_.sums.sums();
    const auto unit = [&](const Sums& s) { return scaled ? equal(s) : 1; };
    if (needs_only_falls()) {
      return stats::widened(
          run_.sums.estimate([&](const Sums& s) { return c_ * falls(s) / up(s, then_) / unit(s); }),
          c_ * std::max(unseen_falls_, unseen_both_) / up(all, then_) / unit(all));
    }
    return stats::widened(run_.sums.estimate([&](const Sums& s) {
      return (c_ * falls(s) + (1 - c_) * rises(s)) / unit(s);
    }),
                          std::hypot(c_ * unseen_falls_, (1 - c_) * unseen_rises_) / unit(all));
  }

 private:
  [[nodiscard]] double up(const Sums& s, std::uint32_t sample) const {
    return s.mean(job_.count(Count::up, sample)) / run_.model.sites();
  }
  [[nodiscard]] double overlap(const Sums& s) const {
    return s.mean(job_.get<core::Overlaps>().at(now_, snapshot_));
  }
  [[nodiscard]] double both(const Sums& s) const { return overlap(s) / run_.model.sites(); }
  [[nodiscard]] double falls(const Sums& s) const { return up(s, then_) - both(s); }
  [[nodiscard]] double rises(const Sums& s) const { return up(s, now_) - both(s); }
  [[nodiscard]] double equal(const Sums& s) const { return up(s, now_) * (1 - up(s, now_)); }
  [[nodiscard]] double connected(const Sums& s) const {
    const double product =
        s.mean(job_.count(Count::up, now_)) * s.mean(job_.count(Count::up, then_));
    return (overlap(s) - product / run_.model.sites()) / run_.model.sites();
  }

  [[nodiscard]] double unseen(double (TwoTimes::*share)(const Sums&) const) const {
    return stats::unseen_error(run_.sums.estimate([&](const Sums& s) { return (this->*share)(s); }),
                               1 / sites_);
  }

  /// While spins are independent, a site is as likely to be refreshed whether it is up or down. The
  /// spins that were up are then enough, and are the better guide unless they are the rare ones.
  [[nodiscard]] bool needs_only_falls() const {
    if (!run_.eps0) return false;
    const double eps = run_.point.value;
    return *run_.eps0 == eps || (job_.schedule.times[then_] == 0 && *run_.eps0 > eps);
  }

  const QuenchPoint& run_;
  core::SpinJob job_;
  std::uint32_t snapshot_, then_, now_;
  double c_, sites_, density_, most_rises_;
  double unseen_both_ = 0, unseen_falls_ = 0, unseen_rises_ = 0;
};

}  // namespace

void add_two_time_rows(const QuenchPoint& run, const std::vector<double>& times,
                       QuenchTheory& prediction, Rows& table, Output& out) {
  constexpr std::size_t kMostDrawn = 500;
  const Setup& setup = run.point.setup;
  const std::set<double> plateaus = plot::drawn_times(times, run.point.value);
  for (std::uint32_t snapshot = 0; snapshot < setup.marks.size(); ++snapshot) {
    const double wait = setup.schedule[setup.marks[snapshot]];
    for (std::size_t i = 0; i < times.size(); ++i) {
      if (times[i] < wait) continue;
      const TwoTimes pair(run, snapshot, sample_at(run.point, times[i]));
      const char* lack = pair.lack_of_response();
      if (lack != nullptr) out.warn(lack);
      const Estimate scaled = pair.scaled_correlation();
      table.add({{"eps", run.point.value},
                 {"tw", wait},
                 {"t", times[i]},
                 {"C", pair.correlation()},
                 {"C_theory", prediction.density(times[i]) * (1 - prediction.density(wait))},
                 {"chi", lack == nullptr ? pair.response(false) : Estimate{}},
                 {"C_equal", pair.equal_time()},
                 {"C_scaled", scaled},
                 {"chi_scaled", lack == nullptr ? pair.response(true) : Estimate{}}},
                plot::is_selected(i, times.size(), kMostDrawn) || plateaus.contains(times[i]));
    }
  }
}

}  // namespace eastsim
