#include <map>

#include "theory/activity/exact/states.hpp"

namespace eastsim::activity {
namespace {

/// A range is all the states with the same high half, so it takes whole rows of f from a table.
class OpenStates : public States {
 public:
  explicit OpenStates(const Problem& problem)
      : States(problem),
        sites_(problem.coupled_sites()),
        range_(Index{1} << std::min(sites_, Mobilities::kHalf)),
        rows_(sites_) {
    for (unsigned site = 0; site < sites_; ++site) {
      for (Index first = 0; first < Index{1} << sites_; first += range_) {
        const unsigned high = mobility.high_code(first, site);
        if (!rows_[site].contains(high)) rows_[site][high] = row_of(site, high);
      }
    }
  }

  [[nodiscard]] Index size() const override { return Index{1} << sites_; }
  [[nodiscard]] std::uint32_t spins(Index state) const override { return state; }
  [[nodiscard]] double copies(Index /*state*/) const override { return 1; }
  [[nodiscard]] double amplitude(const VectorXd& vector, std::uint32_t spins) const override {
    return vector[spins];
  }

  void flip(const Eigen::Ref<const VectorXd>& vector, const Use& use) const override {
    for_each_block(size() / range_, [&](Index block) {
      const Index first = block * range_;
      VectorXd sum = VectorXd::Zero(range_);
      for (unsigned site = 0; site < sites_; ++site) {
        const Index bit = Index{1} << site;
        const double* from = vector.data() + (first ^ bit) / range_ * range_;
        for (const Run& run : rows_[site].at(mobility.high_code(first, site))) {
          add_run(run, bit % range_, from, sum.data());
        }
      }
      use(first, sum);
    });
  }

 private:
  /// A run of consecutive states that have the same nonzero f.
  struct Run {
    Index first, end;
    double f;
  };

  [[nodiscard]] std::vector<Run> row_of(unsigned site, unsigned high) const {
    std::vector<Run> row;
    for (Index state = 0; state < range_; ++state) {
      const double f = mobility.of_code(mobility.low_code(state, site) + high);
      if (f == 0) continue;
      if (row.empty() || row.back().end != state || row.back().f != f) {
        row.push_back({state, state, f});
      }
      ++row.back().end;
    }
    return row;
  }

  static void add_run(const Run& run, Index bit, const double* __restrict from,
                      double* __restrict sum) {
    constexpr Index kShortest = 4;
    if (bit != 0 && (bit < kShortest || run.end - run.first < kShortest)) {
      for (Index state = run.first; state < run.end; ++state)
        sum[state] += run.f * from[state ^ bit];
      return;
    }
    for (Index first = run.first, end = 0; first < run.end; first = end) {
      end = bit == 0 ? run.end : std::min(run.end, (first | (bit - 1)) + 1);
      const Index shift = (first ^ bit) - first;
      for (Index state = first; state < end; ++state) sum[state] += run.f * from[state + shift];
    }
  }

  unsigned sites_;
  Index range_;
  /// Indexed by the site, and then by the high code.
  std::vector<std::map<unsigned, std::vector<Run>>> rows_;
};

}  // namespace

std::unique_ptr<States> open_states(const Problem& problem) {
  return std::make_unique<OpenStates>(problem);
}

}  // namespace eastsim::activity
