// Reconciles a command's flags with the run that its folder holds.
#pragma once

#include "plan/planning.hpp"

namespace eastsim {

struct Continuation {
  Plan work;    ///< What the command computes.
  Plan folder;  ///< What the folder then holds. That includes the points that the command leaves
                ///< out.
};

/// Continues a stored run. Whatever the request leaves open is taken from that run, including the
/// defaults of the release that began it. Throws BadInput, which names the folder, if the two
/// differ.
Continuation continuation_of(const Plan& stored, const Request& request, bool gpu_only,
                             const std::string& folder_name);

/// Names the points that only the first plan has, as in "eps = 0.3,0.1". It is empty if there are
/// none.
std::string points_left_out(const Plan& stored, const Plan& wanted);

}  // namespace eastsim
