// Lets a caller abandon a long solve or analysis, of which nothing has to be saved.
#pragma once

#include <atomic>
#include <exception>
#include <utility>

namespace eastsim {

class Interrupted : public std::exception {
 public:
  [[nodiscard]] const char* what() const noexcept override { return "interrupted"; }
};

/// While it lasts, poll() on this thread throws once the flag is set.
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
