// scripts/gpu-check and its bundle.
#include "tests/support/program.hpp"

namespace eastsim::test {
namespace {

class GpuCheck : public InScratchFolder {
 protected:
  static Finished check(const std::string& program, const Words& arguments = {}) {
    return run({command(EASTSIM_SOURCE "/scripts/gpu-check", "", arguments),
                {{"EASTSIM_PROGRAM", program}}});
  }

  /// A stand-in for the program on a machine with a GPU, which is wrong if a command has
  /// `wrong_in`.
  static std::string program_with_gpu(const std::string& wrong_in) {
    write_file("mock", "#!/bin/sh\nwrong='" + wrong_in + R"('
case "$*" in devices) echo 'GPU 0: a mock' ;; *--out*) for out; do :; done; mkdir "$out"; echo 1 >"$out/a.csv" ;; esac
case "$*" in *"$wrong"*"--backend cuda"*) echo 2 >"$out/a.csv" ;; esac
)");
    fs::permissions("mock", fs::perms::owner_all);
    return fs::absolute("mock");
  }
};

TEST_F(GpuCheck, WithoutAGpuItSaysSoAndWritesNothing) {
  const Finished finished = check(EASTSIM_PLAIN_PROGRAM);
  EXPECT_EQ(finished.code, 1);
  EXPECT_TRUE(mentions(finished.err, {"no GPU to check", "built without CUDA"}));
  EXPECT_TRUE(fs::is_empty("."));
  EXPECT_TRUE(refused(check(EASTSIM_PLAIN_PROGRAM, {"--bundle"}), {"--bundle DIR"}));
}

TEST_F(GpuCheck, OneTableThatDiffersFailsItAndIsNamedInTheReport) {
  if (fs::exists("/usr/local/cuda/bin/compute-sanitizer"))
    GTEST_SKIP() << "compute-sanitizer refuses a mock";
  EXPECT_TRUE(succeeded(check(program_with_gpu("nothing"))));
  EXPECT_TRUE(mentions(read_file("gpu-report.txt"),
                       {"GPU 0: a mock", "ok        selftest", "ok        bench"}));
  EXPECT_EQ(check(program_with_gpu("superdomain"), {"--report", "my report"}).code, 1);
  EXPECT_TRUE(
      mentions(read_file("my report"), {"a.csv differ", "FAILED    same as the CPU: superdomain",
                                        "ok        same as the CPU: passage"}));
}

TEST_F(GpuCheck, TheBundleIsSmallAndTakesNoLibraryFromTheSystem) {
  ASSERT_TRUE(succeeded(check(EASTSIM_PROGRAM, {"--bundle", "packed"})));
  EXPECT_TRUE(refused(check(EASTSIM_PROGRAM, {"--bundle", "packed"}), {"not empty"}));
  fs::rename("packed", "on the node");
  std::uintmax_t bytes = 0;
  for (const fs::directory_entry& file : fs::directory_iterator("on the node/lib"))
    bytes += file.file_size();
  EXPECT_LT(bytes, 60'000'000U);

  const Finished finished =
      run({command("on the node/eastsim", "equilibrium --eps 0.3 --no-plot --out run"),
           {{"LD_DEBUG", "libs"}}});
  EXPECT_TRUE(succeeded(finished));
  const std::string since_loader = finished.err.substr(finished.err.rfind("find library=libhdf5"));
  EXPECT_TRUE(mentions(since_loader, {"calling init: on the node/lib/libc.so.6"}));
  EXPECT_EQ(since_loader.find("calling init: /"), std::string::npos);
}

}  // namespace
}  // namespace eastsim::test
