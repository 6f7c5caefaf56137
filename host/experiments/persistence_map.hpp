// The map of the spins that have not yet flipped, on a square lattice. On any other lattice, these
// functions do nothing.
#pragma once

#include "plan/experiment.hpp"

namespace eastsim {

void ask_for_map(Point& point);

class PersistenceMap {
 public:
  explicit PersistenceMap(const Point& point) : point_(point) {}

  /// Keeps the tallies of the first replica, and ignores the rest.
  void add(Tallies tallies);

  /// Adds the table `map`, at the times when about 3/4, 1/2 and 1/4 of the pictured sites have not
  /// flipped.
  void report(Output& out) const;

 private:
  const Point& point_;
  std::vector<std::int64_t> first_;
};

void add_map_figures(const std::vector<Table>& tables, plot::Figures& all);

}  // namespace eastsim
