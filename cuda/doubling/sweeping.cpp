#include "cuda/doubling/sweeping.hpp"

#include <utility>

#include "engines/doubling/work.hpp"
#include "platform/shared_loop.hpp"

namespace eastsim::doubling::device {
namespace {

Span span_of(const Participant& one) {
  return one.round.span(one.library, one.resident->recipe.resolution);
}

/// Gives each task its place for the sizes and the draws, calls `count`, and returns the totals.
template <class Task, class Count>
std::vector<Totals> counted(TaskKernel<Task> kernel, TaskTable<Task>& table, Launcher& launcher,
                            Count count) {
  std::size_t items = 0;
  for (const Task& task : table.tasks) items += task.tiling.items;
  std::uint64_t* const numbers = launcher.numbers_to_scan(2 * items);
  for (;;) {
    std::uint64_t* next = numbers;
    Totals* on_device = launcher.fresh_totals(table.tasks.size());
    for (Task& task : table.tasks) {
      task.output = {next, next + task.tiling.items, on_device++};
      next += std::size_t{2} * task.tiling.items;
    }
    table.upload();
    count();
    launcher.scan(numbers, 2 * items);
    launcher.launch(kernel, table, SpanPass::total);
    std::vector<Totals> totals = launcher.download_totals(table.tasks.size());
    if (!launcher.enlarges_rooms(totals)) return totals;
  }
}

void take_samples(std::span<Resident* const> due, unsigned threads) {
  for (Resident* resident : due) resident->download_chain(resident->state().chain);
  share_loop(due.size(), threads, [&](std::size_t i) {
    Chain& chain = due[i]->state().chain;
    chain.take_sample(due[i]->replica);
    chain.up.clear();
    chain.passed.clear();
  });
}

}  // namespace

void Sweeping::sweep_chains(std::span<Participant* const> all, Launcher& launcher,
                            unsigned threads) {
  std::size_t spins = 0;
  for (const Participant* one : all) spins += one->resident->lists.spins.size + 1;
  ends_.reserve(spins);
  overlaps_.reserve(spins + 1);

  chains_.tasks.clear();
  std::size_t first = 0;
  for (const Participant* one : all) {
    const SweptLists& lists = one->resident->lists;
    const auto up = static_cast<std::uint32_t>(lists.spins.size);
    chains_.tasks.push_back(
        {.tiling = {up + 1},
         .span = span_of(*one),
         .before = {one->resident->extent, lists.spins.data(), up, lists.passed.data(),
                    static_cast<std::uint32_t>(lists.passed.size)},
         .ends = ends_.data() + first,
         .overlaps = overlaps_.data() + first,
         .output = {}});
    first += up + 1;
  }
  const std::vector<Totals> totals = counted(chain_kernel(), chains_, launcher, [&] {
    overlaps_.assign_zeros(spins);
    launcher.launch_in_rooms(chain_kernel(), chains_, SpanPass::count);
    launcher.scan(overlaps_.data(), spins);
    launcher.launch(chain_kernel(), chains_, SpanPass::choose);
  });

  for (std::size_t i = 0; i < all.size(); ++i) {
    SweptLists& after = all[i]->resident->spare_lists;
    after.spins.resize(totals[i].spins);
    after.passed.resize(totals[i].others);
    chains_.tasks[i].output.spins = after.spins.data();
    chains_.tasks[i].passed = after.passed.data();
  }
  chains_.upload();
  launcher.launch_in_rooms(chain_kernel(), chains_, SpanPass::write);

  std::vector<Resident*> due;
  for (std::size_t i = 0; i < all.size(); ++i) {
    Resident& resident = *all[i]->resident;
    std::swap(resident.lists, resident.spare_lists);
    if (all[i]->round.end_span(chains_.tasks[i].span, totals[i].draws, 0)) due.push_back(&resident);
  }
  take_samples(due, threads);
}

void Sweeping::sweep_passages(std::span<Participant* const> all, Launcher& launcher) {
  passages_.tasks.clear();
  for (const Participant* one : all) {
    const Resident& resident = *one->resident;
    const auto samples = resident.replica.setup->spin_job().get<core::PassageSamples>();
    passages_.tasks.push_back(
        {.tiling = {static_cast<std::uint32_t>(resident.lists.unfinished.size)},
         .span = span_of(*one),
         .course = {resident.targets.data(), samples.distances, samples.passages},
         .before = resident.lists.unfinished.data(),
         .spins_before = resident.lists.spins.data(),
         .times = resident.times.data(),
         .output = {}});
  }
  const std::vector<Totals> totals = counted(passage_kernel(), passages_, launcher, [&] {
    launcher.launch_in_rooms(passage_kernel(), passages_, SpanPass::count);
  });

  for (std::size_t i = 0; i < all.size(); ++i) {
    SweptLists& after = all[i]->resident->spare_lists;
    after.spins.resize(totals[i].spins);
    after.unfinished.resize(totals[i].others);
    passages_.tasks[i].output.spins = after.spins.data();
    passages_.tasks[i].unfinished = after.unfinished.data();
  }
  passages_.upload();
  launcher.launch_in_rooms(passage_kernel(), passages_, SpanPass::write);

  for (std::size_t i = 0; i < all.size(); ++i) {
    std::swap(all[i]->resident->lists, all[i]->resident->spare_lists);
    all[i]->round.end_span(passages_.tasks[i].span, totals[i].draws, totals[i].others);
  }
}

void Sweeping::run_span(std::span<Participant* const> all, Launcher& launcher, unsigned threads) {
  std::vector<Participant*> chains;
  std::vector<Participant*> passages;
  for (Participant* one : all)
    (is_passage(*one->resident->replica.setup) ? passages : chains).push_back(one);
  if (!chains.empty()) sweep_chains(chains, launcher, threads);
  if (!passages.empty()) sweep_passages(passages, launcher);
}

}  // namespace eastsim::doubling::device
