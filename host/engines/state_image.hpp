// Saves an engine's own state as an image of its memory, and loads it again.
#pragma once

#include <any>
#include <cstdint>
#include <stdexcept>
#include <string>
#include <string_view>
#include <tuple>
#include <type_traits>

#include "model/setup/setup.hpp"

namespace eastsim {

/// Calls visit(bytes, size) on every part of a state, in the order of the file. A list follows its
/// length, which `visit` may change. A struct that holds lists names its members in a function
/// `members`, as a tuple of references.
template <class Part, class Visit>
void visit_image(Part& part, const Visit& visit) {
  using Plain = std::remove_const_t<Part>;
  if constexpr (std::is_trivially_copyable_v<Plain>) {
    visit(&part, sizeof part);
  } else if constexpr (requires { Plain::members(part); }) {
    std::apply([&](auto&... members) { (visit_image(members, visit), ...); }, Plain::members(part));
  } else {
    std::uint64_t size = part.size();
    visit(&size, sizeof size);
    if constexpr (!std::is_const_v<Part>) part.resize(size);
    if constexpr (std::is_trivially_copyable_v<typename Plain::value_type>) {
      visit(part.data(), size * sizeof(typename Plain::value_type));
    } else {
      for (auto& item : part) visit_image(item, visit);
    }
  }
}

template <class State>
void save_image(const Replica& replica, std::string& file) {
  const auto* state = std::any_cast<State>(&replica.engine_state);
  if (state == nullptr) return;
  std::size_t bytes = 0;
  visit_image(*state, [&](const void*, std::size_t size) { bytes += size; });
  file.reserve(file.size() + bytes);
  visit_image(*state, [&](const void* part, std::size_t size) {
    file.append(static_cast<const char*>(part), size);
  });
}

template <class State>
void load_image(Replica& replica, std::string_view saved) {
  if (saved.empty()) return;
  visit_image(replica.engine_state.emplace<State>(), [&](void* part, std::size_t size) {
    if (size > saved.size()) throw std::runtime_error("a checkpoint's library is cut short");
    saved.remove_prefix(saved.copy(static_cast<char*>(part), size));
  });
}

}  // namespace eastsim
