// A folder of `theory activity`: its model, the last command, and a file for each answer.
#pragma once

#include "base/files.hpp"
#include "theory/activity/answer.hpp"

namespace eastsim::activity {

inline constexpr const char* kActivityCommand = "theory activity";

/// The answers in a folder that a request can use, whether or not it has their points.
struct KeptAnswers {
  /// Those that are at least as accurate as the request asks, and those with empty values.
  Answers current;
  /// Those of a solver that has since been corrected. Their values must not be used.
  Answers outdated;
  std::vector<std::string> warnings;  ///< One for each damaged file.
};

class AnswerFolder {
 public:
  explicit AnswerFolder(fs::path path) : path_(std::move(path)) {}

  [[nodiscard]] const fs::path& path() const { return path_; }
  /// Whether the path is such a folder already.
  [[nodiscard]] bool exists() const;

  /// Creates the folder if need be, and notes the command's settings in it. Throws BadInput if it
  /// holds other files, or another model's answers.
  void open_for(const ActivityRequest& request, const Settings& settings) const;
  /// The request of the last command. A folder that names none gives a request with no points,
  /// which can use every answer.
  [[nodiscard]] ActivityRequest last_request() const;

  [[nodiscard]] KeptAnswers read(const ActivityRequest& request) const;
  void keep(const ActivityRequest& request, const ActivityPoint& point, const Answer& answer) const;

 private:
  [[nodiscard]] fs::path file_of(const ActivityPoint& point, bool is_whole) const;

  fs::path path_;
};

}  // namespace eastsim::activity
