// Puts tables and their plots into a folder, so that the two never disagree.
#pragma once

#include <map>
#include <memory>

#include "base/files.hpp"
#include "eastsim/eastsim.hpp"
#include "figures/figure.hpp"

namespace eastsim {

class Publication {
 public:
  explicit Publication(fs::path folder) : folder_(std::move(folder)) {}

  /// Appends rows to the table of that name. Nothing appears in the folder before commit().
  void add(const Table& piece);

  /// Puts the tables in place. If any has changed, the old plots are removed first. Returns
  /// warnings for the user.
  std::vector<std::string> commit();

 private:
  fs::path folder_;
  std::map<std::string, NewFile> files_;
};

/// Draws the figures in `options.out`, unless the options turn plots off. The result gains the
/// names of those that were drawn, and notes on what they leave out. Problems go to the options'
/// listener.
void draw_figures(const std::function<plot::Figures()>& figures, const RunOptions& options,
                  Result& result);

}  // namespace eastsim
