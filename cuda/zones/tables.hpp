// A point's zone tables on a GPU.
#pragma once

#include "cuda/common/buffers.hpp"
#include "zone_tables/tables.hpp"

namespace eastsim::gpu {

inline core::ZoneTables upload_tables(const zones::Tables& tables, Uploads& uploads) {
  return {uploads(tables.entries(std::ref(uploads))), tables.view().widest};
}

}  // namespace eastsim::gpu
