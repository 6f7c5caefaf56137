#include "catalogue/activity.hpp"

#include <set>

#include "catalogue/activity_figures.hpp"
#include "catalogue/activity_folder.hpp"
#include "catalogue/activity_tables.hpp"
#include "catalogue/activity_threads.hpp"
#include "ensemble/results.hpp"
#include "report/publication.hpp"
#include "store/lock.hpp"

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
  std::vector<Place> places;
  std::set<Place> listed;
  const auto list = [&](const Place& place) {
    if (listed.insert(place).second) places.push_back(place);
  };
  for (const Place& place : request.places) list(place);
  for (const auto& entry : answers) list(entry.first);

  Publication publication(options.out);
  std::vector<Table> tables;
  for (const char* name : {"activity", "profile", "transition"}) {
    Table& table = tables.emplace_back(activity_table(name, request, places, answers));
    as_given.restore(table);
    // One with no rows is written only to replace an older one, which the plots no longer show.
    if (!table.rows.empty() || fs::exists(options.out / (table.name + ".csv")))
      publication.add(table);
  }
  for (const std::string& line : publication.commit()) tell(options.on_warning, line);
  return draw_figures([&] { return plot::activity_figures(tables, request.dimension); }, options);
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
  const std::set<Place> wanted(request.places.begin(), request.places.end());
  std::vector<Place> missing;
  std::ranges::copy_if(wanted, std::back_inserter(missing),
                       [&](const Place& place) { return !answers.contains(place); });
  answer_on_threads(request, missing, options, [&](const Place& place, Answer answer) {
    if (folder && answer.is_whole()) folder->keep(place, answer);
    answers.emplace(place, std::move(answer));
  });

  Result result{.complete = true};
  for (const Place& place : missing) {
    if (!answers.contains(place)) {
      result.complete = false;
    } else if (!answers.at(place).is_whole()) {
      ++result.unresolved;
      tell(options.on_warning, shortfall_text(request, place, answers.at(place)));
    }
  }
  as_given.restore(result.tables.emplace_back(
      activity_table(request.printed, request, request.places, answers)));
  if (folder)
    result.plots = publish_answers(request, *folder, std::move(answers), as_given, options);
  return result;
}

}  // namespace eastsim::activity
