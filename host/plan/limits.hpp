// The limits on a request. Each check throws BadInput, and names the flags to change.
#pragma once

#include <string>
#include <vector>

#include "eastsim/settings.hpp"
#include "plan/experiment.hpp"

namespace eastsim {

/// Checks validated settings against the experiments and the limits of the engine that they name.
void check_engine_limits(const std::string& experiment, const Settings& settings);

void check_sweep(const std::string& name, std::vector<double> values);
/// Checks that no value of a flag comes twice. The values must be sorted.
void check_distinct(const std::string& name, const std::vector<double>& values);
void check_replica_size(const Setup& setup, const Settings& settings);

/// The end of a message, which names the flags of these settings that would make the tables
/// smaller. That includes the sweep if it is named.
std::string advice_on_size(const Settings& settings, const std::string& sweep = {});

/// Adds up the size of the tables over all points, and throws as soon as they are too large.
class SizeOfRun {
 public:
  SizeOfRun(const Settings& settings, std::string sweep)
      : settings_(settings), sweep_(std::move(sweep)) {}
  void add(const PointSize& size);

 private:
  const Settings& settings_;
  std::string sweep_;
  double samples_ = 0;
  double tallies_ = 0;
};

}  // namespace eastsim
