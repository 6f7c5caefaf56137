// Whole runs on several emulated GPUs, beside the CPU, and on GPUs that fail.
#include <fmt/format.h>

#include "tests/cuda/emulated.hpp"

namespace eastsim::test {
namespace {

class SharedRuns : public Emulated {
 protected:
  /// What the summary says that a worker did, in percent.
  static double share_of(const std::string& worker, const Finished& finished) {
    const std::size_t place =
        finished.out.find(worker + ' ', finished.out.find("Shares of the work"));
    return place == std::string::npos ? -1 : std::stod(finished.out.substr(place + worker.size()));
  }

  static void on_cpu_alone(const std::string& line) {
    fs::remove_all("cpu");
    fs::remove_all("run");
    ASSERT_TRUE(succeeded(cli(line + " --backend cpu --out cpu")));
  }
};

const std::string kQuiet = " --no-plot --quiet";

// The emulator is a thousand times slower than the CPU, so it has to give nearly all of it back.
TEST_F(SharedRuns, TheCpuAndTwoGpusGiveTheCpusBytes) {
  for (const std::string line :
       {"equilibrium --eps 0.05 --sites 300 --times 1e3,4e7 --max-distance 9 --save-spins --engine "
        "zones --zone-states 32 --replicas 90",
        "quench --model fa --dimension 2 --sites 9 --eps 0.3 --times 9,9e3 --waiting-times 1 "
        "--engine tree --replicas 70",
        "protocol --stage-eps 0.3,0.1 --stage-durations 2e4,1e5 --times 9,1e5 --sites 200 --engine "
        "lanes --replicas 600"}) {
    on_cpu_alone(line + kQuiet);
    const Finished finished =
        emulated(line + " --no-plot --threads 1 --devices 0,1 --out run", {{"DEVICES", 2}});
    EXPECT_TRUE(succeeded(finished));
    EXPECT_TRUE(same_tables("cpu", "run")) << line;
    EXPECT_TRUE(
        mentions(finished.err, {"on cuda (0: emulated on the CPU; 1: ", "and cpu (1 thread"}));
    EXPECT_TRUE(mentions(finished.out, {"GPU 0", "GPU 1"}));
    EXPECT_GT(share_of("CPU", finished), 80) << finished.out;
    EXPECT_NEAR(
        share_of("CPU", finished) + share_of("GPU 0", finished) + share_of("GPU 1", finished), 100,
        0.2);
    EXPECT_TRUE(files_in("run", ".checkpoint").empty());
  }
}

TEST_F(SharedRuns, AGpuBesideTheCpuDoesSomeOfTheWork) {
  Request request{"equilibrium",
                  {{{"eps", {0.3}}, {"sites", {64}}, {"times", {2e4}}, {"replicas", {300}}},
                   {{"engine", "tree"}}}};
  const Result result = simulate(request, {.out = "run", .threads = 1, .plots = false});
  EXPECT_TRUE(result.complete);
  EXPECT_GT(result.shares.where("worker", "GPU 0").number(0, "share"), 0);
  // A brief run would be over before a GPU had started.
  restart();
  request.settings.numbers["times"] = {1};
  simulate(request, {.out = "brief", .plots = false});
  EXPECT_EQ(counts().launches, 0U);
}

// If the run waited for either step, the test would run into its time limit.
TEST_F(SharedRuns, ARunThatTheCpuFinishesWaitsNeitherForTheSurveyNorForKernels) {
  constexpr long kHour = 3'600'000;
  const std::string line =
      "equilibrium --eps 0.3 --sites 64 --times 2e4 --replicas 300 --engine tree --threads 1 "
      "--no-plot";
  on_cpu_alone(line);
  for (const std::string step : {"SURVEY_MS", "LOAD_MS"}) {
    fs::remove_all("run");
    const Finished finished = emulated(line + " --out run", {{step, kHour}});
    EXPECT_TRUE(succeeded(finished));
    EXPECT_TRUE(same_tables("cpu", "run"));
    EXPECT_EQ(finished.err.find("GPU 0 (emulated on the CPU) joins") != std::string::npos,
              step == "LOAD_MS");
  }
  EXPECT_EQ(
      emulated(line + " --backend cuda --time-limit 0.2s --out stopped", {{"LOAD_MS", kHour}}).code,
      75);
}

TEST_F(SharedRuns, TheOpeningLineSaysWhatTheLanesWouldGainOverTheTree) {
  const auto opening = [](const std::string& flags) {
    return emulated("equilibrium --dry-run " + flags, {{"MULTIPROCESSORS", 132}}).out;
  };
  EXPECT_TRUE(mentions(
      opening("--eps 0.2 --backend cuda"),
      {"tree engine on cuda", "(--engine lanes is likely to be about", "times as quick)"}));
  EXPECT_TRUE(
      mentions(opening("--eps 0.2,0.01 --backend cuda"), {"quick where this takes the tree"}));
  for (const std::string flags :
       {"--eps 0.2 --devices 0", "--eps 0.2 --backend cuda --engine tree",
        "--eps 0.01 --backend cuda", "--eps 0.2 --softness 1 --backend cuda"})
    EXPECT_EQ(opening(flags).find("--engine lanes"), std::string::npos) << flags;
}

TEST_F(SharedRuns, SeveralGpusAloneGiveTheCpusBytes) {
  for (const std::string line :
       {"equilibrium --eps 0.1,0.05 --sites 99 --times 9,3e3 --max-distance 9 --save-spins "
        "--engine zones",
        "equilibrium --right-weight 0.5 --dimension 3 --sites 3 --eps 0.3 --times 20",
        "cooling --rates 0.1 --from-temperature 1 --steps 2 --reheat --sites 70 --engine zones"}) {
    const std::string nine = line + " --replicas 9";
    on_cpu_alone(nine + kQuiet);
    const Finished finished =
        emulated(nine + " --no-plot --backend cuda --out run", {{"DEVICES", 3}});
    EXPECT_TRUE(succeeded(finished));
    EXPECT_TRUE(same_tables("cpu", "run")) << line;
    EXPECT_EQ(share_of("CPU", finished), -1);
  }
}

TEST_F(SharedRuns, EveryDeviceIsUsedUnlessTheListIsNarrowed) {
  const Request request{
      "equilibrium", {{{"eps", {0.3, 0.2}}, {"sites", {50}}, {"times", {10}}, {"replicas", {20}}}}};
  restart({.devices = 2});
  simulate(request, {.out = "both", .backend = "cuda", .plots = false});
  EXPECT_EQ(counts().devices_used, 0b11U);
  restart({.devices = 3});
  simulate(request, {.out = "one", .backend = "cuda", .devices = {1}, .plots = false});
  EXPECT_EQ(counts().devices_used, 0b10U);
  EXPECT_TRUE(same_tables("both", "one"));
  EXPECT_THROW(simulate(request, {.out = "none", .devices = {3}}), BadInput);
}

TEST_F(SharedRuns, ARunStoppedOnOneBackEndGoesOnOnTheOther) {
  const auto stop_midway = [](const Request& request, const std::string& backend,
                              std::uint64_t events) {
    std::atomic<bool> stop = false;
    return simulate(request,
                    {.out = "run",
                     .backend = backend,
                     .threads = 1,
                     .checkpoint_every = 1e-4,
                     .plots = false,
                     .stop = &stop,
                     .on_progress = [&](const RunProgress& now) { stop = now.events >= events; }});
  };
  const auto with = [](Request request, const char* engine) {
    request.settings.words["engine"] = engine;
    request.settings.numbers.insert({{"replicas", {2}}, {"sites", {200}}});
    return request;
  };
  for (const Request& request :
       {with({"equilibrium",
              {{{"eps", {0.1}}, {"times", {9, 3e7}}, {"max-distance", {9}}, {"save-spins", {1}}}}},
             "zones"),
        with({"quench",
              {{{"eps", {0.3}},
                {"times", {9, 2e5}},
                {"waiting-times", {1}},
                {"right-weight", {1}}}}},
             "tree"),
        with({"protocol", {{{"stage-eps", {0.2, 0.3}}, {"stage-durations", {30, 1e6}}}}},
             "lanes")}) {
    fs::remove_all("run");
    fs::remove_all("cpu");
    simulate(request, {.out = "cpu", .backend = "cpu", .plots = false});
    for (const char* backend : {"cuda", "cpu", "cuda"}) {
      const Result part = stop_midway(request, backend, 1);
      ASSERT_FALSE(part.complete) << request.experiment;
      EXPECT_GT(part.shares.number(0, "share"), 0.99);
      EXPECT_FALSE(files_in("run", ".checkpoint").empty());
    }
    EXPECT_TRUE(simulate(request, {.out = "run", .backend = "cpu", .plots = false}).complete);
    EXPECT_TRUE(same_tables("cpu", "run")) << request.experiment;
  }
}

struct Fault {
  std::string name;
  long value;
  std::string cause;
};

const std::string kShort =
    "equilibrium --eps 0.3 --sites 200 --t-max 3 --replicas 2 --engine tree" + kQuiet;

TEST_F(SharedRuns, AGpuThatCannotStartCostsAWarningOrWithCudaAnError) {
  // A run does not wait for a GPU, so this one has to last until the GPU has failed.
  const std::string longer =
      "equilibrium --eps 0.3 --sites 200 --t-max 2e5 --replicas 4 --engine tree --threads 1" +
      kQuiet;
  on_cpu_alone(longer);
  for (const Fault& fault : std::vector<Fault>{{"BUSY", 1, "busy or unavailable"},
                                               {"EXCLUSIVE", 1, "have it to itself"},
                                               {"MEMORY_HIDDEN", 1 << 30, "out of memory"},
                                               {"TOO_NEW", 1, "build eastsim again"},
                                               {"FAIL_LAUNCH", 1, "launch failure"},
                                               {"SPOIL", 1, "first-launch check"}}) {
    fs::remove_all("run");
    const Finished alone =
        emulated(kShort + " --backend cuda --out run", {{fault.name, fault.value}});
    EXPECT_EQ(alone.code, 1) << fault.name;
    EXPECT_TRUE(mentions(alone.err, {"eastsim: GPU 0", fault.cause}));
    EXPECT_TRUE(files_in("run", ".h5").empty());
    fs::remove_all("run");
    const Finished beside =
        emulated(longer + " --devices 0 --out run", {{fault.name, fault.value}});
    EXPECT_TRUE(succeeded(beside));
    EXPECT_TRUE(mentions(beside.err, {"warning: GPU 0", fault.cause, "goes on without it"}));
    EXPECT_TRUE(same_tables("cpu", "run")) << fault.name;
  }
}

TEST_F(SharedRuns, AGpuThatFailsInMidRunLeavesItsReplicasToTheRest) {
  const Request request{
      "equilibrium",
      {{{"eps", {0.3}}, {"sites", {64}}, {"times", {1, 2, 2e4}}, {"replicas", {300}}},
       {{"engine", "tree"}}}};
  simulate(request, {.out = "cpu", .backend = "cpu", .plots = false});
  // With the one the GPU's work so far is lost, and with the other it is in checkpoints.
  for (const double checkpoint_every : {600.0, 0.01}) {
    restart({.fail_at_work = 2});
    fs::remove_all("run");
    std::string warnings;
    const Result result =
        simulate(request, {.out = "run",
                           .threads = 1,
                           .checkpoint_every = checkpoint_every,
                           .plots = false,
                           .on_warning = [&](const std::string& text) { warnings += text; }});
    EXPECT_TRUE(result.complete);
    EXPECT_TRUE(mentions(warnings, {"GPU 0", "launch failure", "goes on without it"}));
    EXPECT_TRUE(same_tables("cpu", "run"));
  }
}

// Some of these launches are Thrust's, whose own allocator would abort the process.
TEST_F(SharedRuns, AFaultInAnyLaunchIsAnErrorThatSticksAndNeverAnAbort) {
  for (const std::string line :
       {"equilibrium --eps 0.3 --sites 50 --times 1,9 --engine tree",
        "equilibrium --eps 0.3 --sites 50 --times 1,9 --engine lanes",
        "equilibrium --eps 0.3 --sites 50 --times 1,90 --engine zones --zone-states 16"}) {
    const std::vector<Point> points = points_for(line);
    std::vector<Replica> expected = started(points, 1);
    finish(*any_engine_driver(), expected);
    long launch = 1;
    for (bool has_failed = true; has_failed; ++launch) {
      restart({.devices = 2, .faulty = 1, .fail_launch = launch});
      std::vector<Replica> replicas = started(points, 1);
      try {
        finish(*any_engine_driver(0), replicas);
        has_failed = false;
      } catch (const std::runtime_error& error) {
        EXPECT_TRUE(mentions(error.what(), {"launch failure"}));
        EXPECT_THROW(any_engine_driver(1)->prepare(points[0].setup, {}), std::runtime_error);
      }
      finish(*any_engine_driver(), replicas);
      ASSERT_TRUE(same_states(expected, replicas)) << line << launch;
    }
    EXPECT_GT(launch, 4) << line;
  }
}

TEST_F(SharedRuns, OneGpusFaultTakesTheOtherWithItAndTheCpuGoesOn) {
  const std::string line =
      "equilibrium --eps 0.3 --sites 64 --times 1,2,2e4 --replicas 600 --engine tree" + kQuiet;
  on_cpu_alone(line);
  const Finished finished = emulated(line + " --devices 0,1 --threads 1 --out run",
                                     {{"DEVICES", 2}, {"FAULTY", 1}, {"FAIL_LAUNCH", 2}});
  EXPECT_TRUE(succeeded(finished));
  EXPECT_TRUE(mentions(finished.err, {"warning: GPU 0", "warning: GPU 1", "launch failure"}));
  EXPECT_TRUE(same_tables("cpu", "run"));
}

// Each rank sees two of four GPUs, as its devices 0 and 1; and then both see the same two.
TEST_F(SharedRuns, RanksUseEveryGpuOnceWhicheverTheySee) {
  if (std::string_view(EASTSIM_MPIRUN).empty()) GTEST_SKIP() << "built without MPI";
  const std::string line =
      "equilibrium --eps 0.3 --sites 50 --times 9 --replicas 9 --engine tree --no-plot";
  on_cpu_alone(line);
  const auto gpus_seeing = [&](const std::string& device_ids) {
    fs::remove_all("run");
    const Finished finished = under_mpirun(
        2,
        {"sh", "-c",
         fmt::format(
             "ASAN_OPTIONS=detect_leaks=0 EASTSIM_EMULATED_DEVICES=4 EASTSIM_EMULATED_VISIBLE={} "
             "exec '{}' {} --backend cuda --out run",
             device_ids, EASTSIM_GPU_PROGRAM, line)});
    EXPECT_TRUE(succeeded(finished));
    EXPECT_TRUE(same_tables("cpu", "run"));
    Words used;
    for (const std::string gpu :
         {"GPU 0 of rank 0", "GPU 1 of rank 0", "GPU 0 of rank 1", "GPU 1 of rank 1"}) {
      if (share_of(gpu, finished) >= 0) used.push_back(gpu);
    }
    return used;
  };
  EXPECT_EQ(gpus_seeing("$((3 << 2 * OMPI_COMM_WORLD_RANK))").size(), 4U);
  EXPECT_EQ(gpus_seeing("3"), (Words{"GPU 0 of rank 0", "GPU 1 of rank 1"}));
}

TEST_F(SharedRuns, WithCudaADeviceErrorLosesNoFinishedBatch) {
  const Request request{
      "equilibrium",
      {{{"eps", {0.3, 0.4, 0.5}}, {"sites", {8}}, {"times", {2}}, {"replicas", {300}}},
       {{"engine", "tree"}}}};
  simulate(request, {.out = "whole", .plots = false});
  // The number of launches follows their timing, so the fault moves on until it meets a batch.
  for (long launch = 1; files_in("run", ".h5").empty(); launch += 1 + launch / 8) {
    restart({.memory = 100'000, .fail_launch = launch});
    fs::remove_all("run");
    ASSERT_THROW(simulate(request, {.out = "run", .backend = "cuda", .plots = false}),
                 std::runtime_error);
  }
  const fs::path batch = files_in("run", ".h5").front();
  const fs::file_time_type written = fs::last_write_time(batch);
  simulate(request, {.out = "run", .backend = "cpu", .plots = false});
  EXPECT_TRUE(fs::last_write_time(batch) == written);
  EXPECT_TRUE(same_tables("whole", "run"));
}

TEST_F(SharedRuns, WithNoUsableGpuCudaSaysWhyAndAutoTakesTheCpu) {
  const std::string line = kShort + " --out run --backend cuda";
  EXPECT_TRUE(refused(emulated(line, {{"DRIVER", 0}}), {"--backend cuda", "no NVIDIA driver"}));
  EXPECT_TRUE(refused(emulated(line, {{"DRIVER", 12020}}), {"too old", "12.2"}));
  EXPECT_TRUE(refused(emulated(line, {{"DEVICES", 0}}), {"no GPU"}));
  EXPECT_TRUE(refused(emulated(line, {{"ARCHITECTURE", 61}}), {"sm_61"}));
  EXPECT_FALSE(fs::exists("run"));
  const std::string days =
      "equilibrium --eps 0.3 --sites 200 --t-max 1e9 --replicas 1e4 --time-limit 0.5s --no-plot "
      "--out run";
  const Finished without = emulated(days, {{"DRIVER", 0}});
  EXPECT_TRUE(mentions(without.err, {"lanes engine on cpu"}));
  EXPECT_EQ(without.err.find("without it"), std::string::npos);
  EXPECT_TRUE(
      mentions(emulated(days, {{"DRIVER", 12020}}).err, {"warning: the NVIDIA driver is too old"}));
  EXPECT_TRUE(mentions(emulated("devices", {{"DEVICES", 2}}).out,
                       {"GPU 1: emulated", "engines: tree lanes zones doubling lists\n"}));
}

}  // namespace
}  // namespace eastsim::test
