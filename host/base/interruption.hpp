// Lets a caller abandon a long solve or analysis that has nothing to save.
#pragma once

#include <atomic>
#include <exception>
#include <utility>

namespace eastsim {

class Interrupted : public std::exception {
 public:
  [[nodiscard]] const char* what() const noexcept override { return "interrupted"; }
};

/// While an Interruption exists on this thread, poll() throws Interrupted once its flag is set.
class Interruption {
 public:
  explicit Interruption(const std::atomic<bool>& flag) : before_(std::exchange(flag_, &flag)) {}
  Interruption(const Interruption&) = delete;
  Interruption& operator=(const Interruption&) = delete;
  ~Interruption() { flag_ = before_; }

  static void poll() {
    if (flag_ != nullptr && *flag_) throw Interrupted();
  }

 private:
  static inline thread_local const std::atomic<bool>* flag_ = nullptr;
  const std::atomic<bool>* before_;
};

}  // namespace eastsim
