#include "theory/activity/command/threads.hpp"

#include <fmt/format.h>

#include <chrono>
#include <condition_variable>
#include <mutex>

#include "base/interruption.hpp"
#include "platform/binding.hpp"
#include "platform/thread_team.hpp"
#include "store/inventory.hpp"
#include "theory/activity/solvers.hpp"

namespace eastsim::activity {
namespace {

/// For the places that are under way together. Threads beyond that help with their products.
constexpr double kMostBytes = 3.5e9;

/// Roughly, in seconds.
double effort_at(const ActivityRequest& request, const ActivityPoint& point) {
  const Problem problem = request.problem_at(point);
  if (request.method_at(point) == "exact") return 1e-3 + 1e-7 * exact_bytes(problem);
  // The bond dimension is large only while s is near the transition, or below it.
  const double sites = problem.lattice.sites;
  const double nearness = problem.s > 0 ? 1 / (1 + 10 * problem.s * sites) : 1;
  return 1e-4 * sites * (1 + std::min(sites, 200.0) * nearness);
}

class Solvers {
 public:
  /// The first `takers` threads take places.
  Solvers(const ActivityRequest& request, const std::vector<ActivityPoint>& points,
          unsigned threads, unsigned takers)
      : request_(request),
        points_(points),
        takers_(takers),
        busy_(takers),
        team_(threads, [this](unsigned member) { run(member); }) {}
  Solvers(const Solvers&) = delete;
  Solvers& operator=(const Solvers&) = delete;
  ~Solvers() { stop(); }

  void stop() { stop_ = true; }

  struct News {
    std::vector<std::pair<ActivityPoint, Answer>> answers;
    std::exception_ptr failure;
    bool is_over = false;
  };
  /// Waits a moment for any.
  News news() {
    std::unique_lock lock(mutex_);
    changed_.wait_for(lock, std::chrono::milliseconds(100),
                      [&] { return busy_ == 0 || !answers_.empty(); });
    return {std::exchange(answers_, {}), failure_, busy_ == 0};
  }

 private:
  void run(unsigned member) {
    if (member < takers_) take_points();
    team_.rest(member, [&] {
      const std::lock_guard lock(mutex_);
      resting_.push_back(member);
      if (member < takers_) --busy_;
      if (busy_ != 0) return;
      for (const unsigned other : std::exchange(resting_, {})) team_.wake(other);
      changed_.notify_one();
    });
  }

  void take_points() {
    const Interruption interruption(stop_);
    try {
      for (std::size_t index = next_++; index < points_.size() && !stop_; index = next_++) {
        Answer answer = answer_at(request_, points_[index]);
        const std::lock_guard lock(mutex_);
        answers_.emplace_back(points_[index], std::move(answer));
        changed_.notify_one();
      }
    } catch (const Interrupted&) {
      return;
    } catch (...) {
      const std::lock_guard lock(mutex_);
      failure_ = std::current_exception();
      stop();
    }
  }

  const ActivityRequest& request_;
  const std::vector<ActivityPoint>& points_;
  const unsigned takers_;
  std::atomic<std::size_t> next_ = 0;
  std::atomic<bool> stop_ = false;
  std::mutex mutex_;  ///< for the four after it
  unsigned busy_;
  std::vector<unsigned> resting_;
  std::vector<std::pair<ActivityPoint, Answer>> answers_;
  std::exception_ptr failure_;
  std::condition_variable changed_;
  ThreadTeam team_;  ///< last, since its threads use all the rest
};

}  // namespace

void answer_on_threads(const ActivityRequest& request, std::vector<ActivityPoint> points,
                       const RunOptions& options,
                       const std::function<void(const ActivityPoint&, Answer)>& take) {
  if (points.empty()) return;
  const auto effort = [&](const ActivityPoint& point) { return effort_at(request, point); };
  // The long ones first, so that none is left to run alone at the end.
  std::ranges::stable_sort(points, std::greater(), effort);
  double total = 0;
  double bytes = 1;
  for (const ActivityPoint& point : points) {
    total += effort(point);
    if (request.method_at(point) == "exact")
      bytes = std::max(bytes, exact_bytes(request.problem_at(point)));
  }
  const unsigned threads = options.threads != 0 ? options.threads : bound_cores();
  const auto takers = static_cast<unsigned>(std::clamp<double>(kMostBytes / bytes, 1, threads));

  const auto start = std::chrono::steady_clock::now();
  RunProgress progress{.replicas = points.size(), .counts_points = true};
  Solvers solvers(request, points, threads, takers);
  for (bool is_announced = false;;) {
    if (options.stop != nullptr && *options.stop) solvers.stop();
    Solvers::News news = solvers.news();
    for (auto& [point, answer] : news.answers) {
      progress.share = std::min(1.0, progress.share + effort(point) / total);
      ++progress.replicas_done;
      take(point, std::move(answer));
    }
    if (news.is_over && news.failure) std::rethrow_exception(news.failure);
    if (news.is_over) return;
    progress.seconds =
        std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
    // A quick command prints its table and nothing else, like the other exact results.
    if (progress.seconds < 2) continue;
    if (!std::exchange(is_announced, true)) {
      tell(options.on_note,
           fmt::format("theory activity: {} point{} on {} thread{}", points.size(),
                       points.size() == 1 ? "" : "s", threads, threads == 1 ? "" : "s"));
    }
    if (options.on_progress) options.on_progress(progress);
  }
}

}  // namespace eastsim::activity
