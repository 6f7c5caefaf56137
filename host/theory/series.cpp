#include "theory/series.hpp"

#include <algorithm>
#include <bit>
#include <complex>
#include <kissfft/kissfft.hh>
#include <map>

#include "base/interruption.hpp"

namespace eastsim::theory {
namespace {

/// Solves x_d = close(d, sum over k >= 1 of kernel_k x_(d - k)). Each block of x, once known,
/// adds its part to the next block of the same size, so the cost is n log^2 n.
class Recurrence {
 public:
  explicit Recurrence(const Series& kernel) : kernel_(kernel) {}

  template <class Close>
  Series solve(std::size_t size, Close close) {
    Series x(size);
    for (std::size_t known = 1; known <= size; ++known) {
      Interruption::poll();
      x[known - 1] = close(known - 1, x[known - 1]);
      const std::size_t block = std::size_t{1} << std::countr_zero(known);
      pass_on(x, known, std::min(block, std::bit_ceil(kernel_.size())));
    }
    return x;
  }

 private:
  using Spectrum = std::vector<std::complex<long double>>;

  void pass_on(Series& x, std::size_t known, std::size_t block) {
    const std::size_t end = std::min(x.size(), known + block);
    if (std::min(block, end - known) <= 64) {
      for (std::size_t d = known; d < end; ++d) {
        const std::size_t last = std::min(d - (known - block) + 1, kernel_.size());
        for (std::size_t k = d - known + 1; k < last; ++k) x[d] += kernel_[k] * x[d - k];
      }
      return;
    }
    Spectrum& of_kernel = kernel_spectra_[block];
    if (of_kernel.empty()) {
      of_kernel = transformed(kernel_.data(), std::min(2 * block, kernel_.size()), 2 * block);
    }
    Spectrum product = transformed(x.data() + (known - block), block, 2 * block);
    for (std::size_t i = 0; i < product.size(); ++i) product[i] = conj(product[i] * of_kernel[i]);
    const Spectrum sums = transformed(product);
    for (std::size_t d = known; d < end; ++d) x[d] += sums[d - known + block].real() / sums.size();
  }

  Spectrum transformed(const long double* values, std::size_t count, std::size_t size) {
    Spectrum padded(size);
    std::copy_n(values, count, padded.begin());
    return transformed(padded);
  }

  Spectrum transformed(const Spectrum& values) {
    Spectrum spectrum(values.size());
    plans_.try_emplace(values.size(), values.size(), false)
        .first->second.transform(values.data(), spectrum.data());
    return spectrum;
  }

  const Series& kernel_;
  /// Eigen's FFT will not do, because its twiddle factors are doubles whatever the type.
  std::map<std::size_t, kissfft<long double>> plans_;
  std::map<std::size_t, Spectrum> kernel_spectra_;
};

}  // namespace

Series log_derivative(const Series& g, std::size_t size) {
  return Recurrence(g).solve(
      size, [&g](std::size_t d, long double sum) { return d < g.size() ? sum + d * g[d] : sum; });
}

Series exp_of_minus(const Series& derivative) {
  return Recurrence(derivative).solve(derivative.size(), [](std::size_t d, long double sum) {
    return d == 0 ? 1 : -sum / d;
  });
}

}  // namespace eastsim::theory
