// A lack of memory, with a message that says what may help.
#pragma once

#include <new>
#include <stdexcept>
#include <string>

namespace eastsim {

/// Callers of the library catch it as std::bad_alloc, and Python raises MemoryError.
class OutOfMemory : public std::bad_alloc {
 public:
  explicit OutOfMemory(const std::string& message) : message_(message) {}
  [[nodiscard]] const char* what() const noexcept override { return message_.what(); }

 private:
  std::runtime_error message_;  ///< Unlike a string, it can be copied without throwing.
};

}  // namespace eastsim
