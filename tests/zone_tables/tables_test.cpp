// Every table, as the law that its draws have, against a direct solution of its zone.
#include "zone_tables/tables.hpp"

#include <gtest/gtest.h>

#include <atomic>
#include <cmath>
#include <map>
#include <numeric>
#include <thread>

#include "zone_tables/matrix.hpp"

namespace eastsim::zones {
namespace {

using Law = std::map<Configuration, long double>;
using Square = std::vector<std::vector<long double>>;

void ignore(double /*share*/) {}

std::vector<long double> chances_of(const std::uint64_t* cells, std::uint32_t count) {
  std::vector<long double> chances(count);
  for (std::uint32_t i = 0; i < count; ++i) {
    const long double stays = std::ldexp(static_cast<long double>(cells[i] >> 16), -48);
    chances[i] += stays / count;
    chances[cells[i] & 0xFFFF] += (1 - stays) / count;
  }
  return chances;
}

/// That a sum of n uniforms is below x (Irwin and Hall).
long double sum_below(int n, long double x) {
  if (x >= n) return 1;
  long double total = 0;
  long double weight = 1 / std::tgamma(n + 1.0L);
  for (int k = 0; k < x; weight *= -static_cast<long double>(n - k) / (k + 1), ++k) {
    total += weight * std::pow(x - k, n);
  }
  return total;
}

Law exits_before(const core::ZoneType& type, double time) {
  Law law;
  const std::vector<long double> rows = chances_of(type.row_cells, type.row_count);
  for (std::size_t row = 0; row < rows.size(); ++row) {
    const long double share =
        rows[row] * sum_below(6, 8 * std::log2(time / type.row_times[row]) + 3);
    const auto exits = chances_of(type.exit_cells + row * type.exit_count, type.exit_count);
    for (std::size_t i = 0; i < exits.size(); ++i) law[type.exits[i]] += share * exits[i];
  }
  return law;
}

Law states_at(const core::ZoneType& type, double age) {
  const long double restless = std::ldexp(static_cast<long double>(~type.calm), -64);
  Law law{{0, 1 - restless}};
  const long double place = 8 * std::log2(age) - type.first_age_row - 2;
  for (std::uint32_t row = 0; row < type.age_count; ++row) {
    const long double share = (row + 1 == type.age_count ? 1 : sum_below(5, row + 1 - place)) -
                              (row == 0 ? 0 : sum_below(5, row - place));
    const auto states = chances_of(type.age_cells + type.age_offsets[row],
                                   type.age_offsets[row + 1] - type.age_offsets[row]);
    for (std::size_t i = 0; i < states.size(); ++i)
      law[type.states[i]] += restless * share * states[i];
  }
  return law;
}

/// The zone's master equation, with a state for each exit, in extended precision.
class DirectSolution {
 public:
  DirectSolution(double eps, Basin basin, std::uint32_t width, bool before_anchor, double time)
      : all_(std::move(basin)) {
    std::erase_if(all_, [width](Configuration state) { return state >> width != 0; });
    inside_ = all_.size();
    step_.assign(inside_, std::vector<long double>(inside_ * (width + 2)));
    for (std::size_t from = 0; from < inside_; ++from) {
      step_[from][from] = 1;
      for (std::uint32_t site = 0; site <= width; ++site) {
        if (site != 0 && (all_[from] >> (site - 1) & 1) == 0) continue;
        const bool kills = site == width && before_anchor;
        const Configuration to = all_[from] ^ (kills ? core::kKill : 1U << site);
        const auto place = static_cast<std::size_t>(std::ranges::find(all_, to) - all_.begin());
        if (place == all_.size()) all_.push_back(to);
        const long double chance = (kills || to < all_[from] ? 1 : eps) * time;
        step_[from][place] += chance;
        step_[from][from] -= chance;
      }
    }
  }

  void double_time() {
    Square next = step_;
    std::vector<long double> column(inside_);
    for (std::size_t j = 0; j < all_.size(); ++j) {
      for (std::size_t k = 0; k < inside_; ++k) column[k] = step_[k][j];
      for (std::size_t i = 0; i < inside_; ++i) {
        const long double exited = j < inside_ ? 0 : step_[i][j];
        next[i][j] = std::inner_product(column.begin(), column.end(), step_[i].begin(), exited);
      }
    }
    for (std::size_t i = 0; i < inside_; ++i) {
      long double total = 0;
      for (const long double chance : next[i]) total += chance;
      for (long double& chance : next[i]) chance /= total;
    }
    step_ = next;
  }

  [[nodiscard]] long double survival() const {
    long double total = 0;
    for (std::size_t i = 0; i < inside_; ++i) total += step_[0][i];
    return total;
  }

  /// Total variation, from the exits so far or from the states given no exit.
  [[nodiscard]] double distance(Law law, bool of_exits) const {
    for (std::size_t i = of_exits ? inside_ : 0; i < (of_exits ? all_.size() : inside_); ++i) {
      law[all_[i]] -= step_[0][i] / (of_exits ? 1 : survival());
    }
    long double total = 0;
    for (const auto& entry : law) total += std::abs(entry.second) / 2;
    return static_cast<double>(total);
  }

 private:
  Basin all_;
  std::size_t inside_;
  Square step_;
};

TEST(ZoneTables, MatchTheirZonesOnAndBetweenRows) {
  double exit_error = 0;
  double state_error = 0;
  double early_error = 0;
  for (const auto& [eps, states] : {std::pair{3.0, 16U}, {0.3, 32U}, {0.01, 64U}, {1e-6, 24U}}) {
    const Tables tables({eps, states, 30}, ignore);
    const Basin basin = grow_basin(eps, states, 30, ignore);
    for (std::uint32_t entry = 0; entry < 2 * tables.view().widest + 2; ++entry) {
      const core::ZoneType& type = tables.view().types[entry];
      ASSERT_LE(type.width, entry / 2);
      for (const double rows_past : {0.0, 2.5, 5.25}) {
        double time = std::exp2(rows_past / 8 - 45);
        DirectSolution direct(eps, basin, type.width, entry % 2 == 1, time);
        for (; direct.survival() > 1e-9; direct.double_time(), time *= 2) {
          if (time < 1e-6) continue;
          const double error = direct.distance(exits_before(type, time), true);
          exit_error = std::max(exit_error, error);
          const auto exited = static_cast<double>(1 - direct.survival());
          if (exited > 1e-10) early_error = std::max(early_error, error / exited);
          if (type.age_count == 0) continue;
          state_error = std::max(state_error, direct.distance(states_at(type, time), false));
        }
      }
    }
  }
  std::cout << "largest errors: " << exit_error << ' ' << state_error << ' ' << early_error << '\n';
  // The limits that docs/zones.md states.
  EXPECT_LT(exit_error, 1e-8);
  EXPECT_LT(state_error, 1e-8);
  EXPECT_LT(early_error, 1e-5);
}

TEST(ZoneTables, TheSpreadInARowAndTheLogarithmAreWhatTheSplinesAssume) {
  for (std::uint32_t digits = 0; digits < 1024; digits += 31) {
    const double sum = 5 * (digits + 0.5) / 1024 + (4 * digits + 0.25) / 4096;
    const std::uint32_t three = digits * 0x100401;
    EXPECT_NEAR(core::spread_in_row(three, (three & 0xFFFFF) | digits << 22, 1U << 30),
                std::exp2((sum - 3) / 8), 3e-11);
  }
  for (double value = 1e-30; value < 1e30; value *= 1.0173) {
    ASSERT_NEAR(core::binary_logarithm(value), std::log2(value), 1e-10);
  }
}

TEST(ZoneTables, AreBuiltOnceAndLastOnlyWhileTheyAreHeld) {
  const TableParameters parameters{0.0123, 200, 30};
  std::shared_ptr<const Tables> other;
  std::thread helper([&] { other = Tables::shared(parameters, ignore); });
  std::shared_ptr<const Tables> mine = Tables::shared(parameters, ignore);
  helper.join();
  EXPECT_EQ(mine, other);
  const std::weak_ptr<const Tables> watcher = mine;
  mine = other = nullptr;
  EXPECT_TRUE(watcher.expired());
}

TEST(ZoneTables, ReportTheirProgressAndCanBeAbandoned) {
  const TableParameters parameters{0.0124, 200, 30};
  const auto give_up = [](double more) {
    if (more > 0) throw std::runtime_error("stop");
  };
  EXPECT_THROW(Tables::shared(parameters, give_up), std::runtime_error);
  std::atomic<double> done = 0;
  Tables::shared(parameters, [&](double more) { done += more; });
  EXPECT_NEAR(done, 1, 0.2);
}

TEST(ZoneTables, CanBeAbandonedWithinOneProductOfMatrices) {
  const Matrix factor(4 * Matrix::kTile, 4 * Matrix::kTile);
  Matrix product = factor;
  std::atomic<int> polls = 0;
  const auto give_up_at_the_third = [&](double /*work*/) {
    if (++polls == 3) throw std::runtime_error("stop");
  };
  EXPECT_THROW(multiply(factor, factor, product, Part::whole, give_up_at_the_third),
               std::runtime_error);
}

}  // namespace
}  // namespace eastsim::zones
