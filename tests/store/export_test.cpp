// export, read back by h5py alone.
#include "tests/support/program.hpp"

namespace eastsim::test {
namespace {

class Export : public InScratchFolder {
 protected:
  static Finished python(const std::string& code) {
    return run({{"/usr/bin/python3", "-c",
                 "import csv, json, h5py, numpy as np\nf = h5py.File('run.h5', 'r')\n" + code}});
  }
};

TEST_F(Export, SavedSpinsGiveTheDensitiesAndChangeNoTable) {
  for (const std::string engine : {"tree", "lanes", "zones"}) {
    for (const char* name : {"plain", "run", "run.h5"}) fs::remove_all(name);
    const std::string line =
        "equilibrium --eps 0.3,0.1 --sites 203 --times 0,3,400 --replicas 70 --no-plot --engine " +
        engine;
    ASSERT_TRUE(succeeded(cli(line + " --out plain")));
    // These batches overlap.
    ASSERT_TRUE(succeeded(cli(line + " --save-spins --out run")));
    ASSERT_TRUE(succeeded(cli(line + " --save-spins --shard 1/3", {"--out", "part-" + engine})));
    fs::copy("part-" + engine + "/batches", "run/batches",
             fs::copy_options::recursive | fs::copy_options::skip_existing);
    EXPECT_TRUE(same_tables("plain", "run"));
    ASSERT_TRUE(succeeded(cli("export run --out run.h5")));
    EXPECT_TRUE(succeeded(python(R"(
assert json.loads(f.attrs['manifest'])['parameters']['sites'] == 203
rows = list(csv.DictReader(open('run/relaxation.csv')))
assert len(rows) == 6
for row in rows:
    point = f['eps=' + row['eps']]
    assert list(point['replica']) == list(range(70))
    assert point['spins'].shape == (70, 3, 26) and point['spins'].dtype == np.uint8
    spins, flipped = (np.unpackbits(point[name], axis=2, bitorder='little')[..., :203] for name in ('spins', 'flipped'))
    now = list(point['samples']).index(float(row['t']))
    assert abs(spins[:, now].mean() - float(row['density'])) < 1e-11
    assert abs((spins[:, 0] > flipped[:, now]).sum() / spins[:, 0].sum() - float(row['P1'])) < 1e-11
    assert (spins.sum(axis=2) == point['up']).all()
)")));
  }
}

TEST_F(Export, KeepsTheOrderOfSites) {
  write_file("spins", "1101000001");
  ASSERT_TRUE(succeeded(cli(
      "quench --eps 0 --times 0 --initial spins --save-spins --replicas 1 --no-plot --out run")));
  ASSERT_TRUE(succeeded(cli("export run --out run.h5")));
  EXPECT_EQ(python("print(f['eps=0/spins'][0, 0].tolist())").out, "[11, 2]\n");
}

TEST_F(Export, OfAnUnfinishedRunSaysWhatIsMissingAndNeverOverwrites) {
  ASSERT_TRUE(succeeded(
      cli("passage --eps 0.3 --distances 2,3 --replicas 30 --shard 1/3 --no-plot --out run")));
  const Finished finished = cli("export run --out run.h5");
  EXPECT_TRUE(succeeded(finished));
  EXPECT_TRUE(mentions(finished.err, {"20 of the 30 replicas of eps=0.3,up are missing"}));
  EXPECT_EQ(python("g = f['eps=0.3,up']; print(g['replica'][0], g['time_whole'].shape)").out,
            "10 (10, 2)\n");
  const std::string before = read_file("run.h5");
  EXPECT_TRUE(refused(cli("export run --out run.h5"), {"--out", "exists"}));
  EXPECT_EQ(read_file("run.h5"), before);
}

}  // namespace
}  // namespace eastsim::test
