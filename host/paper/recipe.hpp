// The ordinary commands from which the paper's figures are drawn and its claims tested.
#pragma once

#include <map>
#include <string>
#include <vector>

#include "eastsim/table.hpp"

namespace eastsim::paper {

struct Step {
  std::string name;
  std::string purpose;
  /// Its words are separated by single spaces, and its folders begin with runs/.
  std::string command;
};

std::vector<Step> recipe(bool full_scale);

/// The tables of each step, by its name.
using Data = std::map<std::string, std::vector<Table>>;

/// Joins the first tables of all steps whose names begin with this prefix.
Table joined(const Data& data, const std::string& prefix);

/// A table of the one row whose value in a column is nearest to `value`.
Table nearest_row(const Table& table, const std::string& column, double value);

/// A plateau of the coarsening, where the paper samples it: P_n at nu = n - 1/2.
struct Plateau {
  double stage, eps, time;
};
inline const std::vector<Plateau> kPlateaus{{1, 1e-4, 100}, {2, 1e-4, 1e6}, {3, 1e-3, 3.16228e7}};

}  // namespace eastsim::paper
