#include "theory/activity/command/command.hpp"

#include <set>

#include "base/listener.hpp"
#include "figures/publication.hpp"
#include "store/activity_folder.hpp"
#include "store/folder.hpp"
#include "store/lock.hpp"
#include "theory/activity/command/figures.hpp"
#include "theory/activity/command/tables.hpp"
#include "theory/activity/command/threads.hpp"

namespace eastsim::activity {
namespace {

/// The request's rows come first, and then those that other commands left.
std::vector<std::string> publish_answers(const ActivityRequest& request, const AnswerFolder& folder,
                                         Answers answers, const AsGiven& as_given,
                                         const RunOptions& options) {
  const store::Lock lock(store::Folder(options.out).lock_file());
  lock.wait_for_tables();
  std::vector<std::string> told_before;
  answers.merge(folder.read(told_before));
  std::vector<ActivityPoint> points;
  std::set<ActivityPoint> listed;
  const auto list = [&](const ActivityPoint& point) {
    if (listed.insert(point).second) points.push_back(point);
  };
  for (const ActivityPoint& point : request.points) list(point);
  for (const auto& entry : answers) list(entry.first);

  Publication publication(options.out);
  std::vector<Table> tables;
  for (const char* name : {"activity", "profile", "transition"}) {
    Table& table = tables.emplace_back(activity_table(name, request, points, answers));
    as_given.restore(table);
    // A table with no rows is written only to replace an older one, which the plots no longer show.
    if (!table.rows.empty() || fs::exists(options.out / (table.name + ".csv")))
      publication.add(table);
  }
  for (const std::string& line : publication.commit()) tell(options.on_warning, line);
  return draw_figures([&] { return plot::activity_figures(tables, request.geometry); }, options);
}

}  // namespace

Result run_activity(const Settings& validated, const AsGiven& as_given, const RunOptions& options) {
  const ActivityRequest request(validated);
  std::optional<AnswerFolder> folder;
  Answers answers;
  if (!options.out.empty()) {
    std::vector<std::string> warnings;
    answers = folder.emplace(options.out, request).read(warnings);
    for (const std::string& warning : warnings) tell(options.on_warning, warning);
  }
  const std::set<ActivityPoint> wanted(request.points.begin(), request.points.end());
  std::vector<ActivityPoint> missing;
  std::ranges::copy_if(wanted, std::back_inserter(missing),
                       [&](const ActivityPoint& point) { return !answers.contains(point); });
  answer_on_threads(request, missing, options, [&](const ActivityPoint& point, Answer answer) {
    if (folder && answer.is_whole()) folder->keep(point, answer);
    answers.emplace(point, std::move(answer));
  });

  Result result{.complete = true};
  for (const ActivityPoint& point : missing) {
    if (!answers.contains(point)) {
      result.complete = false;
    } else if (!answers.at(point).is_whole()) {
      ++result.unresolved;
      tell(options.on_warning, shortfall_text(request, point, answers.at(point)));
    }
  }
  as_given.restore(result.tables.emplace_back(
      activity_table(request.printed, request, request.points, answers)));
  if (folder)
    result.plots = publish_answers(request, *folder, std::move(answers), as_given, options);
  return result;
}

}  // namespace eastsim::activity
