#include "store/activity_folder.hpp"

#include <fmt/format.h>

#include <nlohmann/json.hpp>

#include "base/version.hpp"
#include "store/folder.hpp"
#include "store/lock.hpp"

namespace eastsim::activity {
namespace {

using nlohmann::json;
using Model = std::map<std::string, std::string>;

/// This rises when a solver's answers are corrected. The points of any other version are computed
/// again.
constexpr int kSolverVersion = 2;

/// The method of a request that takes answers of either. No command can ask for it.
constexpr const char* kAnyMethod = "any";

BadInput damaged_model(const store::Folder& folder) {
  return BadInput(fmt::format(
      "{} has a damaged model.json; delete that file and run the command again, which keeps the "
      "points",
      folder.name()));
}

void check_model(const store::Folder& folder, const fs::path& file, Model model) {
  json kept = json::parse(read_file(file), nullptr, false);
  model.try_emplace("threshold", "1");
  if (kept.is_object()) kept.emplace("threshold", "1");
  for (const char* flag : {"rule", "graph"}) {
    if (!kept.is_object() || !kept.contains("boundary") ||
        kept.contains(flag) == model.contains(flag))
      continue;
    throw BadInput(fmt::format("--out {} holds points {} --{}; take a new folder", folder.name(),
                               kept.contains(flag) ? "with another" : "without this", flag));
  }
  for (const auto& [flag, value] : model) {
    if (!kept.is_object() || !kept.contains(flag) || !kept.at(flag).is_string()) {
      throw damaged_model(folder);
    }
    if (kept.at(flag) == value) continue;
    throw BadInput(fmt::format("--out {} holds points with --{} {}, not {}; take a new folder",
                               folder.name(), flag, in_quotes(kept.at(flag).get<std::string>()),
                               in_quotes(value)));
  }
}

/// The settings that model.json stands for, with no points and the widest limits.
Settings settings_of_model(const store::Folder& folder) {
  const json model = json::parse(read_file(folder.path() / "model.json"), nullptr, false);
  Settings settings{{{"eps", {1}},
                     {"sites", {1}},
                     {"tolerance", {kLoosestTolerance}},
                     {"max-bond", {kLargestBond}}}};
  try {
    for (const auto& [flag, value] : model.get<Model>()) {
      if (flag == "boundary" || flag == "facilitation" || flag == "rule" || flag == "graph") {
        settings.words[flag] = value;
      } else {
        settings.numbers[flag] = {std::stod(value)};
      }
    }
    settings = validated(activity_parameters(), settings);
  } catch (const std::exception&) {
    throw damaged_model(folder);
  }
  settings.numbers["eps"] = settings.numbers["bias"] = {};
  settings.words["method"] = kAnyMethod;
  return settings;
}

void write_record(const fs::path& file, json record) {
  record["eastsim"] = kVersion;
  record["checksum"] = digest(record.dump());
  write_file(file, record.dump() + '\n');
}

/// Returns nothing if the file is not as it was written.
std::optional<json> read_record(const fs::path& file) {
  json record = json::parse(read_file(file), nullptr, false);
  if (!record.is_object() || !record.contains("checksum")) return std::nullopt;
  const json checksum = record.at("checksum");
  record.erase("checksum");
  return checksum == digest(record.dump()) ? std::optional(record) : std::nullopt;
}

json json_of_answer(const Model& model, const ActivityPoint& point, const Answer& answer) {
  const Solution& solution = answer.solution;
  json record{{"solver_version", kSolverVersion},
              {"model", model},
              {"eps", point.eps},
              {"sites", point.size},
              {point.s ? "s" : "s_c", answer.s},
              {"method", answer.method},
              {"tolerance", answer.tolerance},
              {"bond", solution.bond},
              {"variance", solution.variance}};
  if (point.s) {
    record.update({{"theta", solution.theta},
                   {"flips", solution.flips},
                   {"rate", solution.rate},
                   {"profile", solution.profile}});
  }
  if (!answer.is_whole()) record["shortfall"] = answer.shortfall;
  return record;
}

std::pair<ActivityPoint, Answer> answer_in(const json& record) {
  // JSON writes a missing value as null.
  const auto value = [&](const char* name) {
    return record.contains(name) && record.at(name).is_number() ? record.at(name).get<double>()
                                                                : kNone;
  };
  const bool is_bias = record.contains("s");
  const double s = value(is_bias ? "s" : "s_c");
  return {{record.at("eps"), record.at("sites"), is_bias ? std::optional(s) : std::nullopt},
          {record.at("method"),
           record.at("tolerance"),
           s,
           {value("theta"), value("flips"), value("variance"), value("rate"),
            record.value("profile", std::vector<double>()), record.at("bond")},
           record.value("shortfall", "")}};
}

bool serves(const ActivityRequest& request, const ActivityPoint& point, const Answer& answer) {
  const bool has_method = request.method == kAnyMethod ||
                          answer.method == request.method_at(point) ||
                          (answer.method == "exact" && request.may_fall_back(point));
  return has_method && answer.tolerance <= request.accuracy.tolerance &&
         answer.solution.bond <= request.accuracy.max_bond;
}

/// The files of answers in one subfolder, which need not exist.
std::vector<fs::path> answer_files(const fs::path& folder) {
  std::vector<fs::path> files = entries_of(folder);
  std::erase_if(files, [](const fs::path& file) {
    return !file.filename().string().starts_with("eps=") || file.extension() != ".json";
  });
  return files;
}

}  // namespace

bool AnswerFolder::exists() const {
  return store::Folder(path_).reserved_for() == kActivityCommand;
}

void AnswerFolder::open_for(const ActivityRequest& request, const Settings& settings) const {
  const store::Folder folder(path_);
  folder.reserve_for(kActivityCommand);
  const store::Lock lock(folder.lock_file());
  lock.wait_for_manifest();
  const fs::path file = path_ / "model.json";
  if (fs::exists(file)) {
    check_model(folder, file, request.model);
  } else {
    write_file(file, json(request.model).dump(2) + '\n');
  }
  write_record(
      path_ / "command.json",
      {{"numbers", settings.numbers}, {"words", settings.words}, {"as_given", request.given}});
  for (const char* subfolder : {"points", "unresolved"}) make_folder(path_ / subfolder);
  for (const char* subfolder : {".", "points", "unresolved"}) remove_abandoned(path_ / subfolder);
}

ActivityRequest AnswerFolder::last_request() const {
  const fs::path file = path_ / "command.json";
  const std::optional<json> record = fs::exists(file) ? read_record(file) : std::nullopt;
  if (!record) return ActivityRequest(settings_of_model(store::Folder(path_)));
  return ActivityRequest({record->at("numbers"), record->at("words")}, record->at("as_given"));
}

KeptAnswers AnswerFolder::read(const ActivityRequest& request) const {
  KeptAnswers kept;
  // A whole answer comes first, and so hides a failure at the same point.
  for (const char* subfolder : {"points", "unresolved"}) {
    for (const fs::path& file : answer_files(path_ / subfolder)) {
      std::optional<json> record;
      try {
        record = read_record(file);
      } catch (const std::system_error&) {
        // Another command may have replaced the answer since it was listed.
        if (fs::exists(file)) throw;
        continue;
      }
      if (!record) {
        kept.warnings.push_back(in_quotes(file.string()) + " is damaged, and is left out");
        continue;
      }
      if (record->at("model") != json(request.model)) continue;
      auto [point, answer] = answer_in(*record);
      if (file != file_of(point, answer.is_whole()) || !serves(request, point, answer)) continue;
      const bool is_current = record->at("solver_version") == kSolverVersion;
      (is_current ? kept.current : kept.outdated).emplace(point, std::move(answer));
    }
  }
  std::erase_if(kept.outdated, [&](const auto& old) { return kept.current.contains(old.first); });
  return kept;
}

void AnswerFolder::keep(const ActivityRequest& request, const ActivityPoint& point,
                        const Answer& answer) const {
  const fs::path file = file_of(point, answer.is_whole());
  make_folder(file.parent_path());
  write_record(file, json_of_answer(request.model, point, answer));
  std::error_code ignored;
  if (answer.is_whole()) fs::remove(file_of(point, false), ignored);
}

fs::path AnswerFolder::file_of(const ActivityPoint& point, bool is_whole) const {
  return path_ / (is_whole ? "points" : "unresolved") /
         fmt::format("eps={},sites={},{}.json", number_text(point.eps), point.size,
                     point.s ? "s=" + number_text(*point.s) : "transition");
}

}  // namespace eastsim::activity
