// The parameters of a simulation or of an exact result.
#pragma once

#include <map>
#include <string>
#include <vector>

namespace eastsim {

/// Values by the name of their flag without its dashes, such as "eps" or "t-max". What is left out
/// takes the flag's default. A switch is set with the number 1. Where a flag names a file, the
/// setting holds the file's content: the word "0110…" for starting spins, the word
/// "3 sites: 0-1 1-2" for a graph, and the numbers P(1), P(2), … for a distribution.
/// `--sweep NAME=LIST` is the numbers "sweep.NAME".
struct Settings {
  std::map<std::string, std::vector<double>> numbers = {};
  std::map<std::string, std::string> words = {};
};

}  // namespace eastsim
