#include "input/files/text_file.hpp"

#include <fmt/format.h>
#include <iconv.h>

#include <array>
#include <optional>
#include <system_error>

#include "base/files.hpp"
#include "base/text.hpp"

namespace eastsim::input {
namespace {

using namespace std::string_view_literals;

constexpr std::size_t kLargestFile = 300 << 20;

std::optional<std::string> converted(std::string bytes, const char* encoding) {
  std::string text(3 * bytes.size() + 4, '\0');
  char* in = bytes.data();
  char* out = text.data();
  std::size_t in_left = bytes.size();
  std::size_t out_left = text.size();
  iconv_t converter = iconv_open("UTF-8", encoding);
  if (reinterpret_cast<std::intptr_t>(converter) == -1) return std::nullopt;
  iconv(converter, &in, &in_left, &out, &out_left);
  iconv_close(converter);
  text.resize(text.size() - out_left);
  return in_left == 0 ? std::optional(std::move(text)) : std::nullopt;
}

std::optional<std::string> decoded(const std::string& bytes) {
  if (bytes.starts_with("\xFF\xFE\0\0"sv) || bytes.starts_with("\0\0\xFE\xFF"sv)) {
    return converted(bytes, "UTF-32");
  }
  if (bytes.starts_with("\xFF\xFE") || bytes.starts_with("\xFE\xFF"))
    return converted(bytes, "UTF-16");
  // UTF-16 with no mark has a zero beside every ASCII character.
  if (const std::size_t zero = bytes.find('\0'); zero != std::string::npos) {
    return converted(bytes, zero % 2 == 0 ? "UTF-16BE" : "UTF-16LE");
  }
  for (const char* encoding : {"UTF-8", "WINDOWS-1252", "ISO-8859-1"}) {
    if (std::optional<std::string> text = converted(bytes, encoding)) return text;
  }
  return std::nullopt;
}

std::string normalised(std::string_view text) {
  static constexpr std::array<std::pair<std::string_view, std::string_view>, 8> kReplacements{
      {{"\r\n", "\n"},
       {"\r", "\n"},
       {"\x1A", ""},
       {"\uFEFF", ""},
       {"\u200B", ""},
       {"\u00A0", " "},
       {"\u202F", " "},
       {"\u2212", "-"}}};
  std::string result;
  result.reserve(text.size());
  while (!text.empty()) {
    std::pair<std::string_view, std::string_view> step{text.substr(0, 1), text.substr(0, 1)};
    if (text[0] < ' ' || text[0] > '~') {
      for (const auto& replacement : kReplacements) {
        if (!text.starts_with(replacement.first)) continue;
        step = replacement;
        break;
      }
    }
    result += step.second;
    text.remove_prefix(step.first.size());
  }
  return result;
}

}  // namespace

BadInput TextFile::fault(const std::string& cause) const { return BadInput(origin + ": " + cause); }

BadInput TextFile::fault(std::size_t line, const std::string& cause) const {
  return BadInput(fmt::format("{}, line {}: {}", origin, line, cause));
}

TextFile read_text_file(const std::string& flag, const std::string& path) {
  TextFile file{fmt::format("--{} {}", flag, in_quotes(path)), {}};
  std::string bytes;
  try {
    bytes = read_file(path, kLargestFile + 1);
  } catch (const std::system_error& error) {
    throw file.fault(error.code().message());
  }
  if (bytes.size() > kLargestFile) throw file.fault("the file is larger than 300 MB");
  const std::optional<std::string> text = decoded(bytes);
  if (!text || text->find('\0') != std::string::npos) throw file.fault("this is not a text file");
  file.text = normalised(*text);
  return file;
}

}  // namespace eastsim::input
