// The records of one level on the card, until Thrust has packed them.
#include <algorithm>

#include "cuda/replay/compaction.hpp"
#include "cuda/replay/phase.hpp"
#include "replay/keys.hpp"
#include "replay/level.hpp"

namespace eastsim::gpu {
namespace {

using RecordTask = ReplayTask<core::Recording>;

replay::Record record_of(const RecordTask& task) {
  if (task.is_new) return {};
  const auto& [job, storage, progress] = task.errand;
  const bool is_done = task.halt == core::Halt::done;
  replay::Record record{progress,
                        is_done ? 1U : 0U,
                        is_done ? replay::OwnedStacks() : download(task.stacks),
                        std::vector<core::Hit>(job.widths.count),
                        std::vector<core::Entry>(progress.entries),
                        std::vector<std::uint64_t>(progress.spins)};
  record.stacks.state = task.stacks.state;
  copy_down(record.hits.data(), storage.hits, std::min(progress.hits, job.widths.count));
  copy_down(record.entries.data(), storage.entries, progress.entries);
  copy_down(record.spins.data(), storage.spins, progress.spins);
  return record;
}

/// `roomy` may have room to spare.
bool holds_the_same(const replay::Record& roomy, const replay::Record& exact) {
  return roomy.progress == exact.progress && roomy.hits == exact.hits &&
         std::equal(exact.entries.begin(), exact.entries.end(), roomy.entries.begin()) &&
         std::equal(exact.spins.begin(), exact.spins.end(), roomy.spins.begin());
}

class RecordingPhase final : public Phase {
 public:
  RecordingPhase(Replica& replica, CardLibrary& library, const ReplayTuning& tuning,
                 const replay::NextLevel& level)
      : replica_(replica),
        library_(library),
        tuning_(tuning),
        job_(level.job),
        blank_(blank_record()),
        // Some eight chunks hold the records as they begin.
        arena_(tuning.shares_allocations ? level.records * blank_.entries.size() * 4 : 0) {
    const std::vector<replay::Record>& saved = replay::State::of(replica).records;
    for (const replay::Record& record : saved) {
      tasks_.push_back(place(tasks_.size(), with_room(record)));
      counted_ += record.stacks.state.draws;
    }
    begin_records(level.records);
  }

  void enlist(Roll& roll) override { enlist_unfinished(std::span(tasks_), roll); }

  [[nodiscard]] Witness witness(std::size_t index) const override {
    const RecordTask& task = tasks_[index];
    return witness_of(task, [this, &task, record = record_of(task)]() mutable {
      const auto leg = [&](std::uint64_t pause_at) {
        return cpu::record_leg(library_.on_host(), task.key, job_, record,
                               tuning_.machine.stack_size, pause_at);
      };
      return arrives_at(task, record.stacks, leg) && holds_the_same(record, record_of(task));
    });
  }

  bool tend() override {
    for (std::size_t i = 0; i < tasks_.size(); ++i) {
      if (tasks_[i].halt == core::Halt::no_room)
        tasks_[i] = place(i, with_room(record_of(tasks_[i])));
    }
    if (std::ranges::any_of(tasks_,
                            [](const RecordTask& task) { return task.halt != core::Halt::done; }))
      return false;
    const std::vector<replay::Summary> summaries = summarise();
    begin_records(replay::records_needed(summaries));
    if (tasks_.size() != summaries.size()) return false;
    make_level(replay::outline_of(summaries, job_, replica_.setup->eps));
    return true;
  }

  void copy_back() override {
    std::vector<replay::Record> records;
    records.reserve(tasks_.size());
    for (const RecordTask& task : tasks_) records.push_back(record_of(task));
    replay::State::of(replica_).records = std::move(records);
    count_draws();
  }

  [[nodiscard]] std::uint64_t draws_away() const override {
    std::uint64_t draws = 0;
    for (const RecordTask& task : tasks_) draws += task.stacks.state.draws;
    return draws - counted_;
  }

 private:
  [[nodiscard]] replay::Record with_room(replay::Record record) const {
    if (record.is_done == 0)
      record.make_room(job_, library_.on_host().room, tuning_.machine.stack_size);
    return record;
  }

  /// To grow is dear, so it has room for more than the records of the level below have needed.
  [[nodiscard]] replay::Record blank_record() const {
    const std::vector<replay::LevelTables>& levels = replay::State::of(replica_).levels;
    if (levels.empty()) return with_room({});
    const replay::LevelTables& below = levels.back();
    const auto with_foresight = [&](std::size_t need) {
      return static_cast<std::uint32_t>(tuning_.foresight * static_cast<double>(need));
    };
    replay::Record record;
    record.make_room(job_, library_.on_host().room,
                     tuning_.machine.stack_size + with_foresight(below.facts.largest_hit));
    const std::size_t entries = with_foresight(below.entries.size() / below.view().records);
    record.entries.resize(std::max(record.entries.size(), record.stacks.entries.size() + entries));
    return record;
  }

  /// With as much room as it has on the host.
  RecordTask place(std::size_t index, const replay::Record& record) {
    const core::RecordStorage storage{arena_.take<core::Hit>(record.hits.size()),
                                      arena_.take<core::Entry>(record.entries.size()),
                                      arena_.take<std::uint64_t>(record.spins.size()),
                                      static_cast<std::uint32_t>(record.entries.size()),
                                      static_cast<std::uint32_t>(record.spins.size())};
    copy_up(storage.hits, record.hits.data(), record.progress.hits);
    copy_up(storage.entries, record.entries.data(), record.progress.entries);
    copy_up(storage.spins, record.spins.data(), record.progress.spins);
    RecordTask task =
        make_task(library_.on_card(), replay::record_key(replica_, index),
                  core::Recording{job_, storage, record.progress}, record.stacks, arena_);
    if (record.is_done != 0) task.halt = core::Halt::done;
    return task;
  }

  void begin_records(std::size_t until) {
    while (tasks_.size() < until) tasks_.push_back(place(tasks_.size(), blank_));
  }

  void count_draws() {
    const std::uint64_t draws = draws_away();
    replay::count_draws(replica_, draws);
    counted_ += draws;
  }

  [[nodiscard]] Buffer<RecordToPack> to_pack(const std::vector<core::Packing>& packings) const {
    std::vector<RecordToPack> records;
    records.reserve(tasks_.size());
    for (const RecordTask& task : tasks_)
      records.push_back({task.errand.storage, packings[records.size()]});
    return Buffer(records);
  }

  [[nodiscard]] std::vector<replay::Summary> summarise() const {
    Buffer<core::Hit> last_hits(tasks_.size());
    pack(to_pack(std::vector(tasks_.size(), core::Packing{0, 0, 0, 1})), job_.widths.count - 1,
         last_hits);
    std::vector<replay::Summary> summaries;
    for (const core::Hit& hit : last_hits.download())
      summaries.push_back({tasks_[summaries.size()].errand.progress, hit});
    return summaries;
  }

  void make_level(const replay::Outline& outline) {
    const Buffer<RecordToPack> records = to_pack(outline.packings);
    PackedLevel packed{Buffer<core::Hit>(tasks_.size() * job_.widths.count),
                       Buffer<core::Entry>(outline.packings.back().entries),
                       Buffer<std::uint64_t>(outline.packings.back().spins + 1)};
    pack(records, 0, packed.hits);
    pack(records, packed.entries);
    pack(records, packed.spins);
    replay::LevelTables level;
    level.hits = packed.hits.download();
    level.entries = packed.entries.download();
    level.spins = packed.spins.download();
    level.spins.pop_back();
    check_packing(outline, level);
    replay::index_level(outline, level);
    count_draws();
    replay::add_level(replica_, std::move(level));
    library_.keep(std::move(packed));
  }

  /// The last record, and so many others, which differ from replica to replica.
  void check_packing(const replay::Outline& outline, const replay::LevelTables& level) const {
    constexpr std::size_t kChecked = 4;
    const std::size_t stride = (tasks_.size() + kChecked - 1) / kChecked;
    const auto check = [&](std::size_t index) {
      if (!replay::is_packed_in(level, outline, index, record_of(tasks_[index])))
        throw WrongResults("a level that it has packed differs from its records");
    };
    for (std::size_t i = replica_.progress.replica % stride; i < tasks_.size(); i += stride)
      check(i);
    check(tasks_.size() - 1);
  }

  Replica& replica_;
  CardLibrary& library_;
  const ReplayTuning& tuning_;
  core::LevelJob job_;
  replay::Record blank_;
  Arena arena_;
  std::vector<RecordTask> tasks_;
  std::uint64_t counted_ = 0;  ///< draws
};

}  // namespace

std::unique_ptr<Phase> recording_phase(Replica& replica, CardLibrary& library,
                                       const ReplayTuning& tuning, const replay::NextLevel& level) {
  return std::make_unique<RecordingPhase>(replica, library, tuning, level);
}

}  // namespace eastsim::gpu
