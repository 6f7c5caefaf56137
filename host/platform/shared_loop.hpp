// A loop with which the idle threads of a run help.
#pragma once

#include <cstddef>
#include <functional>

namespace eastsim {

/// Calls body(index) for every index below `count`, in any order. With one thread it is a plain
/// loop.
void share_loop(std::size_t count, unsigned threads, const std::function<void(std::size_t)>& body);

}  // namespace eastsim
