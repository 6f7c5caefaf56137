#include "base/interruption.hpp"
#include "theory/activity/exact/states.hpp"

namespace eastsim::activity {
namespace {

class ListedStates : public States {
 public:
  explicit ListedStates(const Problem& problem)
      : States(problem),
        sites_(problem.lattice.sites),
        state_of_(std::size_t{1} << sites_, kUnseen) {
    const std::vector<Translation> axes = problem.system().translations();
    const std::vector<bool> largest =
        problem.rule.is_monotone() ? std::vector<bool>() : largest_class(axes);
    for (std::uint32_t spins = 0; spins < state_of_.size(); ++spins) {
      if (state_of_[spins] != kUnseen) continue;
      Interruption::poll();
      // Any state can stand for one that is left out, since a flip to it has an f of zero.
      if (!(largest.empty() ? leads_to_all_up(spins) : largest[spins])) {
        state_of_[spins] = 0;
        continue;
      }
      roots_.push_back(std::sqrt(mark(spins, axes)));
      spins_.push_back(spins);
    }
  }

  [[nodiscard]] Index size() const override { return std::ssize(spins_); }
  [[nodiscard]] std::uint32_t spins(Index state) const override { return spins_[state]; }
  [[nodiscard]] double copies(Index state) const override {
    return std::round(roots_[state] * roots_[state]);
  }
  [[nodiscard]] double amplitude(const VectorXd& vector, std::uint32_t spins) const override {
    return vector[state_of_[spins]] / roots_[state_of_[spins]];
  }

  void flip(const Eigen::Ref<const VectorXd>& vector, const Use& use) const override {
    constexpr Index kBlock = 4096;
    const VectorXd amplitudes =
        vector.cwiseQuotient(Eigen::Map<const VectorXd>(roots_.data(), size()));
    for_each_block((size() + kBlock - 1) / kBlock, [&](Index block) {
      const Index first = block * kBlock;
      VectorXd sum(std::min(kBlock, size() - first));
      for (Index i = 0; i < sum.size(); ++i) {
        const std::uint32_t spins = spins_[first + i];
        double total = 0;
        for (unsigned site = 0; site < sites_; ++site) {
          total += mobility(spins, site) * amplitudes[state_of_[spins ^ 1U << site]];
        }
        sum[i] = roots_[first + i] * total;
      }
      use(first, sum);
    });
  }

 private:
  static constexpr std::uint32_t kUnseen = ~0U;

  [[nodiscard]] bool leads_to_all_up(std::uint32_t spins) const {
    for (std::uint32_t before = ~spins; before != spins;) {
      before = spins;
      for (unsigned site = 0; site < sites_; ++site)
        spins |= mobility(spins, site) > 0 ? 1U << site : 0;
    }
    return spins + 1 == state_of_.size();
  }

  /// Marks the configurations that flips and translations connect to `first`, and counts them.
  std::size_t flood(std::uint32_t first, const std::vector<Translation>& axes,
                    std::vector<bool>& is_marked) const {
    std::vector<std::uint32_t> found;
    const auto reach = [&](std::uint32_t spins) {
      if (!is_marked[spins]) found.push_back(spins);
      is_marked[spins] = true;
    };
    reach(first);
    // NOLINTNEXTLINE(modernize-loop-convert): the list grows while it is read.
    for (std::size_t next = 0; next < found.size(); ++next) {
      Interruption::poll();
      const std::uint32_t spins = found[next];
      for (const Translation& step : axes) reach(step(spins));
      for (unsigned site = 0; site < sites_; ++site) {
        if (mobility(spins, site) > 0) reach(spins ^ 1U << site);
      }
    }
    return found.size();
  }

  /// Says of each configuration whether it is in the largest class. Of equal classes, the first
  /// wins.
  [[nodiscard]] std::vector<bool> largest_class(const std::vector<Translation>& axes) const {
    std::vector<bool> is_marked(state_of_.size());
    std::uint32_t best = 0;
    std::size_t most = 0;
    for (std::uint32_t spins = 0; spins < is_marked.size(); ++spins) {
      const std::size_t size = flood(spins, axes, is_marked);
      if (size > most) best = spins;
      most = std::max(most, size);
    }
    is_marked.assign(is_marked.size(), false);
    flood(best, axes, is_marked);
    return is_marked;
  }

  /// Gives the next state to all the translations of `spins`, and counts them.
  unsigned mark(std::uint32_t spins, const std::vector<Translation>& axes) {
    if (state_of_[spins] != kUnseen) return 0;
    state_of_[spins] = spins_.size();
    unsigned marked = 1;
    for (const Translation& step : axes) marked += mark(step(spins), axes);
    return marked;
  }

  unsigned sites_;
  std::vector<std::uint32_t> state_of_;
  std::vector<std::uint32_t> spins_;
  std::vector<double> roots_;  ///< The square root of the number of copies of each state.
};

}  // namespace

std::unique_ptr<States> listed_states(const Problem& problem) {
  return std::make_unique<ListedStates>(problem);
}

}  // namespace eastsim::activity
