#include "experiments/equilibrium/spectra.hpp"

#include <algorithm>
#include <cmath>

#include "analysis/statistics/fourier.hpp"
#include "experiments/sample_times.hpp"

namespace eastsim {
namespace {

constexpr double kFrequenciesPerDecade = 8;
/// Samples that are closer than this in ln t add more cost than accuracy to the transform.
constexpr double kNarrowestLogGap = 0.11;
/// A frequency is supported if the error from sampling is below its statistical error, or else
/// below this number and a tenth of chi.
constexpr double kMostSamplingError = 0.02;

/// Chi is a sum of thousands of sines, whose last bits depend on the maths library. Without its
/// last digits it has the same bytes everywhere.
stats::Estimate portably(const stats::Estimate& chi) {
  return {rounded(chi.value, 7), std::isnan(chi.error) ? kNone : rounded(chi.error, 4)};
}

/// Some of a point's samples, always with the first and the last.
struct SampleSubset {
  SampleSubset(const Point& point, double least_log_gap) {
    const std::vector<double>& all = point.setup.schedule;
    for (auto sample = static_cast<std::uint32_t>(point.setup.samples()); sample-- != 0;) {
      if (!times.empty() && all[sample] * std::exp(least_log_gap) > times.back()) continue;
      samples.push_back(sample);
      times.push_back(all[sample]);
    }
    std::ranges::reverse(samples);
    std::ranges::reverse(times);
  }

  [[nodiscard]] std::vector<double> correlations(const Point& point,
                                                 const stats::Sums& sums) const {
    std::vector<double> values(samples.size());
    for (std::size_t i = 0; i < samples.size(); ++i)
      values[i] = correlation_in(point, sums, samples[i]);
    return values;
  }

  std::vector<std::uint32_t> samples;
  std::vector<double> times;
};

}  // namespace

void add_persistence_rows(const Point& point, const stats::Jackknife& sums, Rows& table) {
  const core::SpinJob job = point.setup.spin_job();
  const auto unflipped = [&](const stats::Sums& s, std::uint32_t sample) {
    return s[job.count(core::Count::persistent_up, sample)] +
           s[job.count(core::Count::persistent_down, sample)];
  };
  for (std::uint32_t sample = 2; sample < job.schedule.samples; ++sample) {
    const double low = job.schedule.times[sample - 1];
    const double high = job.schedule.times[sample];
    const stats::Estimate share = sums.estimate([&](const stats::Sums& s) {
      return std::max(0.0, unflipped(s, sample - 1) - unflipped(s, sample)) / unflipped(s, 0);
    });
    const double left = unflipped(sums.sums(), sample - 1) / unflipped(sums.sums(), 0);
    table.add({{"eps", point.value},
               {"t_low", low},
               {"t_high", high},
               {"density", first_flip_density(point, sums, share, left, std::log(high / low))}});
  }
}

void add_spectrum_rows(const Point& point, const stats::Jackknife& sums,
                       const std::vector<stats::Estimate>& correlations, Rows& table) {
  const SampleSubset used(point, kNarrowestLogGap);
  if (used.times.size() < stats::kFewestFourierSamples) return;
  std::vector<double> omegas =
      logarithmic_times(1 / used.times.back(), 1.001 / used.times[1], kFrequenciesPerDecade);
  omegas.pop_back();
  std::vector<stats::FourierWeights> transforms;
  transforms.reserve(omegas.size());
  for (const double omega : omegas) transforms.emplace_back(used.times, omega);

  // The estimates are C at each sample, and then the two parts of chi at each frequency.
  const std::vector<stats::Estimate> all = sums.estimates([&](const stats::Sums& s) {
    std::vector<double> values = used.correlations(point, s);
    for (const stats::FourierWeights& transform : transforms) {
      const std::complex<double> chi = transform(values);
      values.insert(values.end(), {chi.real(), chi.imag()});
    }
    return values;
  });
  const std::vector<double> values = used.correlations(point, sums.sums());

  for (std::size_t i = 0; i < omegas.size(); ++i) {
    // Chi is about 1 - C(1 / omega), and so shares the error that scatter cannot show there.
    const auto near = std::lower_bound(used.times.begin(), used.times.end() - 1, 1 / omegas[i]) -
                      used.times.begin();
    const double unseen = std::sqrt(std::fmax(
        0.0, std::pow(correlations[used.samples[near]].error, 2) - std::pow(all[near].error, 2)));
    const stats::Estimate real = stats::widened(all[values.size() + 2 * i], unseen);
    const stats::Estimate imaginary = stats::widened(all[values.size() + 2 * i + 1], unseen);

    const std::complex<double> chi(real.value, imaginary.value);
    const double sampling = transforms[i].sampling_error(values);
    if (!(sampling <= std::fmax(real.error, std::min(kMostSamplingError, std::abs(chi) / 10))))
      continue;
    table.add({{"eps", point.value},
               {"omega", omegas[i]},
               {"chi_real", portably(stats::widened(real, sampling))},
               {"chi_imag", portably(stats::widened(imaginary, sampling))}});
  }
}

}  // namespace eastsim
