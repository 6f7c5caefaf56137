#include <fmt/format.h>

#include "cli/command.hpp"
#include "run/verify/self_check.hpp"

namespace eastsim::cli {
namespace {

Outcome run_selftest(const Arguments&) {
  Outcome outcome;
  self_test([&](const CheckResult& result) {
    outcome.text += fmt::format("{:<8}{}: {}\n", result.passed ? "ok" : "FAILED", result.back_end,
                                result.check);
    if (!result.passed) outcome.code = kFailed;
  });
  const gpu::Survey survey = gpu::survey();
  if (survey.devices.empty()) outcome.text += "skipped cuda: " + survey.why_none + '\n';
  return outcome;
}

}  // namespace

Command selftest_command() {
  return {
      "selftest", "Test every back end against exact values and against the CPU", {}, run_selftest};
}

}  // namespace eastsim::cli
