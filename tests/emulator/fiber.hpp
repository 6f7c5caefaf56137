// A Boost.Context fiber that tells AddressSanitizer when the stack changes.
#pragma once

#include <sanitizer/common_interface_defs.h>

#include <boost/context/fiber.hpp>
#include <boost/context/protected_fixedsize_stack.hpp>
#include <functional>

namespace eastsim::emulator {

/// Runs one body after another, so that its stack serves many launches. It is never destroyed.
class Fiber {
 public:
  Fiber() : stack_(boost::context::protected_fixedsize_stack(kStackBytes).allocate()) {
    namespace context = boost::context;
    other_ = context::fiber(
        std::allocator_arg, context::preallocated(stack_.sp, stack_.size, stack_),
        context::protected_fixedsize_stack(), [this](context::fiber&& caller) -> context::fiber {
          other_ = std::move(caller);
          __sanitizer_finish_switch_fiber(nullptr, &caller_bottom_, &caller_size_);
          for (;;) {
            (*body_)();
            body_ = nullptr;
            pause();
          }
        });
  }

  void begin(const std::function<void()>& body) { body_ = &body; }
  [[nodiscard]] bool finished() const { return body_ == nullptr; }

  /// From outside: runs until the body pauses or ends.
  void resume() {
    change_to(static_cast<char*>(stack_.sp) - stack_.size, stack_.size, nullptr, nullptr);
  }

  /// From inside.
  void pause() { change_to(caller_bottom_, caller_size_, &caller_bottom_, &caller_size_); }

 private:
  static constexpr std::size_t kStackBytes = 256 << 10;

  void change_to(const void* bottom, std::size_t size, const void** from_bottom,
                 std::size_t* from_size) {
    void* fake_stack = nullptr;
    __sanitizer_start_switch_fiber(&fake_stack, bottom, size);
    other_ = std::move(other_).resume();
    __sanitizer_finish_switch_fiber(fake_stack, from_bottom, from_size);
  }

  boost::context::stack_context stack_;
  boost::context::fiber other_;
  const std::function<void()>* body_ = nullptr;
  const void* caller_bottom_ = nullptr;
  std::size_t caller_size_ = 0;
};

}  // namespace eastsim::emulator
