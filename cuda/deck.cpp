#include "deck.hpp"

#include <algorithm>
#include <map>

namespace eastsim::gpu {

Deck::Deck(std::span<Replica* const> replicas) : replicas_(replicas) {
  std::vector<core::Progress> progress;
  std::vector<std::uint64_t> contents;
  std::size_t bytes = 0;
  for (const Replica* replica : replicas) bytes += replica->setup->bytes();
  contents.reserve(bytes / 8);
  for (const Replica* replica : replicas) {
    progress.push_back(replica->progress);
    contents.insert(contents.end(), replica->words.begin(), replica->words.end());
    contents.insert(contents.end(), replica->tallies.begin(), replica->tallies.end());
  }
  progress_ = Buffer(progress);
  contents_ = Buffer(contents);

  std::map<const Setup*, const void*> jobs;
  std::vector<Card> cards;
  std::uint64_t* words = contents_.data();
  for (const Replica* replica : replicas) {
    const void*& job = jobs[replica->setup];
    if (job == nullptr) job = upload_job(*replica->setup);
    std::uint64_t* tallies = words + replica->words.size();
    cards.push_back(
        {job, {progress_.data() + cards.size(), words, reinterpret_cast<std::int64_t*>(tallies)}});
    words = tallies + replica->tallies.size();
  }
  cards_ = Buffer(cards);
}

const void* Deck::upload_job(const Setup& setup) {
  const auto upload = [this](const void* from, std::size_t bytes) {
    jobs_.emplace_back(bytes).upload(from, bytes);
    return jobs_.back().address();
  };
  const auto* times =
      static_cast<double*>(upload(setup.schedule.data(), 8 * setup.schedule.size()));
  if (!setup.is_chain()) {
    core::SuperdomainJob job = setup.superdomains();
    job.schedule = times;
    return upload(&job, sizeof job);
  }
  core::ChainJob job = setup.chain();
  job.schedule.times = times;
  job.schedule.marks =
      static_cast<std::uint32_t*>(upload(setup.marks.data(), 4 * setup.marks.size()));
  return upload(&job, sizeof job);
}

void Deck::download() const {
  const std::vector<core::Progress> progress = progress_.download();
  const std::vector<std::uint64_t> contents = contents_.download();
  const std::uint64_t* next = contents.data();
  for (std::size_t i = 0; i < replicas_.size(); ++i) {
    Replica& replica = *replicas_[i];
    replica.progress = progress[i];
    std::copy_n(next, replica.words.size(), replica.words.begin());
    next += replica.words.size();
    std::copy_n(next, replica.tallies.size(), replica.tallies.begin());
    next += replica.tallies.size();
  }
}

}  // namespace eastsim::gpu
