#include "theory/activity/command/command.hpp"

#include <fmt/format.h>

#include <set>

#include "base/listener.hpp"
#include "figures/publication.hpp"
#include "store/folder.hpp"
#include "store/lock.hpp"
#include "theory/activity/command/figures.hpp"
#include "theory/activity/command/tables.hpp"
#include "theory/activity/command/threads.hpp"

namespace eastsim::activity {
namespace {

/// The answers that a request can use, and the folder in which new ones are kept, if there is one.
class AnswerCollection {
 public:
  AnswerCollection(const ActivityRequest& request, const RunOptions& options)
      : request_(request), options_(options) {}

  void read(const AnswerFolder& folder) {
    kept_ = folder.read(request_);
    for (const std::string& warning : kept_.warnings) tell(options_.on_warning, warning);
  }
  void keep_in(const AnswerFolder& folder) { folder_ = &folder; }

  [[nodiscard]] const Answers& answers() const { return kept_.current; }
  [[nodiscard]] std::size_t outdated() const { return kept_.outdated.size(); }

  /// Solves the request's points, except those that have a whole answer.
  void solve_missing() {
    std::vector<ActivityPoint> missing;
    for (const ActivityPoint& point : std::set(request_.points.begin(), request_.points.end())) {
      if (answers().contains(point) && answers().at(point).is_whole()) continue;
      kept_.current.erase(point);
      missing.push_back(point);
    }
    solve(request_, missing);
  }

  /// Solves again the points of an older solver, each with the method and tolerance that it had.
  void renew_outdated() {
    ActivityRequest again = request_;
    again.method = "auto";
    std::map<std::pair<std::string, double>, std::vector<ActivityPoint>> groups;
    for (const auto& [point, old] : kept_.outdated) {
      groups[{old.method == again.method_at(point) ? "auto" : old.method, old.tolerance}].push_back(
          point);
    }
    for (const auto& [recipe, points] : groups) {
      std::tie(again.method, again.accuracy.tolerance) = recipe;
      solve(again, points);
    }
  }

  /// Warns of each of these points that has empty values, and counts them.
  [[nodiscard]] Result result_for(const std::vector<ActivityPoint>& points,
                                  const Listener& warn) const {
    Result result{.complete = kept_.outdated.empty()};
    for (const ActivityPoint& point : std::set(points.begin(), points.end())) {
      if (!answers().contains(point)) {
        result.complete = false;
      } else if (!answers().at(point).is_whole()) {
        ++result.unresolved;
        tell(warn,
             fmt::format("at {}, {}", request_.text_of(point), answers().at(point).shortfall));
      }
    }
    return result;
  }

 private:
  void solve(const ActivityRequest& request, const std::vector<ActivityPoint>& points) {
    answer_on_threads(request, points, options_, [&](const ActivityPoint& point, Answer answer) {
      if (folder_ != nullptr) folder_->keep(request, point, answer);
      kept_.outdated.erase(point);
      kept_.current.emplace(point, std::move(answer));
    });
  }

  const ActivityRequest& request_;
  const RunOptions& options_;
  const AnswerFolder* folder_ = nullptr;
  KeptAnswers kept_;
};

std::string outdated_text(std::size_t points) {
  return fmt::format("{} of the folder's points came from a solver that has since been corrected",
                     points);
}

/// Reads a folder that is to gain answers.
void take_over(const AnswerFolder& folder, AnswerCollection& collection,
               const RunOptions& options) {
  collection.read(folder);
  collection.keep_in(folder);
  if (collection.outdated() != 0)
    tell(options.on_note, outdated_text(collection.outdated()) + ", and are computed again.");
}

/// Writes the tables and plots of these answers, and of any that other commands have added.
void publish(const ActivityRequest& request, const AnswerFolder& folder, Answers answers,
             const RunOptions& options, Result& result) {
  const store::Lock lock(store::Folder(folder.path()).lock_file());
  lock.wait_for_tables();
  answers.merge(folder.read(request).current);
  const std::vector<Table> tables = folder_tables(request, answers);
  Publication publication(folder.path());
  for (const Table& table : tables) {
    // A table with no rows is written only to replace an older one, which the plots no longer show.
    if (table.rows.empty() && !fs::exists(folder.path() / (table.name + ".csv"))) continue;
    publication.add(table);
    result.tables.push_back(table);
  }
  for (const std::string& line : publication.commit()) tell(options.on_warning, line);
  draw_figures([&] { return plot::activity_figures(tables, request); }, options, result);
}

/// The result of a whole folder, with a warning if its last command has points left to solve.
Result folder_result(const ActivityRequest& request, const AnswerCollection& collection,
                     const RunOptions& options, const Listener& on_empty_values) {
  const std::vector<ActivityPoint> points = points_in_folder(request, collection.answers());
  if (collection.answers().size() < points.size()) {
    tell(options.on_warning,
         fmt::format(
             "the tables hold {} of {} points so far; the folder's last command computes the rest",
             collection.answers().size(), points.size()));
  }
  return collection.result_for(points, on_empty_values);
}

}  // namespace

Result run_activity(const Settings& validated, const GivenValues& given,
                    const RunOptions& options) {
  const ActivityRequest request(validated, given);
  const AnswerFolder folder(options.out);
  AnswerCollection collection(request, options);
  if (!options.out.empty()) {
    folder.open_for(request, validated);
    take_over(folder, collection, options);
  }
  collection.solve_missing();
  collection.renew_outdated();
  Result result = collection.result_for(request.points, options.on_warning);
  if (!options.out.empty()) publish(request, folder, collection.answers(), options, result);
  result.tables = {activity_table(request.printed, request, request.points, collection.answers())};
  return result;
}

Result report_activity(const RunOptions& options) {
  const AnswerFolder folder(options.out);
  const ActivityRequest request = folder.last_request();
  AnswerCollection collection(request, options);
  take_over(folder, collection, options);
  collection.renew_outdated();
  Result result = folder_result(request, collection, options, options.on_warning);
  publish(request, folder, collection.answers(), options, result);
  return result;
}

ActivityContents load_activity(const AnswerFolder& folder, const RunOptions& options) {
  const ActivityRequest request = folder.last_request();
  AnswerCollection collection(request, options);
  collection.read(folder);
  if (collection.outdated() != 0) {
    tell(options.on_warning, outdated_text(collection.outdated()) +
                                 ", so each load computes them again; 'eastsim report' on the "
                                 "folder keeps the new values");
  }
  collection.renew_outdated();
  ActivityContents contents;
  contents.result = folder_result(request, collection, options, [&](const std::string& text) {
    contents.warnings.push_back(text);
  });
  contents.result.tables = folder_tables(request, collection.answers());
  contents.figures = plot::activity_figures(contents.result.tables, request);
  std::erase_if(contents.result.tables, [](const Table& table) { return table.rows.empty(); });
  return contents;
}

}  // namespace eastsim::activity
