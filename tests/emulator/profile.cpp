#include "tests/emulator/profile.hpp"

#include <fmt/format.h>
#include <sanitizer/common_interface_defs.h>

#include <array>
#include <cstdio>

#include "tests/emulator/machine.hpp"

namespace eastsim::emulator {

std::string Variant::name() const {
  std::array<char, 1024> text{};
  // It looks one byte back, as for a return address.
  __sanitizer_symbolize_pc(const_cast<char*>(static_cast<const char*>(kernel)) + 1, "%f",
                           text.data(), text.size());
  std::string symbol = text.data();
  if (symbol.ends_with(')')) symbol.erase(symbol.rfind('('));
  const std::size_t scope = symbol.rfind("::", symbol.find('<'));
  if (scope != std::string::npos) symbol.erase(0, scope + 2);
  const std::string_view core = "eastsim::core::";
  if (const std::size_t at = symbol.find(core); at != std::string::npos)
    symbol.erase(at, core.size());
  return symbol;
}

Steps Counts::steps_of(const std::string& part) const {
  Steps sum;
  for (const Variant& variant : variants) {
    if (variant.name().find(part) != std::string::npos) sum += variant.steps;
  }
  return sum;
}

std::string Counts::report() const {
  std::string text =
      fmt::format("counted, not timed\n{:<28}{:>12}{:>10}{:>12}{:>14}{:>14}\n", "kernel",
                  "shared/warp", "launches", "most warps", "warp steps", "lanes active");
  for (const Variant& variant : variants) {
    text += fmt::format(
        "{:<28}{:>12}{:>10}{:>12}{:>14}{:>14}\n", variant.name(), variant.shared_per_warp,
        variant.launches, variant.most_warps, variant.steps.of_warps,
        variant.steps.of_warps == 0 ? "-"
                                    : fmt::format("{:.1f}%", 100 * variant.steps.share_active()));
  }
  return text + fmt::format("{} synchronisations; {} bytes up, {} down, and at most {} held\n",
                            synchronisations.load(), bytes_uploaded.load(), bytes_downloaded.load(),
                            most_bytes_held.load());
}

Counts& counts() {
  static struct Reported : Counts {
    ~Reported() {
      if (machine().profile != 0) std::fputs(report().c_str(), stderr);
    }
  } instance;
  return instance;
}

}  // namespace eastsim::emulator
