// Whole files, read and written so that a crash never leaves half of one.
#pragma once

#include <cstdint>
#include <filesystem>
#include <string>
#include <string_view>

namespace eastsim {

namespace fs = std::filesystem;

/// These throw std::system_error, naming the path and the cause.
std::string read_file(const fs::path& path, std::size_t most = std::string::npos);
void make_folder(const fs::path& path);

/// Writes a temporary file, syncs it and renames it.
void write_file(const fs::path& path, std::string_view content);

/// Whether write_file() was cut short while it wrote this.
bool is_temporary(const fs::path& path);

/// CRC-32, as zlib and gzip compute it.
std::uint32_t checksum(std::string_view content);

}  // namespace eastsim
