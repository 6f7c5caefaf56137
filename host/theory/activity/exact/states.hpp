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
  /// These are the parts of SmallSystem::code() that the two halves of a word give.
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
  std::vector<std::array<std::uint16_t, 2 * kHalf>> low_, high_;
  std::vector<double> of_code_;
};

/// An orthonormal basis. Each of its states is an equally weighted sum of `copies` configurations.
class States {
 public:
  explicit States(const Problem& problem) : mobility(problem) {}
  virtual ~States() = default;

  [[nodiscard]] virtual Index size() const = 0;
  /// One of the configurations of a state.
  [[nodiscard]] virtual std::uint32_t spins(Index state) const = 0;
  [[nodiscard]] virtual double copies(Index state) const = 0;
  /// The amplitude of one configuration in a vector.
  [[nodiscard]] virtual double amplitude(const VectorXd& vector, std::uint32_t spins) const = 0;

  /// flip() applies the sum of f sigma^x to a vector. It hands on the result in blocks, by calling
  /// use(first, part), and idle threads share the blocks.
  using Use = std::function<void(Index, const Eigen::Ref<const VectorXd>&)>;
  virtual void flip(const Eigen::Ref<const VectorXd>& vector, const Use& use) const = 0;

  const Mobilities mobility;
};

/// A basis with one state for every configuration of the coupled sites.
std::unique_ptr<States> open_states(const Problem& problem);

/// A basis of only those configurations that flips connect to all up. Under a rule that is
/// not monotone all up may be frozen, so it has the largest class instead. On a periodic lattice,
/// all translations of a configuration form one state. The leading vector lies in this basis, since
/// it is positive. Vectors outside it could have eigenvalues too close for rounding to tell apart.
std::unique_ptr<States> listed_states(const Problem& problem);

/// Calls visit(block) for each block, in any order and on any thread that is free.
void for_each_block(Index blocks, const std::function<void(Index)>& visit);

}  // namespace eastsim::activity
