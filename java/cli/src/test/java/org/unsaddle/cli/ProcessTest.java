package org.unsaddle.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.unsaddle.cli.Cli.CLASSES;

import java.io.File;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

/** What only a process of its own can show: signals, pipes and a small heap. */
@EnabledOnOs({OS.LINUX, OS.MAC})
class ProcessTest {
  private static final String ENDLESS =
      "--solver gd --set step=1e-9 --set patience=1e15 --max-seconds 170 --backend java";

  @TempDir Path scratch;

  private static Process start(Object... arguments) throws IOException {
    return Cli.process(List.of(), arguments).start();
  }

  @Test
  void aSignalSavesThePointAndMeanwhileASecondRunIsRefused() throws Exception {
    Process first = start("fit classify", CLASSES, ENDLESS, "--json --out", scratch);
    Cli.awaitFile(first, scratch.resolve("checkpoint.bin"));
    Cli second = Cli.run("fit classify", CLASSES, "--resume --out", scratch);
    first.toHandle().destroy();
    Cli cancelled = Cli.finish(first).exits(1);

    second.refuses("another run is using this folder");
    assertEquals("cancelled", cancelled.text("status"));
    assertEquals(cancelled.out(), Files.readString(scratch.resolve("result.json")));
    Cli saved = Cli.run("certify classify", CLASSES, "--json --at", scratch.resolve("x.npy"));
    assertEquals(cancelled.number("objective"), saved.number("objective"), 1e-14);
    Cli.run("fit classify", CLASSES, "--resume --out", scratch).exits(0);
  }

  @Test
  void aSignalWhileLoadingSaysCancelled() throws Exception {
    Process fit = start("fit classify - --backend java --json");
    // More than a pipe holds, so that the write returns only once reading has begun.
    fit.getOutputStream().write("1 1:1\n".repeat(50_000).getBytes(StandardCharsets.US_ASCII));
    fit.getOutputStream().flush();
    fit.toHandle().destroy();
    assertEquals("cancelled", Cli.finish(fit).exits(1).text("status"));
  }

  @Test
  void aClosedPipeEndsQuietly() throws Exception {
    Cli.run("fit classify", CLASSES, "--out", scratch).exits(0);
    Process predict = start("predict", scratch, "-");
    predict.getInputStream().close();
    try (var input = predict.getOutputStream()) {
      Files.copy(CLASSES, input);
    }
    assertEquals("", new String(predict.getErrorStream().readAllBytes(), StandardCharsets.UTF_8));
    assertEquals(0, predict.waitFor());
  }

  @Test
  @EnabledOnOs(OS.LINUX)
  void aFullDiskUnderStandardOutputIsAnError() throws Exception {
    Process help =
        Cli.process(List.of(), "--version").redirectOutput(new File("/dev/full")).start();
    Cli.finish(help).refuses("cannot write the output");
  }

  @Test
  void runningOutOfMemoryIsOneLine() throws Exception {
    Path wide = Files.writeString(scratch.resolve("wide.libsvm"), "1 1:1\n-1 3000000:1\n");
    Process fit = Cli.process(List.of("-Xmx64m"), "fit classify", wide, "--backend java").start();
    Cli failed = Cli.finish(fit);
    failed.refuses("memory", "-Xmx");
    assertEquals(1, failed.err().lines().count(), failed.err());
  }

  @Test
  void labelsThatWouldNotFitAreRefusedBeforeTheyAreBuilt() throws Exception {
    Path rows = Files.writeString(scratch.resolve("rows.csv"), "1,2\n3,4\n");
    Path labels =
        Files.writeString(
            scratch.resolve("labels.mtx"),
            "%%MatrixMarket matrix coordinate pattern general\n6 500000 1\n1 3\n");
    Process fit =
        Cli.process(List.of("-Xmx64m"), "fit regress", rows, "--backend java --labels", labels)
            .start();
    Cli.finish(fit).refuses("labels.mtx", "3,000,000 labels");
  }

  @Test
  @Tag("slow")
  void aRunKilledAtAnyMomentResumesAndEndsAtTheSameObjective() throws Exception {
    List<Object> fit =
        List.of(
            "fit pca",
            Cli.IMAGES,
            "--rank 10 --solver gd --eps 1e-3 --backend java --threads 1 --json --out");
    long began = System.nanoTime();
    double optimum = Cli.finish(start(fit, scratch.resolve("whole"))).exits(0).number("objective");
    long duration = System.nanoTime() - began;

    Random random = new Random(1);
    int fromCheckpoints = 0;
    for (int kills = 0, attempt = 0; kills < 20; attempt++) {
      Path out = scratch.resolve("run" + attempt);
      Process doomed = start(fit, out);
      boolean finished =
          doomed.waitFor((long) (duration * random.nextDouble()), TimeUnit.NANOSECONDS);
      doomed.destroyForcibly().waitFor();
      kills += finished ? 0 : 1;

      boolean hasCheckpoint = Files.exists(out.resolve("checkpoint.bin"));
      Cli resumed = Cli.run(fit, out, "--resume").exits(0);
      assertEquals(optimum, resumed.number("objective"), 1e-8 * Math.abs(optimum));
      assertEquals(hasCheckpoint ? 1 : 0, resumed.number("earlierRuns"));
      fromCheckpoints += hasCheckpoint && !finished ? 1 : 0;
    }
    assertTrue(fromCheckpoints > 0, "no run lived until its first checkpoint");
  }
}
