package org.unsaddle.spark;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.google.gson.JsonObject;
import java.io.BufferedWriter;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.scheduler.SparkListener;
import org.apache.spark.scheduler.SparkListenerJobStart;
import org.apache.spark.sql.SparkSession;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.unsaddle.io.DataFiles;
import org.unsaddle.spark.internal.cli.SparkFitCommand;
import org.unsaddle.spark.internal.cli.SparkMain;
import org.unsaddle.store.internal.Resumption;
import org.unsaddle.testing.TestFiles;

/** Runs with executors, or the driver, in processes of their own. */
@Tag("slow")
class ProcessesTest {
  @TempDir Path folder;

  @BeforeAll
  static void check() {
    Sparks.assumeSupportedJdk();
  }

  @ParameterizedTest
  @ValueSource(strings = {"a9a", "reuters.trn.bz2"})
  void twoExecutorsReachTheLocalObjectiveEvenIfOneIsKilled(String name) {
    Path data = TestFiles.shared("libsvm/" + name);
    Invocation local =
        Invocation.of(SparkFitCommand::new, "fit classify", data, SparkFitTest.SIGMOID);
    SparkSession session =
        Sparks.builder(ExecutorProcesses.MASTER)
            .config("spark.executor.memory", "512m")
            .getOrCreate();
    try (JavaSparkContext spark = new JavaSparkContext(session.sparkContext())) {
      JsonObject whole = fit(spark, data).agreesWith(local);
      JsonObject executors = whole.getAsJsonObject("executors");
      assertEquals(Set.of("1", "2"), executors.keySet());
      executors.asMap().values().forEach(ran -> assertEquals(local.json().get("backend"), ran));

      Process victim = ExecutorProcesses.RUNNING.get(0);
      AtomicInteger jobs = new AtomicInteger();
      spark
          .sc()
          .addSparkListener(
              new SparkListener() {
                @Override
                public void onJobStart(SparkListenerJobStart start) {
                  if (jobs.incrementAndGet() == 8) {
                    victim.destroyForcibly();
                  }
                }
              });
      JsonObject survived = fit(spark, data).agreesWith(local);
      assertFalse(victim.isAlive());
      assertEquals(executors, survived.get("executors"));
      assertEquals(whole.get("objective"), survived.get("objective"));
      assertEquals(whole.get("rounds"), survived.get("rounds"));
    }
  }

  private static Invocation fit(JavaSparkContext spark, Path data) {
    return Invocation.of(
        () -> new SparkFitCommand(spark),
        "spark-fit classify",
        data,
        SparkFitTest.SIGMOID,
        "--partitions 2");
  }

  /** The rows take 12 bytes an entry when packed: four times the heap of a driver of 64 MB. */
  @Test
  void solvesRowsThatAreSeveralTimesTheDriversHeap() throws Exception {
    int columns = 200;
    Path data = generate(1_000_000, columns);
    Path out = folder.resolve("out");
    Invocation run =
        finish(
            start(
                "64m",
                SparkMain.class.getName(),
                "regress",
                data,
                "--loss cauchy --init zero --json --partitions 16 --out",
                out,
                "--master " + ExecutorProcesses.MASTER,
                "--conf spark.testing.reservedMemory=0"));
    assertEquals(2, run.certified().getAsJsonObject("executors").size());
    double[] x = DataFiles.readVector(out.resolve("x.npy"));
    for (int j = 0; j < columns; j++) {
      assertEquals(planted(j), x[j], 5e-3);
    }
  }

  private static double planted(int column) {
    return Math.sin(column) / 4;
  }

  private Path generate(int rows, int columns) throws IOException {
    Path file = folder.resolve("planted.libsvm");
    SplittableRandom random = new SplittableRandom(1);
    try (BufferedWriter out = Files.newBufferedWriter(file)) {
      StringBuilder entries = new StringBuilder();
      for (int i = 0; i < rows; i++) {
        entries.setLength(0);
        double label = random.nextGaussian() / 20;
        for (int j = random.nextInt(8); j < columns; j += 1 + random.nextInt(16)) {
          int hundredths = random.nextInt(10, 100);
          entries.append(' ').append(j + 1).append(":.").append(hundredths);
          label += planted(j) * hundredths / 100;
        }
        out.append(Float.toString((float) label)).append(entries).append('\n');
      }
    }
    return file;
  }

  @Test
  void runsUnderSparkSubmit() throws Exception {
    Invocation run =
        finish(
            start(
                "512m",
                "org.apache.spark.deploy.SparkSubmit",
                "--master local[2] --class " + SparkMain.class.getName(),
                "spark-internal classify",
                TestFiles.sample("classes.libsvm"),
                "--json"));
    run.certified();
    assertTrue(run.err().lines().count() < 20, run.err());
  }

  @Test
  void aSignalSavesTheBestPoint() throws Exception {
    Path out = folder.resolve("out");
    Process process =
        start(
            "512m",
            SparkMain.class.getName(),
            "classify",
            TestFiles.sample("classes.libsvm"),
            "--master local[2] --solver gd --set step=1e-6 --set patience=1e9 --json --out",
            out);
    while (process.isAlive() && !Files.exists(out.resolve(Resumption.FILE))) {
      process.waitFor(200, TimeUnit.MILLISECONDS);
    }
    process.destroy();
    Invocation run = finish(process);
    assertEquals(1, run.status(), run.err());
    assertEquals("cancelled", run.json().get("status").getAsString());
    assertTrue(Files.exists(out.resolve("x.npy")));
    assertFalse(run.err().contains("Exception"), run.err());
  }

  private Process start(String heap, String main, Object... parts) throws IOException {
    List<String> arguments = Invocation.words(parts);
    return Jvms.of(heap, main, arguments)
        .redirectOutput(folder.resolve("stdout").toFile())
        .redirectError(folder.resolve("stderr").toFile())
        .start();
  }

  private Invocation finish(Process process) throws IOException, InterruptedException {
    try {
      assertTrue(process.waitFor(10, TimeUnit.MINUTES), "the command hangs");
      return new Invocation(
          process.exitValue(),
          Files.readString(folder.resolve("stdout")),
          Files.readString(folder.resolve("stderr")));
    } finally {
      process.descendants().forEach(ProcessHandle::destroyForcibly);
      process.destroyForcibly();
    }
  }
}
