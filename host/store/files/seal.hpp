// A sealed file shows whether it is complete, and which run it belongs to. Its first 512 bytes are
// text, which HDF5 skips as a user block. They hold the file's name, the length and checksum of the
// rest, and the run's fingerprint.
#pragma once

#include <stdexcept>
#include <string>
#include <string_view>

#include "base/files.hpp"

namespace eastsim::store {

/// A file is damaged or belongs to another run, and must not be used.
class InvalidFile : public std::runtime_error {
 public:
  static InvalidFile damaged(const fs::path& path, const std::string& cause);
  static InvalidFile from_other_run(const fs::path& path, const std::string& cause);

  /// The suffix that the file's name gets when it is set aside.
  [[nodiscard]] const char* suffix() const { return suffix_; }

 private:
  InvalidFile(const std::string& text, const char* suffix)
      : std::runtime_error(text), suffix_(suffix) {}

  const char* suffix_;
};

void write_sealed(const fs::path& path, std::string_view content, const std::string& fingerprint);

struct Unsealed {
  std::string content;
  /// Files of format 1 have none, so their content has to be checked instead.
  bool has_fingerprint;
};

/// These throw InvalidFile. The second reads only the seal.
Unsealed read_sealed(const fs::path& path, const std::string& fingerprint);
void check_seal(const fs::path& path, const std::string& fingerprint);

}  // namespace eastsim::store
