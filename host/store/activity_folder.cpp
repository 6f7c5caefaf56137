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
constexpr int kSolverVersion = 1;

void check_model(const store::Folder& folder, const fs::path& file, Model model) {
  json kept = json::parse(read_file(file), nullptr, false);
  model.try_emplace("threshold", "1");
  if (kept.is_object()) kept.emplace("threshold", "1");
  for (const auto& [flag, value] : model) {
    if (!kept.is_object() || !kept.contains(flag) || !kept.at(flag).is_string()) {
      throw BadInput(
          fmt::format("--out {} has a damaged model.json; delete that file, and the points stay",
                      folder.name()));
    }
    if (kept.at(flag) == value) continue;
    throw BadInput(fmt::format("--out {} holds points with --{} {}, not {}; take a new folder",
                               folder.name(), flag, in_quotes(kept.at(flag).get<std::string>()),
                               in_quotes(value)));
  }
}

json json_of_answer(const Model& model, const ActivityPoint& point, const Answer& answer) {
  const Solution& solution = answer.solution;
  json record{{"eastsim", kVersion},     {"solver_version", kSolverVersion},
              {"model", model},          {"eps", point.eps},
              {"sites", point.size},     {point.s ? "s" : "s_c", answer.s},
              {"method", answer.method}, {"tolerance", answer.tolerance},
              {"bond", solution.bond},   {"variance", solution.variance}};
  if (point.s)
    record.update(
        {{"theta", solution.theta}, {"flips", solution.flips}, {"profile", solution.profile}});
  record["checksum"] = digest(record.dump());
  return record;
}

/// Returns nothing if the file is not as it was written.
std::optional<json> checked_point(const fs::path& file) {
  json record = json::parse(read_file(file), nullptr, false);
  if (!record.is_object() || !record.contains("checksum")) return std::nullopt;
  const json checksum = record.at("checksum");
  record.erase("checksum");
  return checksum == digest(record.dump()) ? std::optional(record) : std::nullopt;
}

std::pair<ActivityPoint, Answer> answer_in(const json& record) {
  const bool is_bias = record.contains("s");
  const double s = record.at(is_bias ? "s" : "s_c");
  return {{record.at("eps"), record.at("sites"), is_bias ? std::optional(s) : std::nullopt},
          {record.at("method"),
           record.at("tolerance"),
           s,
           {record.value("theta", kNone), record.value("flips", kNone), record.at("variance"),
            record.value("profile", std::vector<double>()), record.at("bond")}}};
}

}  // namespace

AnswerFolder::AnswerFolder(fs::path path, const ActivityRequest& request)
    : path_(std::move(path)), request_(request) {
  const store::Folder folder(path_);
  folder.reserve_for("theory activity");
  const store::Lock lock(folder.lock_file());
  lock.wait_for_manifest();
  const fs::path file = path_ / "model.json";
  if (fs::exists(file)) {
    check_model(folder, file, request.model);
  } else {
    write_file(file, json(request.model).dump(2) + '\n');
  }
  make_folder(path_ / "points");
  folder.remove_leftovers();
}

Answers AnswerFolder::read(std::vector<std::string>& warnings) const {
  Answers answers;
  for (const fs::directory_entry& file : fs::directory_iterator(path_ / "points")) {
    std::error_code ignored;
    if (is_abandoned(file)) fs::remove(file, ignored);
    if (!file.path().filename().string().starts_with("eps=") || file.path().extension() != ".json")
      continue;
    const std::optional<json> record = checked_point(file);
    if (!record) {
      warnings.push_back(in_quotes(file.path().string()) + " is damaged, and is left out");
      continue;
    }
    if (record->at("solver_version") != kSolverVersion ||
        record->at("model") != json(request_.model))
      continue;
    auto [point, answer] = answer_in(*record);
    if (file == file_of(point) && answer.method == request_.method_at(point) &&
        answer.tolerance <= request_.accuracy.tolerance &&
        answer.solution.bond <= request_.accuracy.max_bond) {
      answers.emplace(point, std::move(answer));
    }
  }
  return answers;
}

void AnswerFolder::keep(const ActivityPoint& point, const Answer& answer) const {
  write_file(file_of(point), json_of_answer(request_.model, point, answer).dump() + '\n');
}

fs::path AnswerFolder::file_of(const ActivityPoint& point) const {
  return path_ / "points" /
         fmt::format("eps={},sites={},{}.json", number_text(point.eps), point.size,
                     point.s ? "s=" + number_text(*point.s) : "transition");
}

}  // namespace eastsim::activity
