#include "theory/activity/command/threads.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <atomic>
#include <mutex>

#include "base/interruption.hpp"
#include "base/listener.hpp"
#include "base/out_of_memory.hpp"
#include "platform/supervisor.hpp"
#include "platform/thread_team.hpp"
#include "theory/activity/solvers.hpp"

namespace eastsim::activity {
namespace {

/// The points that are under way together may take half of the memory, and no more than this.
constexpr double kMostBytes = 3.5e9;
/// A command that is quicker prints its table and nothing else, like the other exact results.
constexpr double kQuietSeconds = 2;

/// The rough time that a point takes, in seconds.
double effort_at(const ActivityRequest& request, const ActivityPoint& point) {
  const Problem problem = request.problem_at(point);
  if (request.method_at(point) == "exact") return 1e-3 + 1e-7 * exact_bytes(problem);
  // The bond dimension is large only while s is near the transition, or below it.
  const double sites = problem.lattice.sites;
  const double nearness = problem.s > 0 ? 1 / (1 + 10 * problem.s * sites) : 1;
  return 1e-4 * sites * (1 + std::min(sites, 200.0) * nearness);
}

class SolverPool {
 public:
  SolverPool(const ActivityRequest& request, const std::vector<ActivityPoint>& points,
             const ThreadCounts& counts, Supervisor& supervisor)
      : request_(request),
        points_(points),
        solvers_(counts.solvers),
        supervisor_(supervisor),
        busy_(counts.solvers),
        team_(counts.threads, [this](unsigned member) { run(member); }) {}

  /// Whether every solver has ended, and every answer has been taken.
  bool is_over() {
    const std::lock_guard lock(mutex_);
    return busy_ == 0 && answers_.empty();
  }

  std::vector<std::pair<ActivityPoint, Answer>> take_answers() {
    const std::lock_guard lock(mutex_);
    return std::exchange(answers_, {});
  }

 private:
  void run(unsigned member) {
    if (member < solvers_) solve_points();
    team_.rest(member, [&] {
      const std::lock_guard lock(mutex_);
      resting_.push_back(member);
      if (member < solvers_) --busy_;
      if (busy_ != 0) return;
      for (const unsigned other : std::exchange(resting_, {})) team_.wake(other);
      supervisor_.wake();
    });
  }

  void solve_points() {
    const Interruption interruption(supervisor_.stop_flag());
    try {
      for (std::size_t index = next_++; index < points_.size() && !supervisor_.should_stop();
           index = next_++) {
        Answer answer = answer_at(request_, points_[index]);
        const std::lock_guard lock(mutex_);
        answers_.emplace_back(points_[index], std::move(answer));
        supervisor_.wake();
      }
    } catch (const Interrupted&) {
      return;
    } catch (const std::bad_alloc&) {
      supervisor_.fail(std::make_exception_ptr(OutOfMemory(
          solvers_ > 1 ? "out of memory; take --threads 1" : "out of memory; take fewer sites")));
    } catch (...) {
      supervisor_.fail(std::current_exception());
    }
  }

  const ActivityRequest& request_;
  const std::vector<ActivityPoint>& points_;
  const unsigned solvers_;
  Supervisor& supervisor_;
  std::atomic<std::size_t> next_ = 0;

  std::mutex mutex_;  ///< Guards the three members below it.
  unsigned busy_;
  std::vector<unsigned> resting_;
  std::vector<std::pair<ActivityPoint, Answer>> answers_;

  ThreadTeam team_;  ///< It comes last, because its threads use all the other members.
};

}  // namespace

ThreadCounts thread_counts(const ActivityRequest& request, const std::vector<ActivityPoint>& points,
                           unsigned threads_wanted, const Resources& resources) {
  double bytes = 1;
  for (const ActivityPoint& point : points) {
    if (request.method_at(point) == "exact" || request.may_fall_back(point))
      bytes = std::max(bytes, exact_bytes(request.problem_at(point)));
  }
  const unsigned threads = threads_wanted != 0 ? threads_wanted : resources.cores;
  const double that_fit = std::min(kMostBytes, resources.memory / 2) / bytes;
  return {threads, static_cast<unsigned>(std::clamp<double>(that_fit, 1, threads))};
}

void answer_on_threads(const ActivityRequest& request, std::vector<ActivityPoint> points,
                       const RunOptions& options,
                       const std::function<void(const ActivityPoint&, Answer)>& take) {
  if (points.empty()) return;
  const auto effort = [&](const ActivityPoint& point) { return effort_at(request, point); };
  // The long points go first, so that none is left to run alone at the end.
  std::ranges::stable_sort(points, std::greater(), effort);
  double total = 0;
  for (const ActivityPoint& point : points) total += effort(point);
  const ThreadCounts counts = thread_counts(request, points, options.threads, resources_of());

  // A time limit is for simulations, and a caller may pass the same options to both.
  RunOptions unlimited = options;
  unlimited.time_limit = 0;
  const Clock::time_point start = Clock::now();
  Supervisor supervisor(unlimited, start);
  SolverPool pool(request, points, counts, supervisor);

  RunProgress done{.replicas = points.size(), .counts_points = true};
  const auto attend = [&](bool /*was_woken*/) {
    for (auto& [point, answer] : pool.take_answers()) {
      done.share = std::min(1.0, done.share + effort(point) / total);
      ++done.replicas_done;
      take(point, std::move(answer));
    }
  };
  bool is_announced = false;
  const auto progress = [&]() -> std::optional<RunProgress> {
    if (seconds_since(start) < kQuietSeconds || pool.is_over()) return std::nullopt;
    if (!std::exchange(is_announced, true)) {
      tell(options.on_note, fmt::format("theory activity: {} point{} on {} thread{}", points.size(),
                                        points.size() == 1 ? "" : "s", counts.threads,
                                        counts.threads == 1 ? "" : "s"));
    }
    return done;
  };
  supervisor.watch({[&] { return pool.is_over(); }, attend, progress});
}

}  // namespace eastsim::activity
