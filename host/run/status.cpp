#include "run/status.hpp"

#include <fmt/format.h>

#include "base/row.hpp"
#include "store/files/seal.hpp"
#include "store/inventory.hpp"
#include "store/lock.hpp"

namespace eastsim {
namespace {

using store::Range;

constexpr std::uintmax_t kMostBytesRead = 256 << 20;
constexpr std::size_t kMostRangesShown = 4;

std::uint64_t replicas_in(const std::vector<Range>& ranges) {
  std::uint64_t replicas = 0;
  for (const Range& range : ranges) replicas += range.size();
  return replicas;
}

std::string ranges_text(const std::vector<Range>& ranges) {
  std::string text;
  for (std::size_t i = 0; i < std::min(ranges.size(), kMostRangesShown); ++i) {
    text += fmt::format("{}{}..{}", i == 0 ? "" : " ", ranges[i].first, ranges[i].end - 1);
  }
  return text + (ranges.size() > kMostRangesShown ? " and more" : "");
}

class Inspector {
 public:
  explicit Inspector(Status& status) : status_(status) {}

  std::vector<Range> sound_ranges(const store::FileSeries& series, const Setup& setup) {
    std::vector<Range> ranges = series.ranges();
    std::erase_if(ranges, [&](const Range& range) { return !is_sound(series, range, setup); });
    return ranges;
  }

 private:
  bool is_sound(const store::FileSeries& series, const Range& range, const Setup& setup) {
    const fs::path path = series.path(range);
    try {
      bytes_ += fs::file_size(path);
      status_.checksums_read = bytes_ <= kMostBytesRead;
      if (status_.checksums_read) {
        series.check(range, setup);
      } else {
        store::check_seal(path, setup.fingerprint);
      }
      return true;
    } catch (const store::InvalidFile& damage) {
      status_.damage.emplace_back(damage.what());
    } catch (const std::system_error&) {
      // A run that is going removes checkpoints.
      if (fs::exists(path)) throw;
    }
    return false;
  }

  Status& status_;
  std::uintmax_t bytes_ = 0;
};

}  // namespace

Status status_of(const fs::path& run) {
  const store::Folder folder(run);
  Status status{
      read_plan(folder),
      {"status",
       {"point", "seed", "replicas", "done", "missing", "checkpointed", "missing_ranges"}}};
  status.running = store::Lock::is_claimed(folder.lock_file());
  status.checksums_read = true;
  Inspector inspector(status);
  for (const auto& entry : status.plan.replicas) {
    const std::uint64_t seed = entry.first;
    for (const Point& point : points_of(status.plan, seed)) {
      const std::uint64_t replicas = status.plan.replicas_of(seed, point.name);
      if (replicas == 0) continue;
      const std::vector<Range> missing = gaps(
          {0, replicas}, inspector.sound_ranges(folder.batches(point.name, seed), point.setup));
      const std::vector<Range> saved =
          inspector.sound_ranges(folder.checkpoints(point.name, seed), point.setup);
      std::uint64_t checkpointed = 0;
      for (const Range& gap : missing) checkpointed += gap.size() - replicas_in(gaps(gap, saved));
      add_row(status.points, {{"point", point.name},
                              {"seed", std::to_string(seed)},
                              {"replicas", replicas},
                              {"done", replicas - replicas_in(missing)},
                              {"missing", replicas_in(missing)},
                              {"checkpointed", checkpointed},
                              {"missing_ranges", ranges_text(missing)}});
    }
  }
  return status;
}

}  // namespace eastsim
