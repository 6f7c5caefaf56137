#include "platform/shared_loop.hpp"

#include <oneapi/tbb/parallel_for.h>
#include <oneapi/tbb/task_arena.h>

namespace eastsim {

void share_loop(std::size_t count, unsigned threads, const std::function<void(std::size_t)>& body) {
  if (threads > 1) {
    tbb::this_task_arena::isolate([&] { tbb::parallel_for(std::size_t{0}, count, body); });
  } else {
    for (std::size_t index = 0; index < count; ++index) body(index);
  }
}

}  // namespace eastsim
