#include "experiments/equilibrium/heterogeneity.hpp"

#include <Eigen/Core>
#include <algorithm>
#include <cmath>
#include <numbers>

#include "analysis/spin_counts.hpp"
#include "experiments/equilibrium/figures.hpp"
#include "experiments/equilibrium/pair_distances.hpp"
#include "experiments/spin_sweep.hpp"
#include "model/setup/listed_chain.hpp"

namespace eastsim {
namespace {

using stats::Estimate;

/// The sum for xi4 runs over this many correlation lengths, which misses 1/400 of an exponential.
constexpr double kLengthsInWindow = 6;

/// With fewer clusters of the rarer kind of site than this, their mean size is unknown.
constexpr double kFewestClusters = 10;

/// If the bias could change G4(0) by more than this share, the region is too short to give G4.
constexpr double kMostUnknownShare = 0.05;

/// The wave numbers, as multiples of the smallest: every one at first, and then evenly spaced in
/// the logarithm.
std::vector<std::int64_t> wave_numbers(std::int64_t last) {
  std::vector<std::int64_t> all;
  for (std::int64_t k = 0; k < last; k += 1 + k / 12) all.push_back(k);
  all.push_back(last);
  return all;
}

/// The weights of G4 in S4. They are ordered by distance first, so that the sums of all waves can
/// run side by side.
std::vector<double> weights_of_waves(const std::vector<std::int64_t>& distances,
                                     const std::vector<double>& waves, double period) {
  std::vector<double> weights(distances.size() * waves.size());
  for (std::size_t i = 0; i < waves.size(); ++i) {
    const std::vector<double> with_gaps =
        has_gaps(distances) ? transform_weights(distances, waves[i]) : std::vector<double>();
    for (std::size_t index = 0; index < distances.size(); ++index) {
      const auto r = static_cast<double>(distances[index]);
      weights[index * waves.size() + i] =
          with_gaps.empty() ? (r == 0 || 2 * r == period ? 1 : 2) * std::cos(waves[i] * r)
                            : with_gaps[index];
    }
  }
  return weights;
}

/// For each distance, the share of the pairs between the two halves of a region that lie so far
/// apart. Distances in a gap are shared between its two ends.
std::vector<double> shares_across_middle(const std::vector<std::int64_t>& distances, double sites) {
  const double half = std::floor(sites / 2);
  std::vector<double> shares(distances.size());
  for (std::size_t i = 1; i < distances.size(); ++i) {
    const auto r = static_cast<double>(distances[i]);
    const auto next = i + 1 < distances.size() ? static_cast<double>(distances[i + 1]) : r + 1;
    shares[i] = r * (next - static_cast<double>(distances[i - 1])) / 2 / (half * (sites - half));
  }
  return shares;
}

/// Adds the Fourier transforms of G4 to the values that follow G4 itself. `weights` has a row for
/// each distance.
void add_transform(const std::vector<double>& weights, std::size_t distances,
                   std::vector<double>& values) {
  const auto waves = static_cast<Eigen::Index>(values.size() - distances);
  Eigen::Map<Eigen::ArrayXd> sums(&values[distances], waves);
  for (std::size_t r = 0; r < distances; ++r)
    sums += values[r] * Eigen::Map<const Eigen::ArrayXd>(&weights[r * waves], waves);
}

}  // namespace

Heterogeneity::Heterogeneity(const Point& point)
    : point_(point),
      job_(point.setup.spin_job()),
      sites_(point.setup.sites()),
      extent_(job_.lattice.is_chain() ? sites_ : job_.lattice.circumference()),
      distances_(job_.get<core::FlippedPairs>().distances),
      grid_(pair_distances_of(point.setup)),
      across_middle_(has_halves() ? shares_across_middle(grid_, sites_) : std::vector<double>()),
      values_(std::size_t{job_.schedule.samples} * (distances_ + 1)),
      sums_(values_.size()) {}

void Heterogeneity::add(Tallies tallies) {
  auto value = values_.begin();
  for (std::uint32_t sample = 0; sample < job_.schedule.samples; ++sample) {
    const Tallies pairs = tallies.subspan(job_.get<core::FlippedPairs>().at(sample, 0), distances_);
    value = std::ranges::copy(pairs, value).out;
    const auto& left_half = job_.get<core::FlippedInLeftHalf>();
    if (left_half.samples == 0) {
      *value++ = static_cast<double>(pairs[0]) * static_cast<double>(pairs[0]);
    } else {
      const auto left = static_cast<double>(tallies[left_half.at(sample)]);
      const double half = std::floor(sites_ / 2.0);
      *value++ = left / half * (static_cast<double>(pairs[0]) - left) / (sites_ - half);
    }
  }
  sums_.add(values_);
}

// Flipped and unflipped sites have the same connected correlation.
std::vector<double> Heterogeneity::correlations(const stats::Sums& sums, std::uint32_t sample,
                                                std::uint32_t reach) const {
  const std::size_t first = std::size_t{sample} * (distances_ + 1);
  const double bonds = sites_ * job_.lattice.axis_count();
  const double square = connection_at(sample).uses_halves ? square_within_replicas(sums, sample)
                                                          : square_of_mean(sums, sample);
  std::vector<double> g4(reach + 1);
  for (std::uint32_t r = 0; r <= reach; ++r) g4[r] = sums.mean(first + r) / bonds - square;
  return g4;
}

// The square of a mean is too large by its variance, which a sum over distances would gather.
double Heterogeneity::square_of_mean(const stats::Sums& sums, std::uint32_t sample) const {
  const std::size_t first = std::size_t{sample} * (distances_ + 1);
  const double bonds = sites_ * job_.lattice.axis_count();
  // With halves there is no sum of squares. The region is then short, and the excess far inside the
  // error.
  const double excess = sums.replicas() > 1 && !has_halves()
                            ? stats::variance(sums, first, first + distances_) / sums.replicas()
                            : 0;
  return (sums.mean(first) * sums.mean(first) - excess) / (bonds * bonds);
}

// Libraries would add their own variance to G4 at every distance. So with them the square comes
// from the product of the means of a replica's two halves. That product is too large by the sum of
// G4 over the pairs that span the middle, and G4 depends on the square in turn, which makes one
// linear equation.
double Heterogeneity::square_within_replicas(const stats::Sums& sums, std::uint32_t sample) const {
  const std::size_t first = std::size_t{sample} * (distances_ + 1);
  const double product = sums.mean(first + distances_);
  double spanning = 0;
  double weight = 0;
  for (std::uint32_t r = 1; r < distances_; ++r) {
    spanning += across_middle_[r] * (sums.mean(first + r) / sites_ - product);
    weight += across_middle_[r];
  }
  return product - spanning / (1 - weight);
}

// Each estimate has a bias that can only be bounded, and the one with the smaller bound is taken.
// The pairs that span the middle beyond the last distance add at most what an exponential with a
// generous length would. A library whose times are off by a factor shifts the unflipped share P by
// at most |P ln P| times the logarithm of that factor, as for a plain exponential decay.
Heterogeneity::Connection Heterogeneity::connection_at(std::uint32_t sample) const {
  if (!has_halves()) return {false, 0};
  const double flipped = sums_.sums().mean(std::size_t{sample} * (distances_ + 1)) / sites_;
  const double length = 2 / point_.value;
  const double lengths = static_cast<double>(grid_.back()) / length;
  const double far_pairs =
      flipped * (1 - flipped) *
      std::min(1.0, std::pow(2 * length / sites_, 2) * (1 + lengths) * std::exp(-lengths));
  const double libraries = std::pow(2 * library_scatter_ * (1 - flipped) * std::log1p(-flipped), 2);
  return libraries < far_pairs ? Connection{false, libraries} : Connection{true, far_pairs};
}

// The two biases have opposite signs, so neither is larger than the two estimates are apart.
double Heterogeneity::bias_of_correlations(std::uint32_t sample) const {
  const double bound = connection_at(sample).most_bias;
  if (bound == 0 || sums_.replicas() < 2) return bound;
  const stats::Sums all = sums_.sums();
  return std::clamp(square_within_replicas(all, sample) - square_of_mean(all, sample), 0.0, bound);
}

double Heterogeneity::sum_beyond(const std::vector<double>& g4, std::uint32_t first) const {
  double sum = 0;
  for (std::uint32_t i = first + 1; i < g4.size(); ++i) sum += sum_in_gap(g4, i);
  return sum;
}

double Heterogeneity::sum_in_gap(const std::vector<double>& g4, std::uint32_t index) const {
  const auto skipped = static_cast<double>(grid_[index] - grid_[index - 1] - 1);
  return g4[index] + skipped * (g4[index - 1] + g4[index]) / 2;
}

bool Heterogeneity::have_most_flipped(std::uint32_t sample) const {
  return 2 * sums_.sums().mean(std::size_t{sample} * (distances_ + 1)) >
         sites_ * job_.lattice.axis_count();
}

double Heterogeneity::rare_pairs(std::uint32_t sample, std::uint32_t distance) const {
  const std::size_t first = std::size_t{sample} * (distances_ + 1);
  const double both = sums_.sums()[first + distance] / job_.lattice.axis_count();
  if (!have_most_flipped(sample)) return both;
  return std::max(0.0, sites_in_all(point_, sums_) -
                           2 * sums_.sums()[first] / job_.lattice.axis_count() + both);
}

double Heterogeneity::cluster(std::uint32_t sample) const {
  return have_most_flipped(sample) ? unflipped_cluster(point_) : 1;
}

// The range of the sum for xi4. It starts as Sokal's window for an autocorrelation time, and
// doubles for as long as that adds more than noise. So a slow tail is left out only where it is
// inside the error.
std::uint32_t Heterogeneity::window(std::uint32_t sample) const {
  const std::uint32_t reach = distances_ - 1;
  const std::vector<double> g4 = correlations(sums_.sums(), sample, reach);
  std::uint32_t last = 1;
  for (double length = g4[1] / g4[0];
       last < reach && static_cast<double>(grid_[last]) < kLengthsInWindow * (length + 0.5);)
    length += sum_in_gap(g4, ++last) / g4[0];
  const auto doubled = [&](std::uint32_t index) {
    return static_cast<std::uint32_t>(
        std::lower_bound(grid_.begin(), grid_.end() - 1, 2 * grid_[index]) - grid_.begin());
  };
  for (; last < reach; last = doubled(last)) {
    const Estimate more = sums_.estimate([&](const stats::Sums& sums) {
      return sum_beyond(correlations(sums, sample, doubled(last)), last);
    });
    const bool is_seen = rare_pairs(sample, last + 1) > 0;
    if (!(std::abs(more.value) > 3 * more.error && is_seen)) break;
  }
  return last;
}

Estimate Heterogeneity::length(std::uint32_t sample) const {
  const double sites = rare_pairs(sample, 0);
  if (sites < kFewestClusters * cluster(sample)) return {};
  const std::uint32_t last = window(sample);
  const double pairs_in_cluster = std::pow(cluster(sample), 1 + 1.0 / job_.lattice.axis_count());
  const Estimate xi4 = sums_.estimate([&](const stats::Sums& sums) {
    const std::vector<double> g4 = correlations(sums, sample, last);
    return sum_beyond(g4, 0) / g4[0];
  });
  const double share_unknown =
      bias_of_correlations(sample) / correlations(sums_.sums(), sample, 0)[0];
  if (share_unknown > kMostUnknownShare) return {};
  return stats::widened(
      xi4, std::hypot(stats::unseen_error({xi4.value + 0.5, xi4.error}, pairs_in_cluster / sites),
                      share_unknown * static_cast<double>(grid_[last])));
}

Estimate Heterogeneity::length_at(const Estimate& time) const {
  if (std::isnan(time.value)) return {};
  const std::uint32_t after = sample_at(point_, time.value);
  const double width = std::log(job_.schedule.times[after] / job_.schedule.times[after - 1]);
  const double share = std::log(time.value / job_.schedule.times[after - 1]) / width;
  const Estimate first = length(after - 1);
  const Estimate second = length(after);
  // The two come from the same replicas at nearly the same time, so their errors do not average
  // out.
  return {std::lerp(first.value, second.value, share),
          std::hypot(std::lerp(first.error, second.error, share),
                     (second.value - first.value) * time.error / time.value / width)};
}

Estimate Heterogeneity::widened_correlation(const Estimate& g4, std::uint32_t sample,
                                            std::uint32_t distance) const {
  if (sample == 0) return g4;
  const double sites = sites_in_all(point_, sums_);
  return stats::widened(g4, stats::unseen_error({rare_pairs(sample, distance) / sites, g4.error},
                                                cluster(sample) / sites));
}

// S4 is a variance, so its error follows from how many whole periods of the wave the replicas hold.
Estimate Heterogeneity::widened_structure(const Estimate& s4, double g4_zero, std::uint32_t sample,
                                          double period, double wave_number) const {
  if (sample == 0) return s4;
  // Waves that are shorter than a cluster see only its ends.
  const double phase = wave_number * (cluster(sample) - 1) / 2;
  const double unseen = stats::unseen_error(
      {std::max(s4.value, g4_zero), s4.error},
      least_susceptibility(point_, sums_, have_most_flipped(sample)) / (1 + phase * phase));
  return stats::as_mean_of_exponentials(stats::widened(s4, unseen),
                                        (sites_in_all(point_, sums_) / period - 1) / 2);
}

void Heterogeneity::report(const std::vector<double>& times, Output& out) const {
  Rows& spatial = out.open("spatial", {"eps", "t", "r", "G4", "G4_err"});
  Rows& structure = out.open("structure", {"eps", "t", "q", "S4", "S4_err"});
  Rows& lengths =
      out.open("heterogeneity", {"eps", "t", "S4_zero", "S4_zero_err", "xi4", "xi4_err"});
  const std::uint32_t reach = distances_ - 1;
  const double width = 2 * static_cast<double>(grid_.back()) + 1;
  const double period = std::min(width, extent_);
  // In more dimensions, the axes alone do not give a Fourier transform.
  const bool has_transform = job_.lattice.is_chain();
  std::vector<double> waves;
  for (const std::int64_t multiple : wave_numbers(grid_.back()))
    waves.push_back(2 * std::numbers::pi * static_cast<double>(multiple) / period);
  const std::vector<double> weights = weights_of_waves(grid_, waves, period);
  bool cut_short = false;
  for (std::size_t row = 0; row < times.size() && sums_.replicas() != 0; ++row) {
    const double time = times[row];
    const std::uint32_t sample = sample_at(point_, time);
    // The estimates are G4 at each distance, and then S4 at each wave number.
    std::vector<Estimate> all = sums_.estimates([&](const stats::Sums& sums) {
      std::vector<double> values = correlations(sums, sample, reach);
      values.resize(distances_ + waves.size(), has_transform ? 0 : kNone);
      if (has_transform) add_transform(weights, distances_, values);
      return values;
    });
    const double bias = bias_of_correlations(sample);
    const bool is_too_short = bias > kMostUnknownShare * all[0].value;
    for (std::uint32_t i = 0; i < all.size(); ++i) {
      all[i] = i <= reach
                   ? widened_correlation(all[i], sample, i)
                   : widened_structure(all[i], all[0].value, sample, period, waves[i - distances_]);
      // A shift of G4 at all distances changes S4 only at q = 0.
      if (bias > 0 && i <= distances_)
        all[i] = stats::widened(all[i], i <= reach ? bias : bias * period);
    }
    if (is_too_short) {
      std::ranges::fill(all, Estimate{});
      out.warn(
          "G4, S4 and xi4 are empty at times when the measured sites are too few to hold the "
          "correlations; take a larger --sites");
    }
    const bool is_drawn = plot::is_selected(row, times.size(), plot::kDrawnCorrelations);
    for (std::uint32_t r = 0; r <= reach; ++r)
      spatial.add({{"eps", point_.value},
                   {"t", time},
                   {"r", static_cast<double>(grid_[r])},
                   {"G4", all[r]}},
                  is_drawn);
    for (std::size_t i = 0; i < waves.size(); ++i)
      structure.add(
          {{"eps", point_.value}, {"t", time}, {"q", waves[i]}, {"S4", all[distances_ + i]}},
          is_drawn);
    const Estimate xi4 = length(sample);
    if (std::isnan(xi4.value) && time > 0 && !is_too_short) {
      out.warn(
          "xi4 is empty at times when too few spins have flipped, or too few are left; take more "
          "--replicas or --sites");
    }
    lengths.add({{"eps", point_.value}, {"t", time}, {"S4_zero", all[distances_]}, {"xi4", xi4}});
    const Estimate& last = all[reach];
    cut_short = cut_short || (last.value > 0.01 * all[0].value && !(last.value < 4 * last.error));
  }
  if (cut_short) {
    out.warn(
        std::string("G4 has not died away by the last distance at every time, so xi4 and S4 are "
                    "too small there; take a larger ") +
        (width < extent_ ? "--max-distance" : "--sites and --max-distance"));
  }
}

}  // namespace eastsim
