// The states in which H is written out, and the flips between them. No matrix is stored.
#pragma once

#include <Eigen/Core>
#include <array>
#include <cstdint>
#include <functional>
#include <memory>
#include <vector>

#include "theory/activity/problem.hpp"

namespace eastsim::activity {

using Eigen::Index;
using Eigen::VectorXd;

/// The f of each site, for spins that are the bits of a word.
class Mobilities {
 public:
  explicit Mobilities(const Problem& problem);

  static constexpr unsigned kHalf = 12;
  /// Counts of up neighbours, as behind + 4 ahead. Those of the two halves of a word add up.
  static constexpr unsigned kCodes = 16;
  [[nodiscard]] unsigned low_code(std::uint32_t spins, unsigned site) const {
    return low_[spins % (1U << kHalf)][site];
  }
  [[nodiscard]] unsigned high_code(std::uint32_t spins, unsigned site) const {
    return high_[spins >> kHalf][site];
  }
  [[nodiscard]] double of_code(unsigned code) const { return of_code_[code]; }

  [[nodiscard]] double operator()(std::uint32_t spins, unsigned site) const {
    return of_code(low_code(spins, site) + high_code(spins, site));
  }

 private:
  std::vector<std::array<std::uint8_t, 2 * kHalf>> low_, high_;
  std::array<double, kCodes> of_code_{};
};

/// An orthonormal basis. Each of its states is an even sum of `copies` configurations.
class States {
 public:
  explicit States(const Problem& problem) : mobility(problem) {}
  virtual ~States() = default;

  [[nodiscard]] virtual Index size() const = 0;
  /// One of its configurations.
  [[nodiscard]] virtual std::uint32_t spins(Index state) const = 0;
  [[nodiscard]] virtual double copies(Index state) const = 0;
  /// Of one configuration, in a vector.
  [[nodiscard]] virtual double amplitude(const VectorXd& vector, std::uint32_t spins) const = 0;

  /// Calls use(first, part) for stretches that cover the sum of f sigma^x times `vector`. Threads
  /// that are free share them.
  using Use = std::function<void(Index, const Eigen::Ref<const VectorXd>&)>;
  virtual void flip(const Eigen::Ref<const VectorXd>& vector, const Use& use) const = 0;

  const Mobilities mobility;
};

/// Every configuration of the coupled sites.
std::unique_ptr<States> open_states(const Problem& problem);

/// Only those that flips connect to all up, and on a periodic lattice the translations of each
/// together. The leading vector is such a sum, since it is positive; and other sums come closer to
/// it than rounding can tell.
std::unique_ptr<States> listed_states(const Problem& problem);

/// Calls visit(stretch) for each, in any order and on any thread that is free.
void for_each_block(Index blocks, const std::function<void(Index)>& visit);

}  // namespace eastsim::activity
