// The answers that a folder of `theory activity` keeps, one file each.
#pragma once

#include "base/files.hpp"
#include "theory/activity/answer.hpp"

namespace eastsim::activity {

class AnswerFolder {
 public:
  /// Opens the folder, and creates it if need be. Throws BadInput if it holds other files, or
  /// another model's answers.
  AnswerFolder(fs::path path, const ActivityRequest& request);

  /// Reads every stored answer that is at least as accurate as the request asks, whether or not the
  /// request has its point. A damaged file is left out, with a warning.
  [[nodiscard]] Answers read(std::vector<std::string>& warnings) const;
  void keep(const ActivityPoint& point, const Answer& answer) const;

 private:
  [[nodiscard]] fs::path file_of(const ActivityPoint& point) const;

  fs::path path_;
  const ActivityRequest& request_;
};

}  // namespace eastsim::activity
