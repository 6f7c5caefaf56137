// The map of the spins that have not yet flipped, on a square lattice. Elsewhere these do nothing.
#pragma once

#include "plan/experiment.hpp"

namespace eastsim {

void ask_for_map(Point& point);

class PersistenceMap {
 public:
  explicit PersistenceMap(const Point& point) : point_(point) {}

  /// Keeps the first replica.
  void add(Tallies tallies);

  /// Appends the table `map`, for the times at which 3/4, 1/2 and 1/4 of the corner are left.
  void report(Output& out) const;

 private:
  const Point& point_;
  std::vector<std::int64_t> first_;
};

void add_map_figures(const std::vector<Table>& tables, plot::Figures& all);

}  // namespace eastsim
