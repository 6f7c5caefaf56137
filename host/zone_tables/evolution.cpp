// The exit is one more state, which absorbs. Propagators are sums and products of positive numbers,
// so their smallest entries keep every digit, and with them the slowest rate.
#include "zone_tables/evolution.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <numeric>

#include "eastsim/core/zone_tables/tables.hpp"
#include "zone_tables/matrix.hpp"

namespace eastsim::zones {
namespace {

using core::kRowsInOctave;

constexpr double kNegligibleRest = 0x1p-60;

/// Rows are interpolated between this many evenly spaced times, of twice kSteps.
constexpr std::size_t kStencil = 10;
constexpr std::size_t kSteps = Matrix::kTile;

/// Makes a distribution sum to 1. Rounding would otherwise act as a false rate of 1e-16. Entries
/// whose products would underflow are dropped.
void normalise(double* chances, std::size_t size) {
  std::array<double, 4> sums{};
  for (std::size_t i = 0; i < size; ++i) sums[i % 4] += chances[i];
  const double scale = 1 / ((sums[0] + sums[1]) + (sums[2] + sums[3]));
  for (std::size_t i = 0; i < size; ++i) chances[i] = chances[i] < 1e-140 ? 0 : chances[i] * scale;
}

/// The chain seen at the ticks of a Poisson clock that is faster than any state.
class Uniformised {
 public:
  explicit Uniformised(const ZoneChain& chain) : size_(chain.states.size() + 1) {
    const auto exited = static_cast<std::uint32_t>(size_ - 1);
    steps_ = chain.moves;
    for (const ZoneChain::Flip& leak : chain.leaks)
      steps_.push_back({leak.from, exited, leak.rate});
    std::vector<double> leaving(size_);
    for (const ZoneChain::Flip& step : steps_) leaving[step.from] += step.rate;
    octave_ = -1 - std::ilogb(std::ranges::max(leaving));
    for (std::uint32_t i = 0; i < size_; ++i) steps_.push_back({i, i, 1 / tick() - leaving[i]});
    for (ZoneChain::Flip& step : steps_) step.rate *= tick();
    std::ranges::stable_sort(steps_, {}, &ZoneChain::Flip::from);
    after_ticks_.emplace_back(size_).front() = 1;
  }

  [[nodiscard]] int octave() const { return octave_; }
  /// The mean time between ticks.
  [[nodiscard]] double tick() const { return std::ldexp(1.0, octave_); }

  /// The probabilities after a time of a few ticks at most, from the all-down start.
  std::vector<double> chances_at(double time) {
    std::vector<double> chances(size_);
    double weight = 1;
    for (std::size_t ticks = 0; weight > 0x1p-100; weight *= time / tick() / double(++ticks)) {
      if (ticks == after_ticks_.size()) add_tick();
      for (std::size_t i = 0; i < size_; ++i) chances[i] += weight * after_ticks_[ticks][i];
    }
    normalise(chances.data(), size_);
    return chances;
  }

  /// The propagator over the time of one tick, by Horner's rule. The series is cut off below 1 /
  /// 20!.
  [[nodiscard]] Matrix propagator(const WorkCallback& on_work) const {
    Matrix sum(size_, size_);
    Matrix next(size_, size_);
    for (int ticks = 20; ticks > 0; --ticks) {
      on_work(0);
      std::fill(next[0], next[size_], 0.0);
      for (const ZoneChain::Flip& step : steps_) {
        const double share = step.rate / ticks;
        for (std::size_t j = 0; j < size_; ++j) next[step.from][j] += share * sum[step.to][j];
      }
      for (std::size_t i = 0; i < size_; ++i) next[i][i] += 1;
      std::swap(sum, next);
    }
    for (std::size_t i = 0; i < size_; ++i) normalise(sum[i], size_);
    return sum;
  }

 private:
  void add_tick() {
    std::vector<double> next(size_);
    for (const ZoneChain::Flip& step : steps_) {
      next[step.to] += after_ticks_.back()[step.from] * step.rate;
    }
    after_ticks_.push_back(std::move(next));
  }

  std::size_t size_;
  int octave_;
  std::vector<ZoneChain::Flip> steps_;  ///< The flips, with probabilities in place of their rates.
  std::vector<std::vector<double>> after_ticks_;
};

/// Detailed balance gives the entries below the diagonal from those above it.
void square(Matrix& propagator, Matrix& scratch, const std::vector<double>& weights,
            const WorkCallback& on_work) {
  const std::size_t states = weights.size();
  multiply(propagator, propagator, scratch, Part::upper, on_work);
  constexpr std::size_t kBlock = 8;
  for (std::size_t first = 0; first < states; first += kBlock) {
    const std::size_t end = std::min(states, first + kBlock);
    std::array<double, kBlock> inverse{};
    for (std::size_t i = first; i < end; ++i) inverse[i - first] = 1 / weights[i];
    for (std::size_t j = 0; j < end; ++j) {
      for (std::size_t i = std::max(first, j + 1); i < end; ++i) {
        scratch[i][j] = scratch[j][i] * weights[j] * inverse[i - first];
      }
    }
  }
  std::fill_n(scratch[states], states, 0.0);
  for (std::size_t i = 0; i <= states; ++i) normalise(scratch[i], states + 1);
  std::swap(propagator, scratch);
}

/// Lagrange's polynomial through the rows around `place`, counting through `early` and then `late`.
std::vector<double> interpolated(const Matrix& early, const Matrix& late, double place,
                                 std::size_t states) {
  const std::size_t first = static_cast<std::size_t>(place) + 1 - kStencil / 2;
  std::vector<double> chances(states);
  for (std::size_t row = first; row < first + kStencil; ++row) {
    double weight = 1;
    for (std::size_t other = first; other < first + kStencil; ++other) {
      if (other != row) weight *= (place - double(other)) / (double(row) - double(other));
    }
    const double* known = row < kSteps ? early[row] : late[row - kSteps];
    for (std::size_t i = 0; i < states; ++i) chances[i] += weight * known[i];
  }
  for (double& chance : chances) chance = std::max(chance, 0.0);
  return chances;
}

}  // namespace

double time_of_row(int row) {
  static_assert(kRowsInOctave == 8);
  const double root = std::sqrt(2.0);
  const double within = ((row & 4) != 0 ? root : 1) * ((row & 2) != 0 ? std::sqrt(root) : 1) *
                        ((row & 1) != 0 ? std::sqrt(std::sqrt(root)) : 1);
  return std::ldexp(within, row >> 3);
}

Evolution evolve(const ZoneChain& chain, const WorkCallback& on_work) {
  const std::size_t states = chain.states.size();
  Uniformised clock(chain);
  Evolution evolution{kRowsInOctave * (clock.octave() - 57), {}};
  const auto next_time = [&] {
    return time_of_row(evolution.first_row + static_cast<int>(evolution.chances.size()));
  };
  while (next_time() < 0.85 * clock.tick()) {
    evolution.chances.push_back(clock.chances_at(next_time()));
    evolution.chances.back().pop_back();
  }

  // `early` holds evenly spaced times within the propagator's span, and `late` within the next.
  Matrix propagator = clock.propagator(on_work);
  Matrix scratch(states + 1, states + 1);
  Matrix early(kSteps, states + 1);
  Matrix late(kSteps, states + 1);
  for (std::size_t step = 0; step < kSteps; ++step) {
    std::ranges::copy(clock.chances_at(clock.tick() * double(step) / kSteps), early[step]);
  }
  for (double span = clock.tick();; span *= 2) {
    multiply(early, propagator, late, Part::whole, on_work);
    for (std::size_t step = 0; step < kSteps; ++step) normalise(late[step], states + 1);
    while (next_time() < 1.7 * span) {
      const std::vector<double>& chances = evolution.chances.emplace_back(
          interpolated(early, late, next_time() / span * kSteps, states));
      if (std::accumulate(chances.begin(), chances.end(), 0.0) < kNegligibleRest) return evolution;
    }
    for (std::size_t step = 1; step < kSteps; ++step) {
      std::copy_n(2 * step < kSteps ? early[2 * step] : late[2 * step - kSteps], states + 1,
                  early[step]);
    }
    square(propagator, scratch, chain.weights, on_work);
    on_work(double(states * states * states));
  }
}

}  // namespace eastsim::zones
