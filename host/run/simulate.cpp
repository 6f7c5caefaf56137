#include "run/simulate.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <set>

#include "base/out_of_memory.hpp"
#include "engines/registry.hpp"
#include "model/model_names.hpp"
#include "plan/terms.hpp"
#include "run/announcement.hpp"
#include "run/disk_room.hpp"
#include "run/preparation.hpp"
#include "run/results.hpp"
#include "run/schedule/rounds.hpp"
#include "store/claim.hpp"
#include "store/timing.hpp"

namespace eastsim {
namespace {

/// One rank's part in a simulation. All ranks make the same calls.
class Simulation {
 public:
  Simulation(const Request& request, const RunOptions& options, Cluster& cluster)
      : request_(request), options_(options), cluster_(cluster), folder_(options.out) {}

  Result run() {
    const Clock::time_point start = Clock::now();
    const Plan asked = agree_on_run(cluster_, request_, options_, false);
    cluster_.together([&] { shard_ = shard_of(options_); });
    hardware_ = hardware_for(asked, options_, cluster_, false);
    on_first_rank([&] { open_folder(); });
    cluster_.together([&] {
      if (!fs::exists(folder_.manifest()))
        throw std::runtime_error(folder_.name() + " is not on a file system that all ranks share");
      if (!is_first_rank()) take_plan(work_for(request_, options_));
    });
    const RunContext context{folder_, points_, request_.seed, options_.checkpoint_every};
    WorkOutcome worked;
    try {
      worked = work_in_rounds(
          context, [&] { return missing(); }, hardware_, options_, cluster_, start);
    } catch (const std::exception&) {
      publish_what_is_finished();
      throw;
    }
    Result result;
    on_first_rank([&] {
      report_timing(worked, seconds_since(start));
      result = publish();
      result.shares = worked.shares;
    });
    cluster_.together([&] { throw_first_of(worked.failures); });
    result.complete = cluster_.gather(worked.is_complete ? "complete" : "").front() == "complete";
    return result;
  }

 private:
  [[nodiscard]] bool is_first_rank() const { return cluster_.in_world().index == 0; }
  [[nodiscard]] unsigned all_threads() const {
    return hardware_.threads * cluster_.in_world().count;
  }
  [[nodiscard]] std::vector<MissingReplicas> missing() const {
    return find_missing(folder_, plan_, points_, shard_);
  }
  [[nodiscard]] Forecast cost() const {
    return forecast(plan_, points_, missing(), all_threads(), options_);
  }

  void on_first_rank(const std::function<void()>& step) {
    cluster_.together([&] {
      if (is_first_rank()) step();
    });
  }

  void take_plan(Plan plan) {
    plan_ = std::move(plan);
    points_ = points_of(plan_, request_.seed);
    hardware_ = fit_for(points_, hardware_, cluster_.on_node());
  }

  void open_folder() {
    // Unlike work_for(), this refuses a request that names no folder.
    plan_ = continuing(stored_plan(folder_), request_, options_).work;
    points_ = points_of(plan_, request_.seed);
    check_room(plan_, cost(), options_);
    Plan work;
    claim_.emplace(folder_, shard_, [&](const std::optional<Plan>& stored) {
      Continuation next = continuing(stored, request_, options_);
      work = std::move(next.work);
      return std::move(next.folder);
    });
    take_plan(std::move(work));
    for (const Point& point : points_) {
      folder_.batches(point.name, request_.seed).prepare();
      folder_.checkpoints(point.name, request_.seed).prepare();
    }
    set_aside_damage(folder_, plan_, points_, shard_, options_.on_warning);
    const Forecast estimate = cost();
    announce(heading_of(plan_, points_, hardware_, cluster_.in_world().count), hardware_, estimate,
             shortcut_text(request_, estimate, all_threads(), options_), options_);
    if (const std::string others = points_left_out(claim_->plan(), plan_); !others.empty()) {
      tell(options_.on_note, "The folder also holds " + others +
                                 ". Those data are kept as they are, and stay in the tables.");
    }
    advise(request_, plan_, points_, options_);
  }

  void report_timing(const WorkOutcome& worked, double seconds) const {
    if (worked.done.events == 0 && worked.done.replicas == 0) return;
    store::Timing timing{seconds, static_cast<double>(worked.done.events), worked.done.flips, 1};
    try {
      store::record_timing(folder_, timing, hardware_.description());
    } catch (const std::system_error& error) {
      tell(options_.on_warning, error.what());
    }
    // Flips are counted as replicas finish, so they match the time only if none was left or taken
    // over.
    if (!worked.is_complete || worked.done.work_resumed > 0) timing.flips = kNone;
    tell(options_.on_note, store::timing_text(timing));
  }

  Result publish() {
    if (claim_->release()) return publish_run(options_);
    tell(options_.on_note, "other shards are at work, and the last of them will write the tables");
    return {};
  }

  void publish_what_is_finished() {
    const auto has_data = [&](const Point& point) {
      return !folder_.batches(point.name, request_.seed).ranges().empty();
    };
    try {
      if (is_first_rank() && std::ranges::any_of(points_, has_data)) publish();
    } catch (const std::exception&) {
      // The failure of the run is the one that explains this one.
    }
  }

  void throw_first_of(const std::vector<PointFailure>& failures) const {
    if (failures.empty()) return;
    std::set<std::uint32_t> failed;
    for (const PointFailure& failure : failures) failed.insert(failure.point);
    const Point& point = points_[failures.front().point];
    const auto text = [&](const std::string& cause) {
      return terms_of(plan_).reworded(
          fmt::format("{}{} failed, and the tables in {} hold all that is finished: {}", point.name,
                      failed.size() > 1 ? fmt::format(" and {} more", failed.size() - 1) : "",
                      folder_.name(), cause));
    };
    if (!failures.front().cause.empty()) throw std::runtime_error(text(failures.front().cause));
    const auto& large = engine_named(point.setup.method_at(0).engine).large_replicas;
    throw OutOfMemory(
        text("out of memory; " +
             (hardware_.cpu_workers() > 1 ? "the same command with fewer --threads continues"
              : large                     ? large->advice
              : has(plan_.settings(), "sites")
                  ? with_advice_for_graph("take a smaller --sites, or a machine with more",
                                          plan_.settings())
                  : "take a machine with more")));
  }

  const Request& request_;
  const RunOptions& options_;
  Cluster& cluster_;
  store::Folder folder_;
  ShardIndex shard_;
  Hardware hardware_;
  Plan plan_;  ///< What this command computes. The folder may hold more points.
  std::vector<Point> points_;
  std::optional<FolderClaim> claim_;
};

}  // namespace

Result simulate(const Request& request, const RunOptions& options, Cluster& cluster) {
  const EpsTerms terms(given_values(request.settings));
  const RunOptions rewording = terms.rewording(options);
  return terms.with_reworded_errors([&] { return Simulation(request, rewording, cluster).run(); });
}

}  // namespace eastsim
